using System.Diagnostics;

namespace ImperfectEpq.Tests;

/// <summary>The tool on one model of many items with two shared limits that bind, from reading the table to writing the plan.</summary>
internal static class ManyItems
{
    private const string Model = """
        model Many
        set Item from "items.csv"
        param D[Item], K[Item], h[Item], b[Item], r[Item], c[Item], w[Item], W = 1, C = 1
        assume D, K, h, b, r, c, w, W, C > 0, w < 1
        decide Q[Item] in (0, inf), B[Item] in [0, inf)
        random p[i in Item] ~ Uniform(0, w[i])
        y[i in Item] = (1 - p[i])*Q[i]
        minimize cost = sum(E[K[i]*D[i] + h[i]*(y[i] - B[i])^2/2 + b[i]*B[i]^2/2]/E[y[i]] for i in Item)
        require space: sum(r[i]*Q[i] for i in Item) <= W
        require budget: sum(c[i]*Q[i] for i in Item) <= C
        """;

    private static readonly string[] Counts = ["300", "10000", "100000", "1000000"];

    public static void Run() => WholeProcess.WithTool(Run);

    private static void Run(string epq, string folder)
    {
        var (peer, model, plan) = (
            Measure.Peer("many_items.py", [folder, .. Counts]),
            Path.Combine(folder, "many.epq"),
            Path.Combine(folder, "plan.csv")
        );
        File.WriteAllText(model, Model);
        var smallest = peer.GetProperty(Counts[0]);
        var theirs = smallest.GetProperty("seconds").GetDouble();
        Measure.RequireSame("SLSQP", smallest.GetProperty("f").GetDouble(), smallest.GetProperty("found").GetDouble(), 1e-6);
        Measure.Header("items", "seconds", "peak memory, MB", $"share of SLSQP's {theirs:F1} s on {Counts[0]} items");
        foreach (var (count, wanted) in Counts.Select(count => (count, peer.GetProperty(count))))
        {
            string[] limits = ["--set", $"W={wanted.GetProperty("W")}", "--set", $"C={wanted.GetProperty("C")}"];
            string[] arguments = ["solve", model, "--table", $"Item={Path.Combine(folder, $"items{count}.csv")}", .. limits, "-o", plan];
            var peak = 0L;
            var ours = Measure.Best(count == Counts[^1] ? 1 : 3, () => peak = PeakMemory(epq, arguments));
            var rows = File.ReadLines(plan).Take(2).Select(line => line.Split(',')).ToList();
            Measure.RequireSame(
                $"{count} items",
                double.Parse(rows[1][Array.IndexOf(rows[0], "cost")], null),
                wanted.GetProperty("f").GetDouble(),
                1e-9
            );
            Measure.Row(count, $"{ours:F2}", $"{peak >> 20}", $"{ours / theirs:F2}");
        }
    }

    // A process's peak cannot be read once it has ended.
    private static long PeakMemory(string program, string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        var peak = 0L;
        for (; !process.WaitForExit(20); process.Refresh())
        {
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                break;
            }
        }

        process.WaitForExit();
        return process.ExitCode == 0 ? peak : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed.");
    }
}
