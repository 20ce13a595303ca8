using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

public sealed class RepairTests
{
    [Theory]
    [InlineData("diff(cost*q^2, q) = a + 3*b*q^2 + 2*n*q", "diff(cost*q^2, q) = a - 3*b*q^2 + 2*n*q^2")]
    [InlineData("E[(a - p)^2]/q = (a^2 - a*f + f^2/3)/q", "E[(a - p)^2]/q = (a^2 - b*f + f^2/4)/q")]
    [InlineData("a*b/(a + b)/q = 1/(q/a + q/b)", "a*b/(a + b)/q = 1/(q*a - q/b)")]
    [InlineData("stationary q = sqrt(2*a/(b*(1 - f)))", "stationary q = sqrt(a/(b*(1 + f))) with cost = a/q + b*(1 - f)*q/2")]
    public void RepairsTwoSlips(string meant, string typed) => Assert.Equal(meant, Claims.Explain(typed).Repair?.Repaired);

    [Theory]
    [InlineData("E[g1] = a*(1 - f + f^2/3)", "g1 = a*(1 - p)^3", "g1 = a*(1 - p)^2")]
    [InlineData("E[g1] = a*E[p*q]*(1 + 2*f/3)", "g1 = a*p*(1 + b)*q", "g1 = a*p*(1 + p)*q")]
    [InlineData("diff(g1, q, 2) = diff(cost, q, 2)", "g1 = b/q + b*q", "g1 = a/q + b*q")]
    [InlineData("integral(g1(t), t, 0, q) = a*q^2/2", "g1(t) = a*(q - b)", "g1(t) = a*(q - t)")]
    public void RepairsADefinitionInsideCalculus(string claim, string typed, string meant) =>
        Assert.Equal(meant, Claims.Explain(claim, definitions: typed).Repair?.Repaired);

    [Theory]
    [InlineData("diff(b*q^2/2 + a*f*(q - k)^2/2, q) = b*q", "diff(b*q^2/2 + a*f*(q - k)^2/2, q) = b*q + a*f*(q - k)")]
    [InlineData("diff(a*q^2*(b + k + n*f)/2 + w*q, q) = a*q + w", "diff(a*q^2*(b + k + n*f)/2 + w*q, q) = a*q*(b + k + n*f) + w")]
    public void SolvesForALongLostPart(string claim, string meant) => Assert.Equal(meant, Claims.Explain(claim).Repair?.Repaired);

    [Fact]
    public void EditsADefinitionWithAKinkUnderAMean() =>
        Assert.EndsWith(
            "in g1, change the sign before f/2",
            Claims.Explain("E[g1] = a*f/8 when f > 0", definitions: "g1 = a*max(p + f/2, 0)").Repair?.Edit
        );

    [Fact]
    public void PrefersThePrintedFormulaAndNamesTheOtherPlace() =>
        Assert.Equal(
            new("change the sign before b; or else in g1, change the sign before b*q", "diff(g1, q) = 2*a*q - b"),
            Claims.Explain("diff(g1, q) = 2*a*q + b", definitions: "g1 = a*q^2 - b*q").Repair
        );

    [Theory]
    [InlineData("a - b = 0")]
    [InlineData("(a - b)*q = 0")]
    [InlineData("diff(cost, q) = 0")]
    [InlineData("integral(a*t, t, 0, q) = 0")]
    [InlineData("a*q + k = a*q + b")]
    [InlineData("2*(a + b) = 3*(a + b)")]
    [InlineData("E[p^2] = a*q/b + k")]
    public void OffersNoRepairThatSaysNothingOrRewritesEverything(string claim)
    {
        var result = Claims.Explain(claim, definitions: "gap = a - b");
        Assert.Equal((Verdict.Refuted, null), (result.Verdict, result.Repair));
    }

    [Fact]
    public void AGaussRuleHasTheMomentsOfItsLaw()
    {
        // The exponential law's moments are the factorials.
        double[] moments = [1, 1, 2, 6, 24, 120, 720, 5040];
        var rule = GaussRule.OfMoments(moments);
        Assert.Equal(4, rule.Length);
        Assert.All(moments, (moment, k) => Assert.Equal(moment, rule.Sum(own => own.Weight * Math.Pow(own.Node, k)), 1e-10 * moment));
        Assert.Equal(Math.Sinh(1), GaussRule.Legendre(10).Sum(own => own.Weight * Math.Exp(own.Node)), 1e-14);
    }
}
