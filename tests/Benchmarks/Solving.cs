using ImperfectEpq.Models;

namespace ImperfectEpq.Tests;

/// <summary>Constructing a model with new parameters and solving it, against one SciPy solve.</summary>
internal static class Solving
{
    private const int Solves = 500,
        Turns = 5;

    public static void Run()
    {
        // The peer solves only the inspecting regime at m = 3, which lambdaL = 0 selects here for the comparison of numbers.
        (string Name, Func<double, double> Solve, double PeersProblem)[] cases =
        [
            ("Teng2013", k => new Teng2013(new() { K = 500 * k }).Solve().ETPU, new Teng2013().Solve().ETPU),
            ("Hsu2009", k => new Hsu2009(new() { K = 500 * k }).Solve().ETPU, new Hsu2009().Solve().ETPU),
            (
                "Ouyang2013",
                k => new Ouyang2013(new() { S = 200 * k }).Solve().JTC,
                new Ouyang2013(new() { lambdaL = 0 }).SolveWith(m: 3).JTC
            ),
        ];
        foreach (var (name, solve, _) in cases)
            Measure.Warm(() => SolveAll(name, solve));

        // The sides take turns, so that a slow spell of the machine does not fall on one alone.
        List<(string Name, double Ours, double Theirs)> times = [];
        for (var turn = 0; turn < Turns; turn++)
        {
            var peer = Measure.Peer("scipy_solve.py");
            foreach (var (name, solve, objective) in cases)
            {
                Measure.RequireSame(name, objective, peer.GetProperty(name).GetProperty("f").GetDouble(), 1e-6);
                var ours = Measure.Best(10, () => SolveAll(name, solve)) * 1e6 / Solves;
                times.Add((name, ours, peer.GetProperty(name).GetProperty("us_a_solve").GetDouble()));
            }
        }

        Measure.Header("µs to construct and solve", "ours", "SciPy", "ratio");
        foreach (var model in times.GroupBy(time => time.Name))
        {
            var (ours, theirs) = (model.Min(time => time.Ours), model.Min(time => time.Theirs));
            Measure.Row(model.Key, $"{ours:F1}", $"{theirs:F0}", $"{theirs / ours:F0}");
        }
    }

    private static void SolveAll(string name, Func<double, double> solve)
    {
        if (!double.IsFinite(Enumerable.Range(0, Solves).Sum(i => solve(0.5 + (double)i / Solves))))
            throw new InvalidOperationException($"{name} has a solve with no optimum.");
    }
}
