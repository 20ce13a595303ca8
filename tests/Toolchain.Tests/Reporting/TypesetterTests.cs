using System.Xml.Linq;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Tests.Reporting;

public class TypesetterTests
{
    [Theory]
    [InlineData("beta1*lambdaU*tx*hb2", @"\beta_{1}\,\lambda_{U}\,t_{x}\,h_{\mathit{b2}}")]
    [InlineData("TR + TCb + area + number", @"\mathit{TR} + \mathit{TC}_{b} + \mathit{area} + \mathit{number}")]
    [InlineData("unit_cost_2", @"\mathit{unit}_{\textit{cost\_2}}")]
    [InlineData("-a*(b + c)/(2*d)", @"-\frac{a\,(b + c)}{2\,d}")]
    [InlineData("a*2*3^x", @"a \cdot 2 \cdot 3^{x}")]
    [InlineData("a - (b - c) + -d", @"a - (b - c) + (-d)")]
    [InlineData("a*-b", @"a\,(-b)")]
    [InlineData("diff(f, x)/2", @"\frac{1}{2}\,\frac{\partial f}{\partial x}")]
    [InlineData("t1^2", "t_{1}^{2}")]
    [InlineData("exp(x)^2", @"(\mathrm{e}^{x})^{2}")]
    [InlineData("diff(f, x, 2)", @"\frac{\partial^{2}f}{\partial x^{2}}")]
    [InlineData("diff(f, x)^2", @"\left(\frac{\partial f}{\partial x}\right)^{2}")]
    [InlineData("limit(f, x, 0)*y", @"(\lim_{x \to 0}\,f)\,y")]
    [InlineData("prod(f, i, 1, n)*y", @"\left(\prod_{i = 1}^{n}f\right)\,y")]
    [InlineData("argmax(f, x, 0, inf)", @"\mathrm{argmax}_{x \in [0,\infty)}\,f")]
    [InlineData("Var[x when x > 0]", @"\mathrm{Var}[x \mid x > 0]")]
    [InlineData("Prob[x <= 1]", @"\mathrm{P}[x \le 1]")]
    [InlineData("integral(t + 1, t, 0, inf)", @"\int_{0}^{\infty}(t + 1)\,\mathrm{d}t")]
    [InlineData("0 < x <= 1 and y != 2", @"0 < x \le 1\text{ and }y \ne 2")]
    [InlineData("sin(x)^2*atan(y)", @"\sin (x)^{2}\,\arctan (y)")]
    [InlineData("ceil(Q/n) - floor(x)", @"\left\lceil \frac{Q}{n}\right\rceil  - \lfloor x\rfloor ")]
    [InlineData("choose(n, k)*factorial(k)*factorial(n - k)", @"\binom{n}{k}\,k!\,(n - k)!")]
    [InlineData("gamma(a)*norminv(q)*lambertw(x, -1)", @"\Gamma (a)\,\Phi^{-1}(q)\,\mathrm{W}_{-1}(x)")]
    public void SetsLatex(string formula, string expected) => Assert.Equal(expected, Set(new LatexNotation(), formula));

    [Fact]
    public void SetsWellFormedMathMLWithTheRightNumberOfChildren()
    {
        var math = XElement.Parse(
            Set(new MathMLNotation(), "if x < 1 then sum(i^2/n, i, 1, n) else subs(sqrt(E[p]), r = 0) - root(abs(u), u, 0, inf)")
        );
        Assert.Contains(math.Descendants("mo"), sign => sign.Value == "<");
        Assert.Equal(2, math.Descendants("mtr").Count());
        Assert.All(
            math.Descendants().Where(e => e.Name.LocalName is "mfrac" or "msub" or "msup"),
            pair => Assert.Equal(2, pair.Elements().Count())
        );
        Assert.Equal(3, math.Descendants("msubsup").Single().Elements().Count());
    }

    [Fact]
    public void AFunctionThatTheModelDeclaresKeepsItsName()
    {
        var model = ModelText.Bind("model M\ndecide x\ngamma(t) = 2*t\nminimize f = gamma(x) + choose(x, 0.5)").Declarations;
        var formula = Parser.ParseExpression(new("formula", "gamma(x) + choose(x, 2)"), new())!;
        var math = XElement.Parse(
            new Typesetter(new MathMLNotation(), 200) { Model = model }
                .Of(formula)
                .Markup
        );
        Assert.Equal("γ(x)+(x2)", math.Value);
        Assert.Equal("0", math.Descendants("mfrac").Single().Attribute("linethickness")!.Value);
    }

    [Fact]
    public void BreaksALongFractionAndLosesNothing()
    {
        var typesetter = new Typesetter(new LatexNotation(), 30);
        var terms = Enumerable.Range(1, 12).Select(i => $"x{i}").ToList();
        var lines = typesetter.Lines(typesetter.Of(new DerivedLine(LineKind.Identity, "y", $"-h*({string.Join(" + ", terms)})/n")).Right);
        Assert.All(lines, line => Assert.InRange(line.Width, 1, 30));
        Assert.Equal(
            $@" = -\frac{{h}}{{n}}\,\biggl({string.Join(" + ", terms.Select(term => $"x_{{{term[1..]}}}"))}\biggr)",
            string.Concat(lines.Select(line => line.Markup))
        );
    }

    private static string Set(Notation notation, string formula) =>
        new Typesetter(notation, 200).Of(Parser.ParseExpression(new("formula", formula), new())!).Markup;
}
