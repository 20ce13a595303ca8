using ImperfectEpq.Analysis;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>A solve as the tool does it for a user's model. Each optimum is known in closed form.</summary>
public sealed class IntervalSearchTests
{
    // Each dip is so steep that the slope of the rest moves its bottom by less than the tolerance.
    [Theory]
    [InlineData("decide T in (0, inf); minimize f = 1/T + T - 3*exp(-((T - 4)/1e-6)^2)", 1.25)]
    [InlineData("decide T in (0, inf); minimize f = 1/T + T - 3*exp(-1e12*ln(T/4)^2)", 1.25)]
    [InlineData("decide T in (0, inf); minimize f = 1/T + T - 3/(1 + 1e12*(T - 4)^2)", 1.25)]
    [InlineData("decide T, y in (0, inf); minimize f = 1/T + T + 1/y + y - 9*exp(-1e12*((T - 4)^2 + (y - 5)^2))", 0.45)]
    [InlineData("decide T in (0, inf); decide t in [0, T]; minimize f = 1/T + 2*(t^2 + (T - t)^2)/T - 3*exp(-1e6*(T - 4)^2)", 1.25, 1e-7)]
    [InlineData("decide x in (0, inf); minimize f = 1 + exp(-x) - 3*exp(-1e6*(x - 77.7)^2)", -2)]
    [InlineData("decide x in [0, 99]; minimize f = x; require c: exp(-1e6*(x - 37.1)^2) >= exp(-1)", 37.099)]
    [InlineData("decide x in (0, inf); minimize f = x; require c: x >= 1e18", 1e18)]
    [InlineData("decide x in (0, inf); maximize f = x; require c: x <= 1e-25", 1e-25)]
    public void FindsWhatTheScanMisses(string statements, double optimum, double tolerance = 1e-9)
    {
        var model = Case.Of(statements);
        Assert.False(Math.Abs(model.Solve().Objective / optimum - 1) < 0.01, "The scan now finds this one, so it tests nothing.");
        Assert.Equal(optimum, model.WithIntervals().Solve().Objective, tolerance * Math.Abs(optimum));
    }

    [Fact]
    public void ABaselineIsSearchedToo()
    {
        var model = Case.Of(
            "decide T in (0, inf); decide y in [0, 1]; minimize f = y + 1/T + T - 3*exp(-((T - 4)/1e-6)^2); baseline b: y = 1"
        );
        Assert.Equal(2.25, model.WithIntervals().Solve().Outputs[0], 1e-9);
    }

    [Theory]
    [InlineData("decide x in [0, 99]; minimize f = x; require c: x >= 100", SolveStatus.Infeasible)]
    [InlineData("decide x in [0, 9]; minimize f = x; require c: x > 1; require d: x^3 <= 1", SolveStatus.Infeasible)]
    [InlineData("decide x in (0, 9]; minimize f = x; require c: x <= 0", SolveStatus.Infeasible)]
    [InlineData("decide x in [0, 5]; minimize f = x + sqrt(-(x^2 - 2)^2)", SolveStatus.Failed)]
    [InlineData("decide x in (0, inf); maximize f = exp(x) - x^2", SolveStatus.Unbounded)]
    [InlineData("decide x, y in (0, inf); maximize f = x*y - x - y", SolveStatus.Unbounded)]
    [InlineData("decide x, y in (0, inf); minimize f = 1/(x*y) + (x - y)^2", SolveStatus.NotAttained)]
    public void AStatusStandsUnlessTheBoundsCastDoubtOnIt(string statements, SolveStatus status) =>
        Assert.Equal(status, Case.Of(statements).WithIntervals().Solve().Status);

    [Theory]
    [InlineData("decide x in (0, 1); minimize f = (1 - x)^0.001")]
    [InlineData("decide x, y in [0, 2]; minimize f = 1 + x^y + x + y")]
    public void ABoundedObjectiveIsNeverUnbounded(string statements)
    {
        Assert.NotEqual(SolveStatus.Unbounded, Case.Of(statements).WithIntervals().Solve().Status);
        Assert.NotEqual(SolveStatus.Unbounded, Case.Of(statements).Certify().Solution.Status);
    }

    [Fact]
    public void AFaintPoleIsNoOptimum() =>
        Assert.False(Case.Of("decide x in [0, 5]; minimize f = (x - 1)^2 + 1 + 1e-9/(x - 3.1)").WithIntervals().Solve().IsOptimal);

    // This is what keeps tables of ordinary models fast.
    [Theory]
    [InlineData("decide Q in (0, inf); minimize f = 100/Q + Q + 3*Q^0.3 + exp(Q/50)", false)]
    [InlineData("param b = 1; assume b >= 0; decide r in [0, 9]; minimize f = r + 5/(1 + b*r)", false)]
    [InlineData("decide Q in (0, inf); minimize f = 100/Q + Q - normcdf(Q - 5)", true)]
    public void OnlyAFormulaThatCanHaveANarrowDipIsSearched(string statements, bool isSearched) =>
        Assert.Equal(isSearched, new NarrowFeatures(Case.Of(statements).Model).ArePossible());

    [Theory]
    [InlineData(100, 2_000_000)]
    [InlineData(10_000, 20_000)]
    [InlineData(10_001, 0)]
    public void TheRowsOfATableShareTheWork(int rows, long each) => Assert.Equal(each, IntervalSearch.WorkForEach(rows));

    [Fact]
    public void TheBenchmarksModelIsNotSearched() => Assert.False(new NarrowFeatures(Case.Shipped("Teng2013").Model).ArePossible());
}
