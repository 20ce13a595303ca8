using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>That a function has exactly one zero in a closed range. Its variable is one of the claim's own, with that range.</summary>
internal sealed class UniqueRootClaim(UniqueRootAssertion syntax, Setting setting, DefaultOptimum optimum)
    : Claim(setting, optimum, syntax.Location)
{
    private const long ConfirmingBudget = 1_000_000;

    private readonly Symbol _u = Symbol.Of(syntax.Variable.Name);
    private readonly Expr _function = setting.Finite(syntax.Function);
    private readonly End[] _ends = [EndAt(setting.Number(syntax.From), isLower: true), EndAt(setting.Number(syntax.To), isLower: false)];

    protected override IEnumerable<Expr> Values => [_function, .. _ends.Select(end => end.At)];
    protected override IEnumerable<ExpressionSyntax> Printed => [syntax.From, syntax.To];

    private Expr IsOrdered => Comparison.Of(_ends[1].At, Sign.NonNegative, _ends[0].At);

    protected override ClaimResult? Decide(Region region)
    {
        if (Values.Any(value => value.IsUndefined))
            return null;
        var rest = region.Where(condition => !condition.DependsOn(_u)).With(_ends.SelectMany(end => Definedness.Needs(end.At)));
        var range = rest.With(_ends.Select(end => end.Admits(_u)));
        var function = Setting.Within(Setting.WithLimits(_function, range.Facts), range.Facts);
        var result = Decide([.. None(rest, range, function), .. Two(range, function)], prover => Proves(prover, rest, range, function));

        // A sign may change at a pole or a jump, and then the ends do not show that there is no zero.
        if (result?.Verdict is not (Verdict.Agrees or Verdict.Undecided))
            return result;
        var anywhere = new Inquiry(NoZero(rest, function, Truth.False));
        if (anywhere.Refutes())
            return anywhere.Refutation!.Result;
        return result.Verdict is Verdict.Agrees && !Work.Try(ConfirmingBudget, () => IsContinuous(rest, function), false)
            ? new(Verdict.Undecided, "it is not known to be continuous, so a change of sign may be a pole or a jump and not a zero")
            : result;
    }

    private bool IsContinuous(Region rest, Expr function)
    {
        var prover = Prover.WithCalculus();
        var line = new Line(prover, rest.With(EndsOf(function).Select(end => end.Admits(_u))), _u);
        return prover.IsContinuous(line.Whole, function, _u) || Pieces.Of(prover, line, function)?.Jump(Sign.Zero) == true;
    }

    // An end at which the function has no value is left out.
    private End[] EndsOf(Expr function) =>
        [.. _ends.Select(end => end with { IsOpen = end.IsOpen || function.Substitute(_u, end.At).IsUndefined })];

    private static End EndAt(Expr at, bool isLower) => new(at, isLower, at.IsInfinite);

    /// <summary>The value at an end, or its sign near an end at which it has none.</summary>
    private Expr? AtEnd(Prover prover, Line line, Expr function, End end) =>
        !end.IsOpen && function.Substitute(_u, end.At) is { IsUndefined: false } there ? there : prover.SignNear(line, function, end);

    private IEnumerable<Goal> None(Region rest, Region range, Expr function)
    {
        yield return new(Parameters(rest), IsOrdered, []) { Meaning = "the range is empty" };
        var prover = Prover.WithCalculus();
        var line = new Line(prover, range, _u);
        if (AtEnd(prover, line, function, _ends[0]) is not { } low || AtEnd(prover, line, function, _ends[1]) is not { } high)
            yield break;
        foreach (var sign in new[] { Sign.NonNegative, Sign.NonPositive })
            yield return NoZero(rest, function, Junction.Or(Comparison.Of(low, sign), Comparison.Of(high, sign)));
    }

    private Region Parameters(Region rest) => new([.. rest.Variables.Where(own => own.Symbol != _u)], rest.Conditions);

    /// <summary>A goal that fails where a condition does, if the function is then proved to have no zero.</summary>
    private Goal NoZero(Region rest, Expr function, Expr condition) =>
        new(Parameters(rest), condition, [])
        {
            Meaning = "it has no zero in the range",
            Confirms = exact =>
                Pinned(
                    exact,
                    function,
                    _ends,
                    (pinned, line, value) =>
                        pinned.Proves(line.Whole, Comparison.Of(value, Sign.NonZero)) && HasNoHiddenZero(pinned, line, value)
                ),
        };

    // Where a divisor is zero the formula may take its limit, and that may be zero.
    private bool HasNoHiddenZero(Prover prover, Line line, Expr value) =>
        Definedness
            .Needs(value)
            .OfType<Comparison>()
            .Where(need => need.Signs == Sign.NonZero && !prover.Holds(line.Whole, need))
            .All(need =>
                prover
                    .ZerosOf(line.Whole, need.Value, _u)
                    ?.All(pole =>
                        prover.LimitSign(line, value, new(pole, true, true)) is { } limit
                        && prover.Holds(line.Rest, Comparison.Of(limit, Sign.NonZero))
                    ) == true
            );

    /// <summary>Goals that fail where the sign changes twice, or two points are zeros.</summary>
    private IEnumerable<Goal> Two(Region range, Expr function)
    {
        var points = new Points(range, _u, 3);
        var (values, names) = (points.All(function), points.Names.Select(x => x.Name).ToList());
        List<Link> links = [.. values.Select(value => new Link(value, Sign.Any, 0))];
        foreach (var sign in new[] { 1, -1 })
        {
            var dips = Junction.And(values.Select((value, i) => Comparison.Of(sign * value, i == 1 ? Sign.Negative : Sign.NonNegative)));
            yield return new(points.Region, Junction.Not(dips), links)
            {
                Meaning = $"it has one zero from {names[0]} to {names[1]}, and another from {names[1]} to {names[2]}",
                Confirms = exact =>
                    Pinned(
                        exact,
                        function,
                        [new(exact(_u), true, false), new(exact(points.Names[2]), false, false)],
                        (pinned, line, value) => Pieces.Of(pinned, line, value)?.Jump(Sign.Zero) == true
                    ),
            };
        }

        var pair = new Points(range, _u, 2);
        yield return new(pair.Region, Junction.Or(values.Take(2).Select(value => Comparison.Of(value, Sign.NonZero))), links[..2])
        {
            Meaning = $"it is zero at both {names[0]} and {names[1]}",
        };
    }

    private bool Pinned(Func<Expr, Expr> exact, Expr function, End[] ends, Func<Prover, Line, Expr, bool> holds)
    {
        var value = function.Substitute(function.Symbols.Where(own => own != _u).ToDictionary(own => own, own => exact(own)));
        var range = new Region(
            [new(_u, Role.Free, 1)],
            ends.Where(end => !end.At.IsInfinite).Select(end => (end with { At = exact(end.At) }).Admits(_u))
        );
        var prover = Prover.WithCalculus();
        return !value.IsUndefined && Work.Try(ConfirmingBudget, () => holds(prover, new(prover, range, _u), value), false);
    }

    private bool Proves(Prover prover, Region rest, Region range, Expr function)
    {
        var ends = EndsOf(function);
        var line = new Line(prover, rest.With(ends.Select(end => end.Admits(_u))), _u);
        var isSolid = ends.All(end => !end.IsOpen) ? IsOrdered : Comparison.Of(ends[1].At, Sign.Positive, ends[0].At);
        if (
            !prover.Holds(rest, isSolid)
            || Pieces.Of(prover, line, function)?.Jump(Sign.Zero) != true
            || ends.Zip(_ends).Any(own => MayVanishAt(own.First, own.Second))
        )
            return false;
        if (AtEnd(prover, line, function, ends[0]) is not { } low || AtEnd(prover, line, function, ends[1]) is not { } high)
            return false;
        var monotony = new Monotony(prover);
        return new[] { 1, -1 }.Any(sign =>
            prover.Tries(() =>
                Straddles(sign, Sign.Zero)
                && prover.Outline.Note("it is continuous, and has opposite signs at the two ends")
                && (
                    (monotony.CrossesUpwards(line, sign * function) && prover.Outline.Note("it crosses zero in one direction only"))
                    || (
                        Straddles(sign, Sign.None)
                        && (monotony.IsValley(line.Whole, function, _u, true) || monotony.IsValley(line.Whole, -function, _u, true))
                    )
                )
            )
        );

        bool Straddles(int sign, Sign zero) =>
            prover.Outline.Aside(() =>
                prover.Shows(rest, Comparison.Of(sign * low, Sign.Negative | (ends[0].IsOpen ? Sign.None : zero)))
                && prover.Shows(rest, Comparison.Of(sign * high, Sign.Positive | (ends[1].IsOpen ? Sign.None : zero)))
            );

        // A formula may take its limit there, and that would be a second zero.
        bool MayVanishAt(End end, End stated) =>
            end != stated
            && !(prover.LimitSign(line, function, end) is { } limit && prover.Holds(range, Comparison.Of(limit, Sign.NonZero)));
    }
}
