namespace ImperfectEpq.Tests;

/// <summary>Generated classes with laws, products, followers and nonlinear ODEs, against mpmath.</summary>
public sealed class ChanceCodeTests
{
    // One case for each kind of loop, and for each way in which a law reaches the runtime.
    private static readonly string[] Formulas =
    [
        "E[ln(1 + x*X)]",
        "E[X - x when X > x]",
        "E[sqrt(X)]",
        "E[ln(1 + X)*1.1^X]",
        "E[X/(n + 1 - X)]",
        "x*quantile(X, 0.8)",
        "1e-30*prod(x - i, i, 1, n)",
        "argmax(sin(5*u) + x*u, u, 0, 6)",
    ];

    [Fact]
    public void EachKernelHasTheValueAndItsDerivatives()
    {
        var rows = Formulas.Select(formula => ChanceCase.All.Single(row => row.Formula == formula)).ToList();
        var assembly = Build.Load(rows.Select((row, i) => Build.File($"{i}.epq", row.Text($"Chance{i}"))));
        foreach (var (i, row) in rows.Index())
        {
            var model = new GeneratedModel(assembly.GetType($"Sample.Chance{i}", true)!, []);
            row.AssertMatches(model.At("Hessian", [row.X]));
            foreach (
                var jet in model.BatchSuffixes.SelectMany(suffix =>
                    model.Batch("Hessian", suffix, [.. Enumerable.Repeat((double[])[row.X], 8)], 1, 1)
                )
            )
                row.AssertMatches(jet);
        }
    }
}
