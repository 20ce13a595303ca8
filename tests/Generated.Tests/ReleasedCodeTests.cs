namespace ImperfectEpq.Tests;

/// <summary>C# that version 1.0.0 wrote compiles against the present runtime, and its callers against the present classes.</summary>
public sealed class ReleasedCodeTests
{
    private const string Caller = """
        using System.Linq;
        using NAMESPACE;

        internal static class Caller
        {
            public static double[] Run()
            {
                var (decay, looped) = (new Decay(), new Looped().Solve());
                System.Func<Decay.Solution> solve = decay.Solve;
                double[] cycles = [.. Enumerable.Repeat(4.0, 19)], costs = new double[19];
                new Decay(new() { theta = 0.25 }).Value(cycles, costs);
                return
                [
                    solve().T, solve().cost, solve().once, decay.SolveWith(T: 4).cost, decay.SolveWith().cost, decay.Hessian(2).d2_T_T,
                    Decay.SolveAll([new() { cap = 1 }]).Single().cost, costs[0], costs[18], looped.x, looped.n, looped.area,
                ];
            }
        }
        """;

    private static readonly string Folder = Repository.PathOf("tests/Generated.Tests/Released");

    [Fact]
    public void ReleasedCodeSolvesWithThisRuntime() =>
        Check(
            Build.Load([], [.. Directory.GetFiles(Folder, "*.cs.txt").Select(File.ReadAllText), Caller.Replace("NAMESPACE", "Released")])
        );

    [Fact]
    public void TheSameCallerWorksWithCodeGeneratedNow() =>
        Check(
            Build.Load(
                [Build.File("models.epq", File.ReadAllText(Path.Combine(Folder, "models.epq")))],
                Caller.Replace("NAMESPACE", "Sample")
            )
        );

    // With no decay the cost is 4/T + T up to the kink. The root is 1, the terms are negative up to i = 4, and the area is 2*(27 - 1)/9.
    private static void Check(System.Reflection.Assembly built)
    {
        var decayed = 2 + (8 * (Math.E - 2));
        Assert.Equal(
            [2, 4, 5, 6, 4, 1, 5, decayed, decayed, 2, 4, 52.0 / 9],
            (double[])built.GetType("Caller")!.GetMethod("Run")!.Invoke(null, [])!,
            (expected, actual) => Math.Abs(expected - actual) <= 1e-9 * expected
        );
    }
}
