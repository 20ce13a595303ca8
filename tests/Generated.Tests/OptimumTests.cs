namespace ImperfectEpq.Tests;

/// <summary>What a generated class says of its optimum: limits, prices and derivatives in the parameters.</summary>
public sealed class OptimumTests
{
    [Fact]
    public void AWholeOptimumPastAnIntIsAStatus()
    {
        var best = new Huge().Solve();
        Assert.Equal((SolveStatus.Failed, 0, double.NaN, double.NaN), (best.Status, best.n, best.f, best.ratio));
        Assert.Contains("3000000000, does not fit an int", best.Reason, StringComparison.Ordinal);
        Assert.Equal(3e9, ((IModel)new Huge()).Solve()["n"]);
        Assert.Equal(int.MaxValue, new Huge(new() { size = int.MaxValue }).Solve().n);
    }

    // Its base assumes x > 0, and it has M in place of x.
    [Fact]
    public void ARefusalNamesOnlyTheModelsOwnParameters()
    {
        const string expected = "assumption M > 0 does not hold for M = -1";
        Assert.Contains(expected, Assert.Throws<ArgumentException>(() => new Models.Hsu2009(new() { M = -1 })).Message);
        Assert.Contains(expected, Epq.Run(["solve", "Hsu2009", "--set", "M=-1"]).Error);
    }

    // At Q = 150 the cost changes by h/2 - K*D/Q^2 for each unit of space.
    [Fact]
    public void EachConstraintHasItsSlackAndItsPrice()
    {
        IModel model = new Stored();
        var best = model.Solve();
        Assert.Equal(["store", "truck", "truck"], best.Constraints.Select(constraint => constraint.Name));
        Assert.Equal((0, 140, 0), (best.Constraint("store").Slack, best.Constraint("truck").Slack, best.Constraint("truck").ShadowPrice));
        Close.Objective(1 - (50_000 / 22_500.0), best.Constraint("store").ShadowPrice);

        var relaxed = model.Relax("store").Solve().Constraint("store");
        Close.Objective(150 - Math.Sqrt(50_000), relaxed.Slack);
        Assert.Equal(0, relaxed.ShadowPrice);
        var none = model.With("space", 1).Solve().Constraint("truck");
        Assert.Equal((double.NaN, double.NaN), (none.Slack, none.ShadowPrice));
    }

    // The truck allows 900 too. In the second model the cost falls by 2 for each unit up to the kink at 3, and by 1/2 beyond it.
    [Fact]
    public void AConstraintThatTiesHasThePriceOfLooseningIt()
    {
        var tied = ((IModel)new Stored(new() { K = 5000, space = 900 })).Solve();
        Assert.Equal([0, 0, 0], tied.Constraints.Select(constraint => constraint.ShadowPrice));
        var kinked = ModelFile.Parse("model M\ndecide x in [0, 9]\nminimize f = max(2*(3 - x), (3 - x)/2) + 1\nrequire top: x <= 3");
        Close.Decision(-0.5, kinked.Model().Solve().Constraint("top").ShadowPrice);
    }

    [Theory]
    [InlineData(4, double.NaN)]
    [InlineData(1, 0)]
    public void AChoiceOfRangesHasNoPriceWhereItMayBind(double best, double price)
    {
        var file = ModelFile.Parse("model M\nparam c = 1\ndecide x in [0, 9]\nminimize f = (x - c)^2\nrequire gap: x <= 2 or x >= 7");
        Assert.Equal(price, file.Model().With("c", best).Solve().Constraint("gap").ShadowPrice);
    }

    // The staircase is level between its steps, and the wave has the slope 2*pi at a whole t.
    [Theory]
    [InlineData("ceil(8*t + 0.5)", 0)]
    [InlineData("sin(2*pi*t)", 2 * Math.PI)]
    public void RoundNumbersDoNotMakeAPeriodicFormulaLookStraight(string formula, double slope)
    {
        var model = ModelFile.Parse($"model M\nparam t = 1024\ndecide x in [0, 9]\nminimize f = x + {formula}").Model();
        Assert.Equal(slope, model.ObjectiveDerivative("t", [1]), 1e-5);
    }

    [Fact]
    public void ADerivativeInAFamilyWhoseMembersDifferIsRefused() =>
        Assert.Throws<ArgumentException>(() => ModelFile.Shipped("SharedWarehouse").Model().OptimumDerivatives("D"));

    // At x = 4 and y = 2, f changes with y by 2*(y - 1) + x.
    [Fact]
    public void ThePriceOfAnEquationIsThatOfRaisingItsRightSide() =>
        Close.Objective(6, ((IModel)new Chained()).Solve().Constraint("line").ShadowPrice);

    // Q = sqrt(2*K*D/(h + fee)) where the store has room.
    [Theory]
    [InlineData("K", 500, 4, 2)]
    [InlineData("fee", 500, 125, -62.5)]
    [InlineData("space", 500, 0, 0)]
    [InlineData("space", 125, -3, 1)]
    [InlineData("space", 249.99, -8.00048e-5, 1)]
    [InlineData("space", 250, 0, double.NaN)]
    [InlineData("rate", 500, double.NaN, 0)]
    public void TheOptimumMovesAsItsClosedFormSays(string parameter, double space, double cost, double size)
    {
        var slopes = new Stored(new() { K = 62.5, space = space }).OptimumDerivatives(parameter);
        Assert.Equal([cost, size], [slopes["cost"], slopes["Q"]], Near);
        Assert.Equal(slopes["Q"] / 1000, slopes["T"], 1e-10);

        static bool Near(double a, double b) => a.Equals(b) || Math.Abs(a - b) <= 1e-8 * Math.Max(1, Math.Abs(a));
    }

    [Fact]
    public void AnOptimumThatIsNotUniqueHasASlopeOnlyInItsValue()
    {
        var slopes = new Ridge().OptimumDerivatives("total");
        Close.Objective(1, slopes["f"]);
        Assert.Equal(double.NaN, slopes["x"]);
    }

    [Fact]
    public void TheObjectiveHasDerivativesAtAnyPoint()
    {
        var model = new Stored(new() { cap = 3.0001 });
        Close.Objective(1000 / 400.0, model.ObjectiveDerivative("K", [400]));
        Close.Objective(200, model.ObjectiveDerivative("fee", [400]));
        Close.Decision(1, model.ObjectiveDerivative("rate", [400]));
        Assert.Equal(double.NaN, new Stored().ObjectiveDerivative("rate", [400]));
        Assert.Throws<ArgumentException>(() => model.ObjectiveDerivative("Q", [400]));
        Assert.Throws<InvalidOperationException>(() => new Stored(new() { space = 1 }).OptimumDerivatives("K"));
    }

    // The library differentiates the formulas and the optimality conditions, which shares nothing with extrapolation.
    [Theory]
    [InlineData("Teng2013")]
    [InlineData("Ouyang2013")]
    public void TheSlopesAreThoseOfTheOptimalityConditions(string name)
    {
        var model = (IModel)Activator.CreateInstance(GeneratedModel.TypeOf(name))!;
        var best = model.Solve();
        foreach (var exact in model.Sensitivities())
        {
            var (slopes, size) = (model.OptimumDerivatives(exact.Parameter), Math.Max(1, Math.Abs(best[exact.Parameter])));
            foreach (var result in model.Decisions.Select(decision => decision.Name).Prepend(model.Objective.Name))
                Close.Within(exact.Derivative(result), slopes[result], 1e-6, 1e-8 * Math.Abs(best[result]) / size);
        }
    }
}
