using ImperfectEpq.Language;

namespace ImperfectEpq.Tests.Language;

public class ExpressionParsingTests
{
    [Theory]
    [InlineData("a + b*c - d/f", "(a + (b * c) - (d / f))")]
    [InlineData("-x^2", "(-(x^2))")]
    [InlineData("2^-x*y", "((2^(-x)) * y)")]
    [InlineData("a^b**c", "(a^(b^c))")]
    [InlineData("a - -b*+c", "(a - ((-b) * c))")]
    [InlineData("0.1 + .5 + 2. + 1e-3 + 1E+2", "(1/10 + 1/2 + 2 + 1/1000 + 100)")]
    [InlineData("1e-3*e-3", "((1/1000 * e) - 3)")]
    [InlineData("0 < x <= 1 and not y == 2 or z != 3", "(((0 < x <= 1) and (not (y = 2))) or (z != 3))")]
    [InlineData("x<-1", "(x < (-1))")]
    [InlineData("K + if c then a else b + 1", "(K + (if c then a else (b + 1)))")]
    [InlineData("if c then 1 else if d then 2 else 3", "(if c then 1 else (if d then 2 else 3))")]
    [InlineData("if c then if d then 1 else 2 else 3", "(if c then (if d then 1 else 2) else 3)")]
    [InlineData("if c then a else b >= 0", "((if c then a else b) >= 0)")]
    [InlineData("if c then a > 0 else b > 0", "(if c then (a > 0) else (b > 0))")]
    [InlineData("if c then p else q and r", "(if c then p else (q and r))")]
    [InlineData("x > if c then a else b and y > 0", "((x > (if c then a else b)) and (y > 0))")]
    [InlineData("E[p^2]/E(p) + E", "((E[(p^2)] / E(p)) + E)")]
    [InlineData("h*{[a + b]*c}", "(h * ((a + b) * c))")]
    [InlineData("Base.TC + Base.f(t, 2)", "(Base.TC + Base.f(t, 2))")]
    [InlineData("subs(f, p = beta, r = 0)", "subs(f, (p = beta), (r = 0))")]
    [InlineData("lambda*base + output/fixed", "((lambda * base) + (output / fixed))")]
    [InlineData("-p² + x⁻¹ + (a + b)¹⁰ + f(t)³", "((-(p^2)) + (x^(-1)) + ((a + b)^10) + (f(t)^3))")]
    [InlineData("θ·β₁ − λU×π ÷ 2 – 1e−3", "((theta * beta1) - (lambdaU * pi / 2) - 1/1000)")]
    [InlineData("0 ≤ x ≠ y ≥ −∞", "(0 <= x != y >= (-inf))")]
    [InlineData("\uFEFFa\u00A0+\u202Fb\u200B*\u200Bc", "(a + (b * c))")]
    public void Groups(string text, string expected)
    {
        var diagnostics = new DiagnosticBag();
        var parsed = Parser.ParseExpression(new SourceFile("--when", text), diagnostics);
        Assert.Empty(diagnostics.InOrder());
        Assert.Equal(expected, SyntaxOutline.Of(parsed));
    }

    [Theory]
    [InlineData("2a", "EPQ004", 2)]
    [InlineData("2 a", "EPQ004", 3)]
    [InlineData("2e", "EPQ004", 2)]
    [InlineData("2π", "EPQ004", 2)]
    [InlineData("(a)(b)", "EPQ004", 4)]
    [InlineData("2(a)", "EPQ004", 2)]
    [InlineData("h{a + b}", "EPQ004", 2)]
    [InlineData("f(p²q)", "EPQ004", 5)]
    [InlineData("", "EPQ003", 1)]
    [InlineData("a +", "EPQ003", 4)]
    [InlineData("if c then a", "EPQ003", 12)]
    [InlineData("2*(a + b", "EPQ005", 3)]
    [InlineData("[a + b)", "EPQ005", 1)]
    [InlineData("a + b)", "EPQ006", 6)]
    [InlineData("xⁿ", "EPQ001", 2)]
    [InlineData("5%", "EPQ001", 2)]
    [InlineData("x > 0,5", "EPQ013", 5)]
    [InlineData("50 000", "EPQ013", 1)]
    [InlineData("1e401", "EPQ014", 1)]
    [InlineData("1e-99999999999999999999", "EPQ014", 1)]
    [InlineData("T′", "EPQ017", 2)]
    public void Refuses(string text, string id, int column)
    {
        var diagnostics = new DiagnosticBag();
        Assert.Null(Parser.ParseExpression(new SourceFile("--when", text), diagnostics));
        var error = Assert.Single(diagnostics.InOrder());
        Assert.Equal((id, column), (error.Kind.Id, error.Location.Column));
    }

    [Theory]
    [InlineData("1:1999:1,2500", "1:1999:1 2500")]
    [InlineData("-1:1:1/4", "(-1):1:(1 / 4)")]
    [InlineData("10,300,500", "10 300 500")]
    [InlineData("1:5", null)]
    public void ReadsGridsWithoutBrackets(string text, string? expected)
    {
        var diagnostics = new DiagnosticBag();
        var parts = Parser.ParseGrid(new SourceFile("--grid", text), diagnostics);
        Assert.Equal(expected, parts is null ? null : string.Join(" ", parts.Select(SyntaxOutline.Of)));
        Assert.Equal(expected is null, diagnostics.HasErrors);
    }

    [Fact]
    public void LocatesEachPartInTheTextAsWritten()
    {
        var parsed = Parser.ParseExpression(new SourceFile("--when", "−β₁²·f(x) ≤ E[p]"), new DiagnosticBag())!;
        string[] expected = ["−β₁²·f(x) ≤ E[p]", "−β₁²·f(x)", "−β₁²", "β₁²", "β₁", "²", "f(x)", "f", "x", "E[p]", "p"];
        Assert.Equal(expected, parsed.Descendants().Select(part => part.Location.Text));
    }
}
