using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Analysis;

/// <summary>Floors and ceilings of decisions. Each answer is worked out by hand, step by step.</summary>
public class StepTests
{
    private const string Trucks = """
        param K = 100, F = 300, D = 9000, h = 2, size = 700; assume K, F, D, h, size > 0
        decide Q in (0, inf); n = ceil(Q/size); minimize cost = (K + F*n)*D/Q + h*Q/2; output n
        """;

    [Theory]
    [InlineData(Trucks, 700, 400 * 9000 / 700.0 + 700)]
    [InlineData("decide x in [0, 10]; maximize f = floor(x) - x/2 - (x - 3)^2/4", 4, 1.75)]
    [InlineData("decide x; minimize f = ceil(x) + (x + 7.3)^2", -8, -7.51)]
    [InlineData("decide x in [0, inf); minimize f = x; require enough: floor(x/0.3) >= 7", 2.1, 2.1)]
    [InlineData("decide x in (0, inf); minimize f = (100 + 40*ceil(x/70) + 9*ceil(x/11))*1000/x + x", 350, 2030)]
    [InlineData("decide x integer in [1, inf); minimize f = (100 + 40*ceil(x/7))*50/x + 3*x", 42, 340 * 50 / 42.0 + 126)]
    [InlineData("decide x in [0.1, 12]; minimize f = 50*ceil(12/x) + 100*x", 2.4, 490)]
    [InlineData("decide x in [0, 10]; decide y in [0, 10]; minimize f = 3*ceil((x + y)/4) + (x - 3)^2 + (y - 2)^2", 2.5, 3.5)]
    [InlineData("decide x in [-5, 5]; minimize f = if x > 1 then ceil(ln(x)) + (x - 4)^2 else 9 + x^2", 4, 2)]
    [InlineData("decide x in [1, 20]; minimize f = 100/x + sum(sqrt(i), i, 1, ceil(x))", 6, 27.498488756891607)]
    [InlineData("decide x in [1, 20]; minimize f = (10 + integral(floor(t)*t, t, 0, x))/x", 2.7386127875258306, 5.477225575051661)]
    public void TheOptimumIsFoundAndProved(string model, double x, double objective)
    {
        var (solution, certificate) = Case.Of(model).Certify();
        Assert.All(
            [Case.Of(model).Solve(), solution],
            found =>
            {
                Assert.Equal(x, found.Decisions[0], 1e-9 * Math.Abs(x));
                Assert.Equal(objective, found.Objective, 1e-10 * Math.Abs(objective));
            }
        );
        Assert.True(certificate.Proved, certificate.Reason);
    }

    [Theory]
    [InlineData("decide x in [0, 10]; minimize f = (x - 3.5)^2 + 2*floor(x)", SolveStatus.NotAttained)]
    [InlineData("decide x in [0, inf); minimize f = x; require enough: ceil(x/0.3) >= 7", SolveStatus.NotAttained)]
    [InlineData("decide x in [0, inf); maximize f = floor(x)", SolveStatus.Unbounded)]
    [InlineData(
        "decide x in [0, inf); decide n integer in [0, inf); maximize f = n; require within: n <= x < n + 1",
        SolveStatus.Unbounded
    )]
    [InlineData("decide x in [0, 5]; minimize f = x; require half: ceil(x) = 2.5", SolveStatus.Infeasible)]
    public void TheStatusTellsWhyThereIsNone(string model, SolveStatus status) => Assert.Equal(status, Case.Of(model).Solve().Status);

    [Fact]
    public void RandomFreightCostsAgreeWithATrialOfEveryStep()
    {
        var (random, trucks) = (new Random(4), Case.Of(Trucks));
        for (var i = 0; i < 60; i++)
        {
            var (freight, size) = (Math.Pow(10, 4 * random.NextDouble() - 1), Math.Pow(10, 4.5 * random.NextDouble() - 1));
            var best = Enumerable
                .Range(1, 20_000)
                .Select(n => (Trucks: n, Lot: Math.Min(Math.Sqrt((100 + freight * n) * 9000), n * size)))
                .Where(own => own.Lot > (own.Trucks - 1) * size)
                .Select(own => (own.Trucks, Cost: (100 + freight * own.Trucks) * 9000 / own.Lot + own.Lot))
                .MinBy(own => own.Cost);
            var solution = trucks.With(("F", freight), ("size", size)).Solve();
            Assert.Equal(best.Cost, solution.Objective, 1e-11 * best.Cost);
            Assert.Equal(
                (100 + freight * solution.Outputs[0]) * 9000 / solution.Decisions[0] + solution.Decisions[0],
                best.Cost,
                1e-11 * best.Cost
            );
        }
    }

    [Fact]
    public void AHeldValueIsOnTheStepThatItsDecimalsSay() =>
        Assert.Equal(3 - 30, Case.Of("decide x in [0, 5]; minimize f = floor(x/0.1) - 10*ceil(7*x/0.7)").Fix("x", 0.3).Solve().Objective);

    [Fact]
    public void AnOptimumOnAnEdgeMovesWithIt()
    {
        var effect = Case.Of(Trucks).EffectOf("size");
        Assert.Equal(1, effect.Decisions[0].Derivative, 1e-9);
        Assert.Equal(1 - 400 * 9000 / 490_000.0, effect.Objective.Derivative, 1e-8);
    }

    [Fact]
    public void StepsThatCannotBeListedAreRefused()
    {
        var compiled = ModelText.Compile("model M\nparam N = 80\ndecide Q in [1, 9]\nminimize f = sum(ceil(Q*i/100), i, 1, N)/Q");
        Assert.Equal("EPQ060", Assert.Throws<ImperfectEpq.Language.DiagnosticException>(() => compiled.Searched).Diagnostic.Kind.Id);
    }
}
