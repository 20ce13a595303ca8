using System.Text.Json;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests;

/// <summary>Peaks, singular ends, far tails, overflow and cancellation against mpmath.</summary>
public sealed class DoublesTests
{
    private static readonly Dictionary<string, Case> Cases = JsonSerializer
        .Deserialize<Case[]>(File.ReadAllText(Repository.PathOf("tests/Generated.Tests/Models/doubles.json")), JsonSerializerOptions.Web)!
        .ToDictionary(item => item.Name);

    public static TheoryData<string> Names => [.. Cases.Keys];
    public static TheoryData<string> CompiledNames => [.. Cases.Keys.Where(name => Cases[name].Compiled)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheInterpreterAgrees(string name)
    {
        var (item, compiled) = (Cases[name], Compile(Cases[name].Text));
        Assert.All(item.Points, point => item.Check(point, compiled.Hessian.Evaluate([.. compiled.Defaults.Evaluate(), point.X])));
    }

    [Theory]
    [MemberData(nameof(CompiledNames))]
    public void GeneratedCodeAgreesInScalarAndVectorForm(string name)
    {
        var (item, model) = (Cases[name], new GeneratedModel(GeneratedModel.TypeOf(name), []));
        Assert.All(item.Points, point => item.Check(point, model.At("Hessian", [point.X])));

        // Neighbouring lanes take different forms.
        Point[] lanes = [.. Enumerable.Repeat(item.Points, 8).SelectMany(points => points)];
        double[][] inputs = [.. lanes.Select(point => new[] { point.X })];
        foreach (var suffix in model.BatchSuffixes)
            Assert.All(model.Batch("Hessian", suffix, inputs, 1, 1), (jet, i) => item.Check(lanes[i], jet));
    }

    // The careful form of this quotient is a series that is cut off at 17 digits. The expected value is mpmath's.
    [Theory]
    [InlineData("normcdf(-x)/normpdf(x)")]
    [InlineData("normcdf(-17)/normpdf(x)")]
    public void AnEnclosureTakesThePlainForm(string formula)
    {
        const int Bits = 512;
        var program = Compile($"model M\ndecide x in (0, inf)\nminimize f = {formula}").Value;
        var value = new Ball[1];
        new Interpreter<Ball>(program, new BallArithmetic(Bits)).Run([Ball.FromDouble(17, Bits)], value);
        var error = value[0] - Ball.FromRational(Rational.Parse("0.05862206498001594387545342445861346105169"), Bits);
        Assert.InRange(error.ToDouble(), -1e-35, 1e-35);
    }

    // In doubles 0.3/0.1 is a little under 3, and 2.1/0.7 a little over.
    [Theory]
    [InlineData("maximize", "[1, a/b]", 0.3, 0.1, 3)]
    [InlineData("maximize", "[1, a/b)", 2.1, 0.7, 2)]
    [InlineData("minimize", "[a/b, 9]", 2.1, 0.7, 3)]
    [InlineData("minimize", "(a/b, 9]", 0.3, 0.1, 4)]
    [InlineData("maximize", "[1, a/b]", 0.2999999999, 0.1, 2)]
    public void RoundingDoesNotMoveTheEndOfAWholeRange(string sense, string range, double a, double b, int best)
    {
        using var scratch = new Scratch();
        var text = FormattableString.Invariant($"model M\nparam a = {a}, b = {b}\ndecide n integer in {range}\n{sense} f = n");
        Epq.Run(["solve", scratch.Write("m.epq", text), "--format", "json"]).Json.Near("objective", best);
    }

    [Theory]
    [InlineData("max(u - x, 0), u, 0, 10", 0)]
    [InlineData("max(u - x, 0)^2, u, 1, 2", 1)]
    [InlineData("max(x - u, 0), u, 5, 10", 5)]
    [InlineData("max(u - x, 0)*(u - 5), u, 0, inf", 0)]
    [InlineData("max(sqrt(u - 1) - x, 0), u, 0, 20", 1)]
    [InlineData("max(u - x, 0)*(u - 5), u, -inf, 10", double.NaN)]
    [InlineData("exp(-x*u), u, 800, 900", double.NaN)]
    [InlineData("exp(-1000*u) + max(u - x, 0), u, 0, 10", double.NaN)]
    [InlineData("exp(-1000*u) + max(u - x, 0), u, 1, 10", double.NaN)]
    [InlineData("exp(-1000000*(u - x)^2), u, 0, 10", double.NaN)]
    public void AStretchOfZerosGivesItsStartButUnderflowGivesNoRoot(string arguments, double root) =>
        Assert.Equal(root, Compile($"model M\ndecide x in (0, inf)\nminimize f = root({arguments})").Value.Evaluate(3)[0], 1e-14);

    [Fact]
    public void AComparisonOfTwoOverflowsHasNoValue()
    {
        var compiled = Compile("model M\ndecide x in (0, inf)\nminimize f = if exp(x) > exp(2*x - 801) then 1 else 2");
        Assert.Equal(1, compiled.Value.Evaluate(600)[0]);
        Assert.Equal(double.NaN, compiled.Value.Evaluate(800)[0]);
    }

    private static CompiledModel Compile(string text)
    {
        var diagnostics = new DiagnosticBag();
        var workspace = new Workspace(_ => null, diagnostics);
        var syntax = workspace.Load(new("m.epq", text)).Models.Single();
        return new(LargeStack.Run(() => ModelBinder.Bind(workspace.Declare(syntax)!, diagnostics))!);
    }

    /// <summary>A value and its two derivatives, or null where there is no value.</summary>
    private sealed record Point(double X, double[]? Jet);

    private sealed record Case(string Name, string Text, bool Compiled, double Sharpness, Point[] Points)
    {
        // The project's tolerances, and beyond them what rounding the nodes must cost a narrow peak that moves.
        public void Check(Point point, double[] actual)
        {
            if (point.Jet is not { } jet)
            {
                Assert.Equal(double.NaN, actual[0]);
                return;
            }

            Close.Within(jet[0], actual[0], 1e-11);
            for (var order = 1; order <= 2; order++)
            {
                var share = Math.Max(1e-11, 1e-14 * Math.Pow(Sharpness, order + 1));
                Close.Within(jet[order], actual[order], 1e-9, share * Math.Abs(jet[0] / Math.Pow(point.X, order)));
            }
        }
    }
}
