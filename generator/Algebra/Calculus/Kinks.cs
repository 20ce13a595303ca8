namespace ImperfectEpq.Algebra;

/// <summary>
/// Splits an integral where a condition in its integrand turns. Differentiating under the integral sign is right only for
/// the pieces, since their ends carry the terms of a jump or a kink.
/// </summary>
internal static class Kinks
{
    /// <summary>The innermost comparison that depends on the variable.</summary>
    public static Comparison? First(Expr body, Symbol x) => body.Nodes(node => node.DependsOn(x)).OfType<Comparison>().FirstOrDefault();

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
        if (Product.FactorsOf(body).Where(factor => factor.DependsOn(x)).ToList() is not [Loop { Kind: not LoopKind.Root } loop]
            || loop.From.DependsOn(x) || loop.To.DependsOn(x))
        {
            throw new CalculusException(CalculusFault.UnknownKink, "a condition in it lies inside a root, sum or integral");
        }

        var inner = Symbol.Fresh([body, x, from, to, .. facts.Conditions]);
        var swapped = Integration.Integrate(loop.Body.Substitute(loop.Variable, inner), x, from, to, facts);
        return body / loop * (loop.Kind == LoopKind.Sum
            ? Loop.Of(loop.Kind, swapped, inner, loop.From, loop.To)
            : Integration.Integrate(swapped, inner, loop.From, loop.To, facts));
    }

    private static Expr AtKink(Expr body, Expr test, Symbol x, Expr from, Expr to, Facts facts)
    {
        var ascending = facts.Decide(Comparison.Of(to, Sign.NonNegative, from)) == Truth.True;
        var inside = ascending ? facts.With(Comparison.Of(x, Sign.Positive, from), Comparison.Of(x, Sign.Negative, to)) : facts;
        if (inside.SignOf(test) is var known and (Sign.Positive or Sign.Negative or Sign.Zero))
            return Integration.Integrate(body.Given(test, known), x, from, to, facts);

        var slope = test.Derivative(x);
        if (TurnsOnce(test, slope, x, inside))
            return Split(test, x, from, to, facts, inside, (sign, a, b, there) => Integration.Integrate(body.Given(test, sign), x, a, b, there));

        // One turning point parts the range into two on which the test is monotone.
        if (!TurnsOnce(slope, slope.Derivative(x), x, inside))
            throw new CalculusException(CalculusFault.UnknownKink, "a condition in it may change any number of times over the range");
        return Split(slope, x, from, to, facts, inside, (sign, a, b, there) => AtKink(body, test, x, a, b, there.With(Comparison.Of(slope, sign))));
    }

    private static bool TurnsOnce(Expr test, Expr slope, Symbol x, Facts inside)
    {
        if (Terms.Linear(test, x) is not null)
            return true;

        // At a pole the test can turn again, whatever its slope.
        var poles = test.Nodes(node => node.DependsOn(x)).OfType<Power>().Where(power => !inside.SignOf(power.Exponent).Within(Sign.NonNegative));
        return poles.All(pole => inside.SignOf(pole.Base) is Sign.Positive or Sign.Negative)
            && (inside.SignOf(slope) is Sign.Positive or Sign.Negative or Sign.NonNegative or Sign.NonPositive
                || Isolation.Candidates(test, x, inside) is { Count: 1 });
    }

    /// <summary>Chooses among no split and a split, by the signs that a test which turns at most once has at the two ends.</summary>
    private static Expr Split(Expr test, Symbol x, Expr from, Expr to, Facts facts, Facts inside, Func<Sign, Expr, Expr, Facts, Expr> piece)
    {
        var slope = test.Derivative(x);
        var direction = inside == facts ? Sign.Any : inside.SignOf(slope);
        var (startsPositive, endsPositive) = (IsPositiveAt(from), IsPositiveAt(to));
        return facts.Branch(
            startsPositive,
            there => direction.Within(Sign.NonNegative) ? Whole(Sign.Positive, there) : there.Branch(endsPositive, f => Whole(Sign.Positive, f), f => Parted(Sign.Positive, f)),
            there => direction.Within(Sign.NonPositive) ? Whole(Sign.Negative, there) : there.Branch(endsPositive, f => Parted(Sign.Negative, f), f => Whole(Sign.Negative, f)));

        // A test with no slope may be zero throughout, and then the comparison's own verdict on zero counts.
        Expr Whole(Sign sign, Facts there) => sign == Sign.Negative && Terms.Linear(test, x) is var (a, b)
            ? there.Branch(Junction.And(Comparison.Of(a, Sign.Zero), Comparison.Of(b, Sign.Zero)), f => piece(Sign.Zero, from, to, f), f => piece(sign, from, to, f))
            : piece(sign, from, to, there);

        Expr Parted(Sign first, Facts there)
        {
            var turn = Isolation.Candidates(test, x, inside) is { Count: 1 } single ? single[0]
                : inside == facts ? Loop.Of(LoopKind.Root, test, x, Choice.Min(from, to), Choice.Max(from, to))
                : Loop.Of(LoopKind.Root, test, x, from, to);
            var ordered = inside == facts ? there : there.With(Comparison.Of(turn, Sign.NonNegative, from), Comparison.Of(to, Sign.NonNegative, turn));
            return piece(first, from, turn, ordered) + piece(first.Mirrored(), turn, to, ordered);
        }

        // Far out, a monotone test that has a zero takes the sign that it is heading for.
        Expr IsPositiveAt(Expr end)
        {
            if (!end.IsInfinite)
                return Comparison.Of(test.Substitute(x, end), Sign.Positive);
            var heading = end == Constant.Infinity ? slope : -slope;
            if (Terms.Linear(test, x) is var (a, b))
                return Junction.Or(Comparison.Of(heading.Substitute(x, 0), Sign.Positive), Junction.And(Comparison.Of(b, Sign.Zero), Comparison.Of(a, Sign.Positive)));
            return inside.SignOf(heading) is var sign and (Sign.Positive or Sign.Negative or Sign.NonNegative or Sign.NonPositive)
                ? Truth.Of(sign.HasFlag(Sign.Positive))
                : throw new CalculusException(CalculusFault.UnknownKink, "the assumptions do not tell which way a condition in it turns");
        }
    }
}
