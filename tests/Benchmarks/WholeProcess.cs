using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>The tool as users get it, packed and installed, from the start of its process to the end.</summary>
internal static class WholeProcess
{
    private const int Rows = 100_000,
        Rounds = 3;

    public static void Run() =>
        WithTool(
            (epq, folder) =>
            {
                Measure.Header("seconds, whole process", "ours", "SymPy and SciPy", "ratio");
                NewFile(epq, folder);
                ItemList(epq, folder, "Teng2013", "Teng2013", () => Measure.Peer("scipy_solve.py").GetProperty("Teng2013"));
            }
        );

    /// <summary>Hands over the tool and a scratch folder. The tool is installed there, unless EPQ_PORTABLE_TOOL names it.</summary>
    public static void WithTool(Action<string, string> measure)
    {
        var folder = Directory.CreateTempSubdirectory("epq-benchmark").FullName;
        try
        {
            measure(Environment.GetEnvironmentVariable("EPQ_PORTABLE_TOOL") ?? Installed(folder), folder);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string Installed(string folder)
    {
        var tools = Path.Combine(folder, "tools");
        Measure.Run("dotnet", ["pack", Repository.PathOf("generator/Cli"), $"-p:PackageOutputPath={folder}"]);
        Measure.Run("dotnet", ["tool", "install", "ImperfectEpq.Cli", "--tool-path", tools, "--source", folder]);
        return Path.Combine(tools, "epq");
    }

    public static void NewFile(string epq, string folder)
    {
        var file = Path.Combine(folder, "mine.epq");
        File.WriteAllText(
            file,
            File.ReadAllText(Repository.PathOf("models/teng2013/Teng2013.epq")).Replace("Teng2013", "Mine", StringComparison.Ordinal)
        );
        double own = 0,
            peers = 0;
        var ours = Measure.Best(
            7,
            () =>
                own = JsonSerializer
                    .Deserialize<JsonElement>(Measure.Run(epq, ["solve", file, "--format", "json"]))
                    .GetProperty("objective")
                    .GetDouble()
        );
        var theirs = Measure.Best(7, () => peers = Measure.Peer("one_model.py").GetDouble());
        Measure.RequireSame("A new file", own, peers, 1e-6);
        Measure.Row("`epq solve` on a new file", $"{ours:F3}", $"{theirs:F2}", $"{theirs / ours:F1}");
    }

    // The SciPy loop would take minutes, so its time is that of its 100 solves, scaled.
    public static void ItemList(string epq, string folder, string model, string label, Func<JsonElement> peer)
    {
        var solve = Enumerable.Range(0, Rounds).Select(_ => peer()).MinBy(result => result.GetProperty("us_a_solve").GetDouble());
        var (ours, output) = (
            SolveRows(Rows),
            File.ReadLines(Path.Combine(folder, "out.csv")).Take(2).Select(line => line.Split(',')).ToList()
        );
        Measure.RequireSame(
            "The first row",
            double.Parse(output[1][Array.IndexOf(output[0], "ETPU")], null),
            solve.GetProperty("f").GetDouble(),
            1e-6
        );
        var theirs = Rows * solve.GetProperty("us_a_solve").GetDouble() / 1e6;
        Measure.Row($"`epq solve --data`, 100,000 rows of {label}", $"{ours:F2}", $"{theirs:F0}", $"{theirs / ours:F0}");
        Measure.Row("the same, 1,000,000 rows", $"{SolveRows(10 * Rows):F2}", "", "");

        double SolveRows(int count)
        {
            var data = Path.Combine(folder, "items.csv");
            File.WriteAllLines(
                data,
                Enumerable.Range(0, count).Select(i => $"item{i},{500 + i % 400},{5 + i % 7 * 0.25}").Prepend("code,K,h")
            );
            return Measure.Best(
                count == Rows ? Rounds : 1,
                () => Measure.Run(epq, ["solve", model, "--data", data, "-o", Path.Combine(folder, "out.csv")])
            );
        }
    }
}
