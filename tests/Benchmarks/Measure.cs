using System.Diagnostics;
using System.Text.Json;

namespace ImperfectEpq.Tests;

internal static class Measure
{
    /// <summary>Debian's interpreter, which is the one that sees python3-scipy. PYTHON names another.</summary>
    private static readonly string Python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    /// <summary>
    /// The least time of some rounds, in seconds. The least is what the peers report, and what other load disturbs least.
    /// </summary>
    public static double Best(int rounds, Action action) =>
        Enumerable
            .Range(0, rounds)
            .Min(_ =>
            {
                var start = Stopwatch.GetTimestamp();
                action();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    /// <summary>Runs something until the JIT has had time to optimise it.</summary>
    public static void Warm(Action action)
    {
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 1000;)
            action();
    }

    public static JsonElement Peer(string script, params string[] arguments) =>
        JsonSerializer.Deserialize<JsonElement>(Run(Python, [Repository.PathOf("tests/Benchmarks/peers/" + script), .. arguments]));

    public static string Run(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed:\n{output}{error.Result}");
    }

    public static void RequireSame(string what, double ours, double peers, double tolerance)
    {
        if (!(Math.Abs(ours - peers) <= tolerance * Math.Abs(ours)))
            throw new InvalidOperationException($"{what}: we compute {ours} and the peer {peers}.");
    }

    /// <summary>Starts a Markdown table.</summary>
    public static void Header(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}");

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
