using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>A first visit to the published workbench, in Chromium, from a local server that does not compress.</summary>
internal static class WorkbenchStart
{
    public static void Run()
    {
        var (site, tests) = (Directory.CreateTempSubdirectory("epq-benchmark").FullName, Repository.PathOf("tests/Workbench.Tests"));
        try
        {
            // A build node that stayed alive would keep the output open.
            Measure.Run("dotnet", ["publish", Repository.PathOf("generator/Workbench"), "-c", "Release", "-o", site, "-nodeReuse:false"]);
            Measure.Run("npm", ["ci", "--prefix", tests]);
            var visit = JsonSerializer.Deserialize<Dictionary<string, double>>(Measure.Run("node", [$"{tests}/benchmark.mjs", site]))!;
            Measure.Header("the workbench, median of five first visits", "seconds", "MB transferred");
            Measure.Row("to the first optimum", $"{visit["seconds"]:F2}", $"{visit["megabytes"]:F2}");
            Measure.Row("with the derivation shown", "", $"{visit["allMegabytes"]:F2}");
        }
        finally
        {
            Directory.Delete(site, recursive: true);
        }
    }
}
