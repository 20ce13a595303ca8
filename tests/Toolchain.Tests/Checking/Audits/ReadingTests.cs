namespace ImperfectEpq.Tests.Checking;

public sealed class ReadingTests
{
    [Theory]
    [InlineData("", @"$T = \frac{q}{D}$", "T = q/D")]
    [InlineData("", "T = q/D", null)]
    [InlineData("share(u) = u/D - u^2", "T = share(q + h)", "T = (q + h)/D - (q + h)^2")]
    [InlineData("twice = 2*q\nhalf(u) = u/twice", "T = K - half(h - K)*twice^2", "T = K - (h - K)/(2*q)*(2*q)^2")]
    [InlineData("total = q + h", "total = K/total", "total = K/(q + h)")]
    [InlineData("G(u) = u/D", "T = G(q)", null)]
    [InlineData("total = q + h", "T = total with total = K", null)]
    [InlineData("scaled(u) = E[u*p]", "T = scaled(p)", null)]
    public void ShowsAClaimWithoutItsLatexAndItsHelpers(string definitions, string claim, string? reading)
    {
        var result = Assert.Single(AuditRun.Of($"{definitions}\nclaim \"it\": {claim}").Section.Results);
        Assert.Equal((claim.Split(" with")[0], reading), (result.Text, result.Reading));
    }
}
