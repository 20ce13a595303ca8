namespace ImperfectEpq.Tests.Analysis;

/// <summary>Kinks and jumps in sums to a parameter. Each optimum is a median, or the best of the kinks in exact fractions.</summary>
public sealed class KinkTests
{
    private const string Start = "param N = 9; decide x in [0, 20]; ";

    [Theory]
    [InlineData("minimize f = sum(abs(x - k), k, 1, N)", 20, 5)]
    [InlineData("minimize f = sum(abs(x^2 - k - 1), k, 1, N)", 20, 2.449489742783178)]
    [InlineData("minimize f = sum(sum(abs(x - k - j), j, 1, N), k, 1, N)", 240, 10)]
    [InlineData("minimize f = max(sum(abs(x - k), k, 1, N), 3*x)", 20, 5)]
    [InlineData("decide y in [0, 20]; minimize f = sum(abs(x - k) + abs(y - 2*k), k, 1, N)", 60, 5)]
    [InlineData("minimize f = x; require c: sum(min(x, k), k, 1, N) >= 30", 4, 4)]
    [InlineData("minimize f = x; require c: sum(if x >= k then 1 else 0, k, 1, N) >= 4", 4, 4)]
    [InlineData("minimize f = x + sum(if x = k then -2*k else 0, k, 1, N)", -9, 9)]
    [InlineData("maximize f = sum(3/k, k, 1, x) - 0.55*x", 4.1, 5)]
    [InlineData("minimize f = if x^2 = 2 then 0.5 else 1 + x", 0.5, 1.4142135623730951)]
    [InlineData("minimize f = 1 + sqrt(abs(3*x - 1))", 1, 1.0 / 3, 1e-7)]
    public void AnOptimumOnAKinkIsAttained(string statements, double optimum, double place, double tolerance = 1e-12)
    {
        var solution = Case.Of(Start + statements).Solve();
        Assert.Equal(optimum, solution.Objective, tolerance * Math.Abs(optimum));
        Assert.Equal(place, solution.Decisions[0], 1e-12 * place);
    }

    [Fact]
    public void TheOpenSideOfAJumpIsNot() =>
        Assert.Equal(SolveStatus.NotAttained, Case.Of(Start + "minimize f = x + sum(if x > k then -2 else 0, k, 1, N)").Solve().Status);

    [Fact]
    public void AKinkIsCertifiedAndFollowedAsAParameterMoves()
    {
        // The median is 5*s, where the cost is 20*s.
        var model = Case.Of(Start + "param s = 1.5; minimize f = sum(abs(x - s*k), k, 1, N)");
        Assert.True(model.Certify().Certificate.Proved);
        Assert.Equal(20, model.EffectOf("s").Objective.Derivative, 1e-8);
        Assert.Equal(5, model.EffectOf("s").Decisions[0].Derivative, 1e-8);
    }
}
