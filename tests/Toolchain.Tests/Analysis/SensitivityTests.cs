using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Analysis;

public sealed class SensitivityTests
{
    private const string Lot = "param K = 100, D = 1000, h = 5, room = 5000; assume K, D, h > 0; minimize cost = K*D/q + h*q/2;";

    [Fact]
    public void MatchesTheSquareRootFormula()
    {
        var effects = Case.Of(Lot + "decide q in (0, inf)").Effects().ToDictionary(effect => effect.Name);
        AssertSlopes(effects["K"], 5, 1);
        AssertSlopes(effects["h"], 100, -20);
        AssertSlopes(effects["room"], 0, 0);
        Assert.Equal(0.5, effects["D"].Objective.Elasticity, 1e-13);
        Assert.Equal(-0.5, effects["h"].Decisions[0].Elasticity, 1e-13);
    }

    // At q = room = 100, the cost moves with room by h/2 - K*D/q^2.
    [Theory]
    [InlineData("decide q in (0, room]")]
    [InlineData("decide q in (0, inf); require c1: q <= room")]
    [InlineData("decide q in (0, inf); require c1: q^2 = room^2")]
    [InlineData("decide q in (0, room]; require c1: q <= room; require c2: q^3 <= room^3")]
    public void FollowsABindingLimit(string limit)
    {
        var model = Case.Of(Lot + limit).With("room", 100);
        AssertSlopes(model.EffectOf("room"), -7.5, 1);
        AssertSlopes(model.EffectOf("K"), 10, 0);
    }

    [Theory]
    [InlineData("if q >= edge then 0 else 500")]
    [InlineData("9*max(edge - q, 0)")]
    public void FollowsTheEdgeOfARegime(string extra) =>
        AssertSlopes(
            Case.Of($"param edge = 400; decide q in (0, inf); minimize cost = 1e5/q + 2.5*q + ({extra})").EffectOf("edge"),
            1.875,
            1
        );

    [Fact]
    public void HeldAndListedDecisionsStay()
    {
        var model = Case.Of(Lot + "decide q in (0, inf)");
        AssertSlopes(model.Fix("q", 50).EffectOf("K"), 20, 0);
        AssertSlopes(model.Grid("q", 100, 250, 500).EffectOf("K"), 4, 0);
    }

    [Theory]
    [InlineData("Teng2013", "R", 2000, false)]
    [InlineData("Teng2013", "R", 500, false)]
    [InlineData("Teng2013", "x", 50300, true)]
    [InlineData("Hsu2012Exact", "x", 70000, false)]
    [InlineData("Ouyang2013", "Cp", 10, false)]
    [InlineData("Ouyang2013", "theta", 0.05, false)]
    [InlineData("TaiPartial", "beta", 0.8, true)]
    [InlineData("TaiAggregated", "n", 5, false)]
    public void AgreesWithSolvingAgain(string name, string changed, double value, bool isConstrained)
    {
        var model = Case.Shipped(name).With(changed, value);
        var effects = model.Effects();
        foreach (var effect in effects.Where(effect => effect.Value != 0 && effect.Note is null))
        {
            // Two central differences, extrapolated.
            var (wide, narrow) = (Elasticities(model, effect, 2e-5), Elasticities(model, effect, 1e-5));
            foreach (var (k, response) in effect.Decisions.Prepend(effect.Objective).Index())
                Assert.Equal((4 * narrow[k] - wide[k]) / 3, response.Elasticity, 1e-6 * (1 + Math.Abs(narrow[k])));
        }

        Assert.All(
            effects,
            effect => Assert.True(double.IsFinite(effect.Objective.Derivative + effect.Decisions.Sum(d => d.Derivative)), effect.Note)
        );
        Assert.Equal(effects.OrderByDescending(effect => Math.Abs(effect.Objective.Elasticity)), effects);
        Assert.Equal(isConstrained, model.Solve().Report.Active.Any(limit => limit.Kind == Runtime.LimitKind.Constraint));
    }

    [Fact]
    public void AParameterOnASwitchHasNoDerivative()
    {
        var effects = Case.Shipped("Teng2013").With("x", 80000).Effects();
        Assert.Equal(["M", "x"], effects.Where(effect => double.IsNaN(effect.Objective.Derivative)).Select(effect => effect.Name));
        Assert.All(effects.TakeLast(2), effect => Assert.Contains("kink", effect.Note));
    }

    [Theory]
    [InlineData("param p = 1; decide x in [0, 1]; minimize f = (x - p)^2 + 3*p", 3, double.NaN)]
    [InlineData("param p = 1; decide x in [0, 9]; minimize f = 5 - x; require c1: x <= p; require c2: x <= 1", double.NaN, double.NaN)]
    [InlineData("param p = 2.5; decide m integer in [0, 9]; minimize f = (m - p)^2", double.NaN, double.NaN)]
    [InlineData("param p = 3; decide m integer in [0, p]; maximize f = m", double.NaN, double.NaN)]
    [InlineData("param p = 0; decide x in [-2, 2]; minimize f = (x^2 - 1)^2 + p*x + 1", double.NaN, double.NaN)]
    [InlineData("param p = 2; decide x in [0, 1]; minimize f = max(x, 2)*p", 2, double.NaN)]
    [InlineData("param p = 1; decide x in [0, 3]; minimize f = (x - p)^2 + (if p >= 1 then 1 else 2)", double.NaN, 1)]
    [InlineData(
        "param p = 0; decide x in [0, 3]; minimize f = (x - 1)^2 + 1 + (if p > 0 then p else if p < 0 then -p else 0)",
        double.NaN,
        0
    )]
    [InlineData("param p = 0; assume p >= 0; decide x in [0, 3]; minimize f = (x - 1)^2 + 1 + sqrt(p)", double.NaN, 0)]
    [InlineData("param p = 0; assume p >= 0; decide x in [0, 3]; minimize f = (x - 1 - p)^2 + 1 + 2*p", 2, 1)]
    [InlineData("param p = 3; decide x in [0, 3]; minimize f = (x - 1)^2 + sum(1/i, i, 1, p)", double.NaN, 0)]
    public void SaysWhatDoesNotExist(string statements, double objective, double decision)
    {
        var effect = Case.Of(statements).EffectOf("p");
        AssertSlopes(effect, objective, decision);
        Assert.NotNull(effect.Note);
    }

    [Theory]
    [InlineData("param p = 0; decide x in [0, 3]; minimize f = (x - 1)^2 + 1 + (if p = 0 then 0 else 3*p)", 3, 0)]
    [InlineData("param p = 1; decide x in [0, 3]; minimize f = (x - 1)^2 + p + max(p - 1, 0)^2", 1, 0)]
    [InlineData("param p = 0; decide x in [0, 3]; minimize f = (x - 1)^2 + 1 + 1000*p^2", 0, 0)]
    public void ASmoothJoinHasADerivative(string statements, double objective, double decision) =>
        AssertSlopes(Case.Of(statements).EffectOf("p"), objective, decision);

    [Fact]
    public void HandlesManyParameters()
    {
        var names = Enumerable.Range(1, 200).Select(i => $"k{i}").ToList();
        var effects = Case.Of(
                $"param {string.Join(", ", names.Select(k => $"{k} = 2"))};"
                    + $"decide q in (0, inf); minimize f = ({string.Join(" + ", names)})/q + q"
            )
            .Effects();
        Assert.Equal(200, effects.Count);
        Assert.All(effects, effect => AssertSlopes(effect, 0.05, 0.025));
    }

    private static double[] Elasticities(Case model, ParameterEffect effect, double step)
    {
        var (down, up) = (
            model.With(effect.Name, effect.Value * (1 - step)).Solve(),
            model.With(effect.Name, effect.Value * (1 + step)).Solve()
        );
        return [.. down.Decisions.Prepend(down.Objective).Zip(up.Decisions.Prepend(up.Objective), (a, b) => (b - a) / (a + b) / step)];
    }

    private static void AssertSlopes(ParameterEffect effect, double objective, double decision)
    {
        Assert.Equal(objective, effect.Objective.Derivative, 1e-9);
        Assert.Equal(decision, effect.Decisions[0].Derivative, 1e-9);
    }
}
