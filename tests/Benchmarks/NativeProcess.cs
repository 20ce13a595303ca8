using System.Formats.Tar;

namespace ImperfectEpq.Tests;

/// <summary>
/// The native tool, from the start of its process to the end. EPQ_NATIVE_TOOL and EPQ_RELEASED_TOOL name programs that are built already.
/// </summary>
internal static class NativeProcess
{
    private const string ReleasedCommit = "ba27b35";

    private const string Variant = """
        model Mine extends Teng2013
        beta = beta2*exp(-beta1*r)
        """;

    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("epq-benchmark").FullName;
        try
        {
            var (epq, released, variant) = (NativeTool.Get(folder), Released(folder), Path.Combine(folder, "variant.epq"));
            File.WriteAllText(variant, Variant);
            Measure.Header("seconds, whole native process", "ours", "peer", "ratio");
            WholeProcess.NewFile(epq, folder);
            WholeProcess.ItemList(epq, folder, variant, "a user's variant of Teng2013", () => Measure.Peer("own_variant.py"));
            var (ours, theirs) = (
                Measure.Best(1, () => Measure.Run(epq, ["check"])),
                Measure.Best(1, () => Measure.Run(released, ["check"]))
            );
            Measure.Row("`epq check`, against the released tool", $"{ours:F2}", $"{theirs:F2}", $"{theirs / ours:F1}");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Released(string folder)
    {
        if (Environment.GetEnvironmentVariable("EPQ_RELEASED_TOOL") is { Length: > 0 } built)
            return built;
        var (archive, source) = (Path.Combine(folder, "released.tar"), Directory.CreateDirectory(Path.Combine(folder, "source")).FullName);
        Measure.Run("git", ["-C", Repository.Root, "archive", "-o", archive, ReleasedCommit]);
        TarFile.ExtractToDirectory(archive, source, overwriteFiles: false);
        var output = Path.Combine(folder, "released");
        Measure.Run("dotnet", ["publish", Path.Combine(source, "generator/Cli"), "-c", "Release", "-p:RunAnalyzers=false", "-o", output]);
        return Path.Combine(output, "epq");
    }
}
