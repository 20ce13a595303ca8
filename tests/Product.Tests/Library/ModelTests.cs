namespace ImperfectEpq.Tests;

public sealed class ModelTests
{
    private static readonly IModel Lot = ModelFile.Parse(Lots.Model).Model();

    [Fact]
    public void AModelListsWhatItNames()
    {
        Assert.Equal(("Lots", "Economic order quantity", "cost", false), (Lot.Name, Lot.Description, Lot.Objective.Name, Lot.Maximizes));
        Assert.Equal(
            [("K", 50.0), ("D", 100), ("h", 1), ("room", 1000), ("beta1", 0)],
            Lot.Parameters.Select(own => (own.Name, own.Value))
        );
        Assert.Equal("order cost", Lot.Parameters[0].Description);
        Assert.True(Lot.Decisions is [{ Name: "Q", Description: "lot size", Lower: 0, IsLowerOpen: true, IsInteger: false }]);
        Assert.Equal(double.PositiveInfinity, Lot.Decisions[0].Upper);
        Assert.True(Lot.Constraints is [{ Name: "store", IsEquation: false, IsStrict: false }]);
        Assert.Equal("large", Assert.Single(Lot.Outputs).ToString());
    }

    [Fact]
    public void ChangesGiveNewModels()
    {
        var best = Lot.With("K", 200).With("β₁", 3).Solve();
        Assert.Equal((SolveStatus.Optimal, null, false), (best.Status, best.Reason, best.StoppedAtLimit));
        Assert.Equal([200, 200, 200, 1, 3], [best["Q"], best.Decisions[0], best["cost"], best["large"], best["beta1"]], Close);
        Assert.Equal([100, 0], [Lot.Solve().Objective, Lot.Solve().Outputs[0]], Close);
    }

    [Fact]
    public void RestrictionsHoldTheSearch()
    {
        var small = Lot.With("room", 100);
        Assert.Equal(["store"], small.Solve().ActiveConstraints);
        Assert.Equal(125, small.Solve().Objective, 1e-9);
        Assert.Equal(100, small.Relax("store").Solve().Objective, 1e-9);
        Assert.Equal("Optimal: cost = 125, Q = 200", Lot.Grid("Q", 1, 2).Fix("Q", 200).Solve().ToString());
        Assert.Equal(125, Lot.Fix("Q", 200).Grid("Q", 70, 125, 400).Solve()["Q"]);
        Assert.Equal(SolveStatus.Infeasible, small.Fix("Q", 200).Solve().Status);
    }

    [Theory]
    [InlineData(-1, "K > 0")]
    [InlineData(double.NaN, "finite")]
    [InlineData(double.PositiveInfinity, "finite")]
    public void ARefusedParameterIsAStatusUntilItIsMended(double value, string reason)
    {
        var refused = Lot.With("K", value);
        var best = refused.Solve();
        Assert.Equal((SolveStatus.Invalid, double.NaN, double.NaN, double.NaN), (best.Status, best.Objective, best["Q"], best["large"]));
        Assert.Contains(reason, best.Reason);
        Assert.Equal(double.NaN, refused.Decisions[0].Lower);
        Assert.Contains(reason, Assert.Throws<InvalidOperationException>(() => refused.Evaluate([1])).Message);
        Assert.Throws<InvalidOperationException>(() => refused.Report());
        Assert.Throws<InvalidOperationException>(() => refused.Sensitivities());
        Assert.True(refused.Certify() is { Proved: false, Optimum.Status: SolveStatus.Invalid });
        Assert.Equal(100, refused.With("K", 50).Solve().Objective, 1e-9);
    }

    [Fact]
    public void APointHasValuesAndDerivatives()
    {
        var at = Lot.Evaluate([50]);
        var (cost, store) = (at.Objective, at.Constraint("store"));
        Assert.Equal([125, -1.5, 0.08], [cost.Value, cost.Gradient[0], cost.Hessian[0][0]], Close);
        Assert.Equal([900, -2, 0], [store.Value, store.Gradient[0], store.Hessian[0][0]], Close);
        Assert.Same(store, Assert.Single(at.Constraints));
        Assert.Equal(
            [true, true, false, false, false],
            ((double[])[50, 500, 501, 0, double.NaN]).Select(q => Lot.Evaluate([q]).IsFeasible)
        );
    }

    [Fact]
    public void BadArgumentsSayWhatThereIs()
    {
        Assert.Contains("It has K, D, h, room, beta1.", Assert.Throws<ArgumentException>(() => Lot.With("Q", 1)).Message);
        Assert.Contains("It has Q.", Assert.Throws<ArgumentException>(() => Lot.Fix("K", 1)).Message);
        Assert.Contains("It has store.", Assert.Throws<ArgumentException>(() => Lot.Relax("")).Message);
        Assert.Throws<ArgumentException>(() => Lot.Solve()["cycle"]);
        Assert.Throws<ArgumentException>(() => Lot.Evaluate([1]).Constraint("shelf"));
        Assert.Throws<ArgumentException>(() => Lot.Evaluate([1, 2]));
        Assert.Throws<ArgumentException>(() => Lot.Grid("Q"));
        Assert.Throws<ArgumentException>(() => Lot.Grid("Q", 1, double.PositiveInfinity));
        Assert.Throws<ArgumentException>(() => Lot.Fix("Q", double.NaN));
        Assert.Throws<ArgumentException>(() => Lot.GenerateCSharp("not a.namespace"));
        Assert.Throws<ArgumentException>(() => Lot.GenerateCSharp(""));
        Assert.Throws<ArgumentOutOfRangeException>(() => Lot.Derive((OutputFormat)9));
        Assert.Throws<ArgumentNullException>(() => Lot.With(null!, 1));
        Assert.Throws<ArgumentNullException>(() => Lot.Evaluate(null!));
        Assert.Throws<ArgumentNullException>(() => ModelAnalysis.Certify(null!));
    }

    [Fact]
    public void ACertificateBoundsTheOptimum()
    {
        var certified = Lot.Certify();
        Assert.Equal((true, null), (certified.Proved, certified.Reason));
        Assert.Equal(100, certified.Optimum["Q"], 1e-6);
        Assert.InRange(certified.Bound, 100 - 1e-4, 100);
        Assert.InRange(certified.Gap, 0, 1e-6);
        Assert.InRange(100, certified.Box["Q"].Lower, certified.Box["Q"].Upper);
        Assert.Equal(double.IsFinite(certified.Box["Q"].Upper) || certified.Box["Q"].Lower > 0, certified.Notes.Count > 0);
        Assert.True(Lot.With("room", -1).Certify() is { Proved: true, Optimum.Status: SolveStatus.Infeasible });
    }

    [Fact]
    public void SensitivitiesAreThoseOfTheSquareRootFormula()
    {
        var effects = Lot.Sensitivities().ToDictionary(effect => effect.Parameter);
        var (k, h) = (effects["K"], effects["h"]);
        Assert.Equal([1, 1, 0.5, -0.5], [k.Derivative("cost"), k.Derivative("Q"), h.Elasticity("cost"), h.Elasticity("Q")], Close);
        Assert.Equal((0, null), (effects["room"].Derivative("cost"), k.Note));
        Assert.Throws<ArgumentException>(() => k.Derivative("large"));

        // With Q held, cost = K*D/Q + h*Q/2 moves with K by D/Q.
        Assert.Equal(4, Lot.Fix("Q", 25).Sensitivities().Single(effect => effect.Parameter == "K").Derivative("cost"), 1e-9);
    }

    [Fact]
    public void DocumentsAreThoseOfTheTool()
    {
        using var folder = Lots.Folder();
        var lot = ModelFile.Load(folder.PathOf("lots.epq")).Model();
        Assert.Equal(folder.Run("derive ~/lots.epq").Exits(0).Out, lot.Derive());
        Assert.StartsWith("import ", lot.Derive());
        Assert.True(
            ModelFile.Parse(Lots.Model + ModelFile.Parse(Lots.Model).Model().Derive()).Check() is { Passed: true, Items.Count: > 1 }
        );
        Assert.Equal(folder.Run("derive ~/lots.epq --format markdown").Exits(0).Out, lot.Derive(OutputFormat.Markdown));
        Assert.Equal(folder.Run("derive ~/lots.epq --format latex").Exits(0).Out, lot.Derive(OutputFormat.Latex));
        Assert.Equal(folder.Run("generate ~/lots.epq --namespace Plan.Ning").Exits(0).Out, lot.GenerateCSharp("Plan.Ning"));
        folder.Run("report ~/lots.epq --set K=200 -o ~/lots.html").Exits(0);
        Assert.Equal(File.ReadAllText(folder.PathOf("lots.html")), lot.With("K", 200).Report());
    }

    [Fact]
    public void AShippedClassKeepsItsChangesWhenItIsAnalysed()
    {
        IModel teng = new Models.Teng2013(new() { x = 60_000 });
        var held = teng.With("R", 1200).Fix("r", 0);

        // The paper prints 634728 as the best profit with no investment.
        Assert.Equal(634728, held.Solve().Objective, 0.5);
        Assert.Equal(held.Solve().Objective, held.Certify().Optimum.Objective, 1e-6);
        Assert.Equal(ModelFile.Shipped("Teng2013").Model("Teng2013").Derive(), teng.Derive());
    }

    private static bool Close(double expected, double actual) => Math.Abs(expected - actual) <= 1e-9 * Math.Abs(expected);
}
