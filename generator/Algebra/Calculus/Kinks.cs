namespace ImperfectEpq.Algebra;

/// <summary>
/// Splits an integral where a condition in its integrand turns. Differentiating under the integral sign is right only for
/// the pieces, since their ends carry the terms of a jump or a kink.
/// </summary>
internal static class Kinks
{
    // Enough for a cubic. Each further turn squares the number of cases.
    private const int MaxTurns = 3;

    /// <summary>The integral over a stretch on which the test has one sign.</summary>
    private delegate Expr Piece(Sign sign, Expr from, Expr to, Facts facts);

    /// <summary>The innermost comparison that depends on the variable.</summary>
    public static Comparison? First(Expr body, Symbol x) =>
        body.Nodes(node => node.DependsOn(x)).OfType<Comparison>().FirstOrDefault(test => test.Signs != Sign.Any);

    public static Expr Integrate(Expr body, Symbol x, Expr from, Expr to, Facts facts)
    {
        // Terms with different kinks are integrated apart, so n of them cost n splits and not 2^n.
        var groups = Terms.Of(body, x).All.GroupBy(term => First(term.Basis, x)?.Value, term => term.Basis * term.Coefficient).ToList();
        if (groups.Count > 1)
            return Sum.Of(groups.Select(group => Integration.Integrate(Sum.Of(group), x, from, to, facts)));

        var test = First(body, x)!.Value;
        if (test.Symbols.All(body.DependsOn))
            return AtKink(body, test, x, from, to, facts);

        // The kink moves with the variable of a loop inside, so that loop has to go outside.
        if (
            Product.FactorsOf(body).Where(factor => factor.DependsOn(x)).ToList() is not [Loop { IsLinear: true } loop]
            || loop.From.DependsOn(x)
            || loop.To.DependsOn(x)
        )
        {
            throw new CalculusException(CalculusFault.UnknownKink, "a condition in it lies inside a root, sum or integral");
        }

        var inner = Symbol.Fresh([body, x, from, to, .. facts.Conditions]);
        var swapped = Integration.Integrate(loop.Body.Substitute(loop.Variable, inner), x, from, to, facts);
        return body
            / loop
            * (
                loop.Kind == LoopKind.Sum
                    ? Loop.Of(loop.Kind, swapped, inner, loop.From, loop.To)
                    : Integration.Integrate(swapped, inner, loop.From, loop.To, facts)
            );
    }

    private static Expr AtKink(Expr body, Expr test, Symbol x, Expr from, Expr to, Facts facts)
    {
        var ascending = Comparison.Of(to, Sign.NonNegative, from);
        var isOrdered = facts.Decide(ascending) == Truth.True;

        // Only with the ends in order do the facts tell anything of the points between them.
        if (!isOrdered && Terms.Linear(test, x) is null)
        {
            return facts.Branch(
                ascending,
                there => Pieces(Scaled(from), x, from, to, there, MaxTurns, Smooth),
                there => -Pieces(Scaled(to), x, to, from, there, MaxTurns, Smooth)
            );
        }

        return isOrdered ? Pieces(Scaled(from), x, from, to, facts, MaxTurns, Smooth) : Split(test, x, from, to, facts, facts, Smooth);

        Expr Scaled(Expr anchor) => IntegratingFactor.Remove(test, x, anchor);

        Expr Smooth(Sign sign, Expr a, Expr b, Facts there) =>
            Integration.Integrate(new Domain(there.Between(x, a, b, isOpen: true)).Given(body, test, sign), x, a, b, there);
    }

    /// <summary>Parts an ascending range by the sign of a test. Where that turns more than once, its slope parts the range first.</summary>
    private static Expr Pieces(Expr test, Symbol x, Expr from, Expr to, Facts facts, int turns, Piece piece)
    {
        var inside = facts.With(Comparison.Of(x, Sign.Positive, from), Comparison.Of(x, Sign.Negative, to));
        if (inside.SignOf(test) is var known and (Sign.Positive or Sign.Negative or Sign.Zero))
            return piece(known, from, to, facts);
        var slope = test.Derivative(x);
        if (Terms.Linear(test, x) is not null || (IsContinuous(test, x, inside) && TurnsOnce(test, slope, x, inside)))
            return Split(test, x, from, to, facts, inside, piece);
        if (turns == 1 || !IsContinuous(test, x, inside))
            throw new CalculusException(CalculusFault.UnknownKink, "a condition in it may change any number of times over the range");
        return Pieces(
            slope,
            x,
            from,
            to,
            facts,
            turns - 1,
            (sign, a, b, there) =>
                Split(test, x, a, b, there, there.With(new Bounds(a, true, b, true).Contains(x), Comparison.Of(slope, sign)), piece)
        );
    }

    private static bool TurnsOnce(Expr test, Expr slope, Symbol x, Facts inside) =>
        IsOneSided(inside.SignOf(slope)) || Isolation.Candidates(test, x, inside) is { Count: 1 };

    // At a pole or a jump a test can turn again, whatever its slope.
    private static bool IsContinuous(Expr test, Symbol x, Facts inside) =>
        Domain.HasNoPole(test, x, inside)
        && !Domain.Steps(test, x).Any()
        && !test.Nodes().Any(node => node is Loop { IsCounted: true } sum && (sum.To - sum.From).DependsOn(x));

    /// <summary>Chooses among no split and a split, by the signs that a test which turns at most once has at the two ends.</summary>
    private static Expr Split(Expr test, Symbol x, Expr from, Expr to, Facts facts, Facts inside, Piece piece)
    {
        var isOrdered = inside != facts;
        var direction = isOrdered ? inside.SignOf(test.Derivative(x)) : Sign.Any;
        var (startsPositive, endsPositive) = (
            IsPositiveAt(from, Sign.Positive, test, x, facts),
            IsPositiveAt(to, Sign.Negative, test, x, facts)
        );
        return facts.Branch(startsPositive, FromAbove, FromBelow);

        Expr FromAbove(Facts there) =>
            direction.Within(Sign.NonNegative) ? Positive(there) : there.Branch(endsPositive, Positive, f => Parted(Sign.Positive, f));

        Expr FromBelow(Facts there) =>
            direction.Within(Sign.NonPositive)
                ? NotPositive(there)
                : there.Branch(endsPositive, f => Parted(Sign.Negative, f), NotPositive);

        Expr Positive(Facts there) => piece(Sign.Positive, from, to, there);

        // The test may be zero throughout, and then the comparison's own verdict on zero counts.
        Expr NotPositive(Facts there) =>
            there.Branch(IsZeroThroughout(), f => piece(Sign.Zero, from, to, f), f => piece(Sign.Negative, from, to, f));

        // One that turns at most once, and is positive at neither end, is zero between them only if it is constant.
        Expr IsZeroThroughout() =>
            Terms.Polynomial(test, x) is { } coefficients ? Junction.And(coefficients.Select(c => Comparison.Of(c, Sign.Zero)))
            : direction is Sign.Positive or Sign.Negative ? Truth.False
            : Junction.And(new Rational[] { new(1, 3), new(2, 3) }.Select(u => Comparison.Of(test.Substitute(x, Inside(u)), Sign.Zero)));

        Expr Inside(Rational u) =>
            (from.IsInfinite, to.IsInfinite) switch
            {
                (true, true) => u,
                (true, false) => to - u,
                (false, true) => from + u,
                (false, false) => from + u * (to - from),
            };

        Expr Parted(Sign first, Facts there)
        {
            var turn = Isolation.Candidates(test, x, inside) is [var single] ? single : Loop.Of(LoopKind.Root, test, x, from, to);
            var ordered = isOrdered ? there.With(new Bounds(from, false, to, false).Contains(turn)) : there;
            return piece(first, from, turn, ordered) + piece(first.Mirrored(), turn, to, ordered);
        }
    }

    /// <summary>That a test is positive at an end. Where it has no value there, its sign just inside counts.</summary>
    public static Expr IsPositiveAt(Expr end, Sign inwards, Expr test, Symbol x, Facts facts)
    {
        if (!end.IsInfinite && test.Substitute(x, end) is { IsUndefined: false } value)
            return IsSolvedFor(end, value, facts) ? Truth.False : Comparison.Of(value, Sign.Positive);
        if (end.IsInfinite && Terms.Linear(test, x) is var (a, b))
        {
            var isLevelAbove = Junction.And(Comparison.Of(b, Sign.Zero), Comparison.Of(a, Sign.Positive));
            return Junction.Or(Comparison.Of(b, inwards.Mirrored()), isLevelAbove);
        }

        var unknown = new CalculusException(CalculusFault.UnknownKink, "the assumptions do not tell which way a condition in it turns");
        try
        {
            var sign = Series.SignBeside(test, x, end, inwards, facts.Without(x));
            return facts.Decide(sign.Gap) == Truth.False ? IsPositive(sign.Value) : throw unknown;
        }
        catch (CalculusException)
        {
            throw unknown;
        }

        static Expr IsPositive(Expr sign) =>
            sign is Choice { IsGuard: false } choice
                ? Choice.Of(choice.Condition, IsPositive(choice.Then), IsPositive(choice.Else))
                : Comparison.Of(sign, Sign.Positive);
    }

    // An end that was solved for is a zero of the test, which rounding would put on either side.
    private static bool IsSolvedFor(Expr end, Expr value, Facts facts) => end.Operands.Count > 0 && new ZeroTest(facts).IsZero(value);

    private static bool IsOneSided(Sign signs) => signs is Sign.Positive or Sign.Negative or Sign.NonNegative or Sign.NonPositive;
}
