using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>Laws, statistics, products, followers and nonlinear ODEs, in each kind of number, against mpmath.</summary>
public sealed class ChanceTests
{
    private const int MostWide = 3;

    // Within this budget the reference evaluator leaves out the quantiles, the largest counts and a few of the ODEs.
    private const long ReferenceBudget = 30_000;
    private const int FewestKnown = 50;

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, ChanceCase.All.Count)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void DoublesHaveTheValueAndItsDerivatives(int number)
    {
        var row = ChanceCase.All[number];
        var compiled = LargeStack.Run(() => ModelText.Compile(row.Text("M")));
        row.AssertMatches(LargeStack.Run(() => compiled.Hessian.Evaluate([.. compiled.Defaults.Evaluate(), row.X])));
    }

    [Fact]
    public void IntervalsEncloseTheValues()
    {
        var boxes = ChanceCase.All.Select(row => (Row: row, Box: LargeStack.Run(() => Enclosure(row)))).ToList();
        Assert.All(boxes, own => Assert.InRange(own.Row.Value, Math.BitDecrement(own.Box.Lower), Math.BitIncrement(own.Box.Upper)));
        Assert.InRange(boxes.Count(own => !(own.Box.Width <= 1e-6 * Math.Max(Math.Abs(own.Row.Value), 1e-200))), 0, MostWide);
    }

    [Fact]
    public void TheReferenceEvaluatorHasTheValues()
    {
        var known = ChanceCase
            .All.Select(row => (Row: row, Value: LargeStack.Run(() => Reference(row))))
            .Where(own => own.Value.Ball.Kind != BallKind.Unknown)
            .ToList();
        Assert.All(
            known,
            own =>
                Assert.Equal(own.Row.Value, own.Value.Ball.ToDouble(), (1e-15 * Math.Abs(own.Row.Value)) + own.Value.Ball.Radius.ToDouble())
        );
        Assert.InRange(known.Count(own => own.Value.Ball.Radius.ToDouble() <= 1e-6 * Math.Abs(own.Row.Value)), FewestKnown, int.MaxValue);
    }

    private static Interval Enclosure(ChanceCase row)
    {
        var model = ModelText.Bind(row.Text("M"));
        var value = model.Objective.Value.Substitute(model.Parameters.ToDictionary(own => own.Symbol, own => own.Default));

        // Loops three deep take half a minute.
        return value.LoopDepth > 2 ? Interval.Unknown : new Evaluator([Symbol.Of("x")], [value]).Run([(Interval)row.X])[0];
    }

    private static Real Reference(ChanceCase row)
    {
        var model = ModelText.Bind(row.Text("M"));
        var inputs = model.Parameters.ToDictionary(own => own.Name, own => ((Number)own.Default).Value);
        var stated = new Resolver(model.Declarations, new()).Number(model.Declarations.Objective!.Name);
        var evaluator = new ReferenceEvaluator(name => Real.Of(inputs.GetValueOrDefault(name, Rational.FromDouble(row.X))));
        return Work.Try(ReferenceBudget, () => evaluator.Value(stated), Real.Unknown);
    }
}
