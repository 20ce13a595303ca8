using System.Runtime.Intrinsics;
using System.Text.Json;
using ImperfectEpq.Models;

namespace ImperfectEpq.Tests;

/// <summary>Value, gradient and Hessian for the peer's 1024 points, in ordinary arrays.</summary>
internal static class Evaluation
{
    public const string ChildArgument = "--own-times";
    private const int N = 1024;
    private const int Repeats = 100;

    public static void Run()
    {
        var (peer, ours) = (Measure.Peer("sympy_gcc.py"), OwnTimes());
        var narrow = JsonSerializer.Deserialize<Dictionary<string, Timing>>(
            Measure.Run(Environment.ProcessPath!, [ChildArgument], ("DOTNET_EnableAVX512", "0"))
        )!;
        Measure.Header(
            $"ns a point (AVX-512: {Vector512.IsHardwareAccelerated})",
            "ours",
            "gcc -O2",
            "ratio",
            "gcc vectorised",
            "ratio",
            "ours, no AVX-512",
            "gcc, no AVX-512",
            "ratio"
        );
        foreach (var (name, timing) in ours)
        {
            var row = peer.GetProperty(name);

            // The peer's Hsu2009 loses digits to cancellation, so it can only be held to a few.
            foreach (var (flags, own) in new[] { ("gcc_O2", timing), ("gcc_fast", timing), ("gcc_fast_avx2", narrow[name]) })
            {
                foreach (var (index, number) in row.GetProperty(flags + "_mid").EnumerateArray().Index())
                    Measure.RequireSame(
                        $"{name}, {flags}, result {index}",
                        own.Middle[index],
                        number.GetDouble(),
                        name == "Hsu2009" ? 2e-2 : 1e-9
                    );
            }

            string[] Against(string flags, Timing own) =>
                [$"{row.GetProperty(flags).GetDouble():F2}", $"{row.GetProperty(flags).GetDouble() / own.Nanoseconds:F1}"];
            Measure.Row([
                name,
                $"{timing.Nanoseconds:F2}",
                .. Against("gcc_O2", timing),
                .. Against("gcc_fast", timing),
                $"{narrow[name].Nanoseconds:F2}",
                .. Against("gcc_fast_avx2", narrow[name]),
            ]);
        }
    }

    public static void PrintOwnTimes() => Console.WriteLine(JsonSerializer.Serialize(OwnTimes()));

    private static Dictionary<string, Timing> OwnTimes()
    {
        double[] values = new double[N],
            gradients = new double[2 * N],
            hessians = new double[3 * N];
        double[] r = Line(100, 2000),
            t1 = Line(0.05, 0.2),
            lambda = Line(0.006, 0.05),
            q = Line(100, 500),
            m = Line(3, 3);
        var (teng, hsu, ouyang) = (new Teng2013(), new Hsu2009(), new Ouyang2013());
        return new()
        {
            ["Teng2013"] = Time(() => teng.Hessian(r, t1, values, gradients, hessians)),
            ["Ouyang2013"] = Time(() => ouyang.Hessian(lambda, q, m, values, gradients, hessians)),
            ["Hsu2009"] = Time(() => hsu.Hessian(r, t1, values, gradients, hessians)),
        };

        Timing Time(Action batch)
        {
            Measure.Warm(batch);
            var seconds = Measure.Best(30, () =>
            {
                for (var i = 0; i < Repeats; i++)
                    batch();
            });
            return new(seconds * 1e9 / (Repeats * N), [.. values.Concat(gradients).Concat(hessians).Where((_, i) => i % N == N / 2)]);
        }
    }

    private static double[] Line(double from, double to) => [.. Enumerable.Range(0, N).Select(i => from + (to - from) * i / N)];

    private sealed record Timing(double Nanoseconds, double[] Middle);
}
