namespace ImperfectEpq.Tests;

/// <summary>Generated code for the special functions and for steps.</summary>
public sealed class FunctionCodeTests
{
    private static readonly double[][] Points =
    [
        [0.5, 0.25],
        [2.25, 3.5],
        [7.5, 1.125],
    ];

    // The value, gradient and Hessian at each point, from Models/functions.py.
    private static readonly double[][] Expected =
    [
        [6.8225026870331, -5.153792165475139, 4.469232357255549, 19.533348335941145, 0.13295953775665117, 14.338274158237962],
        [279.3878421603729, 91.20824461915507, 196.35528827887254, 25.153437979834756, 100.05639394442713, 43.10706397639316],
        [1906.3213106675628, 3645.2820110414627, 51.33058526290047, 7360.08035341231, 8.610848758812244, 128.17333422433308],
    ];

    [Fact]
    public void ScalarsAndVectorsAgreeWithMpmath()
    {
        var model = new GeneratedModel(typeof(EveryFunction), []);
        double[][] lanes = [.. Enumerable.Repeat(Points, 8).SelectMany(points => points)];
        var batches = model.BatchSuffixes.Select(suffix => model.Batch("Hessian", suffix, lanes, 2, 2)).ToList();
        Assert.Equal(3, batches.Count);
        foreach (var jets in batches.Append([.. Points.Select(point => model.At("Hessian", point))]))
        {
            Assert.All(
                jets,
                (jet, i) => Assert.All(jet, (entry, k) => Assert.Equal(Expected[i % 3][k], entry, 1e-12 * Math.Abs(Expected[i % 3][k])))
            );
        }
    }

    // By mpmath, for each number of containers in turn.
    [Fact]
    public void TheBestLotMayLieInsideAStep() =>
        Solved.BothWays("Functions", "Containers", ("profit", 39623.8982680196), ("price", 28.772566708668), ("Q", 813.964656495757));

    // With two full containers the cost per item is 14 + 1100/1000, and the best price is midway from that to a/b.
    [Fact]
    public void OrOnItsEdge()
    {
        const double Price = (15.1 + 9000.0 / 210) / 2;
        var profit = (Price - 15.1) * (9000 - 210 * Price) - 2500;
        Solved.BothWays(
            "Functions",
            "Containers",
            new Dictionary<string, double> { ["F"] = 300 },
            ("profit", profit),
            ("price", Price),
            ("Q", 1000)
        );
    }

    [Fact]
    public void TheLevelsAreNoPartOfTheModel()
    {
        IModel model = new Containers();
        var best = model.With("F", 300).Fix("price", 30).Solve();
        Assert.Equal([30, 1000], best.Decisions.Select(value => Math.Round(value, 9)));
        Assert.Equal((2, best.Objective), (best["containers"], best["atList"]));
        Assert.Empty(best.ActiveConstraints);
        Assert.Equal(best.Objective, model.With("F", 300).Evaluate(best.Decisions).Objective.Value, 1e-9);
    }
}
