using System.Text.RegularExpressions;

namespace ImperfectEpq.Tests;

public sealed class DeriveTests : IDisposable
{
    private const string Model = """
        model Mine_1 "100% & more"
        param K = 50, D = 1000, h_good = 2, beta1 = 0.2
        assume K, D, h_good > 0, 0 < beta1 < 1
        decide lot_size in (0, inf)
        random p ~ Uniform(0, beta1)
        T = (1 - p)*lot_size/D
        TC = K + h_good*D*T^2/2
        minimize cost = E[TC]/E[T]
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void WritesACheckSectionThatTheToolAccepts()
    {
        var derived = _scratch.Write("paper/derived.epq", "");
        Epq.Run(["derive", _scratch.Write("mine.epq", Model), "-o", derived]).Exits(0);
        Assert.StartsWith("import \"../mine.epq\"\n", File.ReadAllText(derived));
        var results = Epq.Run(["check", derived, "--format", "json"]).Exits(0).Json.GetProperty("results").EnumerateArray().ToList();
        Assert.Equal(Regex.Count(File.ReadAllText(derived), "^claim ", RegexOptions.Multiline), results.Count);
    }

    [Theory]
    [InlineData("latex")]
    [InlineData("markdown")]
    public Task TypesetsNamesAndEscapesThem(string format) =>
        Verify(Epq.Run(["derive", _scratch.Write("mine.epq", Model), "--format", format]).Exits(0).Out).UseParameters(format);

    [Fact]
    public void GivesEachLineAsJson()
    {
        var sections = Epq.Run(["derive", _scratch.Write("mine.epq", Model), "--format", "json"]).Exits(0).Json.GetProperty("sections");
        var first = sections[0].GetProperty("lines")[0];
        Assert.Equal(
            ["identity", "E[p]", "beta1/2"],
            ((string[])["kind", "left", "right"]).Select(key => first.GetProperty(key).GetString())
        );
    }

    [Fact]
    public void RefusesAModelWithErrors() =>
        Assert.Contains(
            "mine.epq(8,19): error",
            Epq.Run(["derive", _scratch.Write("mine.epq", Model.Replace("E[TC]", "E[TD]"))]).Exits(2).Error
        );
}
