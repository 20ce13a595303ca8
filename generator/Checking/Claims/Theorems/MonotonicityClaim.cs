using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That a function never falls, or never rises, between any two points of the region that differ in one variable.</summary>
internal sealed class MonotonicityClaim : Claim
{
    private static readonly double[] ShortSteps = [1e-2, 1e-5, 1e-9];

    private readonly MonotonicityAssertion _syntax;
    private readonly Expr _function;
    private readonly Symbol _x;

    public MonotonicityClaim(MonotonicityAssertion syntax, Setting setting, DefaultOptimum optimum)
        : base(setting, optimum, syntax.Location)
    {
        (_syntax, _function, _x) = (syntax, setting.Finite(syntax.Function), Symbol.Of(syntax.Variables[0].Name));
        if (!setting.CanVary(_x, [_function]))
            setting.Errors.Add(ClaimErrors.NotAVariable.At(syntax.Variables[0].Location, _x.Name));
    }

    protected override IEnumerable<Expr> Values => [_function, _x];
    protected override IEnumerable<ExpressionSyntax> Printed => [_syntax.Function];

    /// <summary>The signs of the later value less the earlier.</summary>
    private Sign Change => (_syntax.Rises ? Sign.Positive : Sign.Negative) | (_syntax.IsStrict ? Sign.None : Sign.Zero);

    protected override ClaimResult? Decide(Region region)
    {
        var function = Setting.Within(Setting.WithLimits(_function, region.Facts), region.Facts);
        var rising = _syntax.Rises ? function : -function;
        if (Optima is { } optima)
        {
            var statics = new ComparativeStatics(optima, region, _x, _syntax.IsStrict);
            return optima.Candidates is null
                ? Optima.Unknown
                : Decide(statics.Goals(function, Change, Meaning), prover => statics.Rises(prover, rising));
        }

        var pair = new Points(region, _x, 2);
        var (values, stated) = (pair.All(function), pair.All(Setting.Make, Setting.State(_syntax.Function)));
        var comparison = Setting.Make.Compare(stated[1], Change, stated[0]);
        var goal = new Goal(pair.Region, [new(values[1], Change, values[0])])
        {
            Statement = new(Setting.StatedRegion, comparison, [comparison]),
            Meaning = Meaning(pair.Names[1]),
        };
        var result = Decide(
            [goal],
            prover =>
                new Monotony(prover).Rises(region, rising, _x, _syntax.IsStrict)
                || prover.Tries(() => ByWholeSteps(prover, region, rising))
                || prover.Tries(() => prover.Outline.Note("two points are compared directly") && prover.Proves(goal.Region, goal.Condition))
        );
        return (result?.Verdict is Verdict.Agrees or Verdict.Undecided ? FromWrongSlope(region, rising, pair, goal) : null) ?? result;
    }

    private string Meaning(Symbol later) => $"the left side is its value at {later.Name}, and the right that at the smaller {_x.Name}";

    private bool ByWholeSteps(Prover prover, Region region, Expr rising)
    {
        if (!region.IsInteger(_x))
            return false;
        var between = new Region(region.Variables, new Line(prover, region, _x).Whole.Conditions);
        var steps = between.With(between.Conditions.Select(condition => condition.Substitute(_x, _x + 1)));
        return prover.HasValue(between, rising)
            && prover.Outline.Note($"each step of {_x.Name} to the next whole number goes the right way")
            && prover.Proves(
                steps,
                Comparison.Of(rising.Substitute(_x, _x + 1), _syntax.IsStrict ? Sign.Positive : Sign.NonNegative, rising)
            );
    }

    // A short stretch that goes the wrong way is easier to find by its slope.
    private ClaimResult? FromWrongSlope(Region region, Expr rising, Points pair, Goal goal)
    {
        var slopes = new Inquiry(
            new Goal(
                region,
                [new(region.IsInteger(_x) ? rising.Substitute(_x, _x + 1) - rising : rising.Derivative(_x), Sign.NonNegative, 0)]
            )
        );
        if (!slopes.Refutes())
            return null;
        var start = slopes.Refutation!.Result.Counterexample.ToDictionary(own => own.Name, own => own.Value);
        var at = start.GetValueOrDefault(_x.Name);
        foreach (var share in ShortSteps)
        {
            start[pair.Names[1].Name] = region.IsInteger(_x)
                ? at + 1
                : Decimals.Round(at + share * (at == 0 ? 1 : Math.Abs(at)), Decimals.MaxDigits);
            if (new Inquiry(goal with { Region = pair.From(start) }) is var near && near.Refutes())
                return near.Refutation!.Result;
        }

        return null;
    }
}
