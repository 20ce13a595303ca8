namespace ImperfectEpq.Tests;

/// <summary>Solving the generated classes of variants with no closed form, against SciPy with quadrature.</summary>
internal static class Integrating
{
    private const int Solves = 50,
        Turns = 3;

    private static readonly string[] Variants = ["WeibullDecay", "DecliningDemand"];

    public static void Run()
    {
        // The variants are private, so they have classes only here.
        var files = Variants
            .Select(name => $"variants/{name}")
            .Concat(["hsu2009/Hsu2009", "hsu2012/Hsu2012Exact"])
            .Select(name => Repository.PathOf($"models/{name}.epq"))
            .Select(path => Build.File(path, File.ReadAllText(path).Replace("private model", "model", StringComparison.Ordinal)));
        var methods = Variants.Select(name =>
            $"public static double {name}(double k) => new Sample.{name}(new() {{ K = 500 * k }}).Solve().ETPU;"
        );
        var solvers = Build.Load(files, $"public static class Solvers {{ {string.Concat(methods)} }}").GetType("Solvers")!;

        Measure.Header("µs to construct and solve", "ours", "SciPy with quad", "ratio");
        foreach (var name in Variants)
        {
            var solve = solvers.GetMethod(name)!.CreateDelegate<Func<double, double>>();
            var (ours, theirs) = (double.PositiveInfinity, double.PositiveInfinity);
            for (var turn = 0; turn < Turns; turn++)
            {
                var peer = Measure.Peer("scipy_quad.py").GetProperty(name);
                Measure.RequireSame(name, solve(1), peer.GetProperty("f").GetDouble(), 1e-6);
                Measure.Warm(SolveAll);
                ours = Math.Min(ours, Measure.Best(10, SolveAll) * 1e6 / Solves);
                theirs = Math.Min(theirs, peer.GetProperty("us_a_solve").GetDouble());
            }

            Measure.Row(name, $"{ours:F0}", $"{theirs:F0}", $"{theirs / ours:F0}");

            void SolveAll()
            {
                if (!double.IsFinite(Enumerable.Range(0, Solves).Sum(i => solve(0.5 + (double)i / Solves))))
                    throw new InvalidOperationException($"{name} has a solve with no optimum.");
            }
        }
    }
}
