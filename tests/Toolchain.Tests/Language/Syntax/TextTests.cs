using System.Text;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Language;

public class TextTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    public void DecodesUnicodeWithOrWithoutAMark(string name)
    {
        const string text = "θ = β₁ − 1 # 一批\r\n";
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(text, SourceText.Decode(encoding.GetBytes(text)));
        Assert.Equal(text, SourceText.Decode(encoding.GetBytes('\uFEFF' + text)));
        Assert.Equal("", SourceText.Decode(encoding.GetPreamble()));
    }

    [Fact]
    public void DecodesWindows1252AsTheCodePageDoes()
    {
        byte[] bytes = [.. Enumerable.Range(1, 255).Select(value => (byte)value)];
        Assert.Equal(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes), SourceText.Decode(bytes));
    }

    [Theory]
    [InlineData("θ", "theta")]
    [InlineData("β₁", "beta1")]
    [InlineData("λU", "lambdaU")]
    [InlineData("\u00B5 \u03BC", "mu mu")]
    [InlineData("\u2206T \u0394T \u2126 \u03A9", "DeltaT DeltaT Omega Omega")]
    [InlineData("ϑ ϕ ϵ ς ω Σ", "theta phi epsilon sigma omega Sigma")]
    [InlineData("\u0391\u03A4\u03BF", "ATo")]
    [InlineData("Cₚ tₓ hᵣ", "Cp tx hr")]
    [InlineData("𝜃 𝛽₂ 𝑀 𝑎 ℎ 𝜔 𝛥", "theta beta2 M a h omega Delta")]
    [InlineData("be\u200Bta", "beta")]
    [InlineData("coût_1", "coût_1")]
    public void SpellsNamesPlainly(string printed, string plain) => Assert.Equal(plain, Names.Plain(printed));

    [Fact]
    public void EscapesWhatCouldSteerATerminal() => Assert.Equal(@"a\u001B[0m\n\u202E𝜃é", UserText.Escape("a\u001B[0m\n\u202E𝜃é"));
}
