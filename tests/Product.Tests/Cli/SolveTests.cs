namespace ImperfectEpq.Tests;

public sealed class SolveTests
{
    [Theory]
    [InlineData("Teng2013", "r = 1090.124", "t1 = 0.1155962", "ETPU = 701298.71")]
    [InlineData("Ouyang2013", "m = 3", "lambda = 0.00189375", "q = 244.120", "JTC = 1423.0947")]
    public void TextShowsThePublishedOptimum(string model, params string[] expected)
    {
        var run = Epq.Run($"solve {model}").Exits(0);
        Assert.All(expected, text => Assert.Contains(text, run.Out));
        Assert.Empty(run.Error);
    }
}
