namespace ImperfectEpq.Algebra;

/// <summary>Series and limits at a point, from one side or both, with a case for each special value of the other symbols.</summary>
internal static class Series
{
    public const int MaxOrder = 20;

    /// <summary>The sides of a point that the facts allow a variable.</summary>
    public static Sign SidesOf(Symbol x, Expr point, Facts facts) =>
        point.IsInfinite ? facts.SignOf(point).Mirrored()
        : (facts.SignOf(x - point) & Sign.NonZero) is var side and not Sign.None ? side
        : Sign.NonZero;

    /// <summary>The series in x - point up to the given power, with negative powers where there is a pole.</summary>
    public static Derived Expand(Expr value, Symbol x, Expr point, int order, Sign sides, Facts facts) =>
        FromSidesOnce(
            (nameof(Expand), order),
            value,
            x,
            point,
            sides,
            facts,
            (approach, local, step) =>
                Sum.Of(
                    (approach.Coefficients(local, order) ?? throw Growth.Unknown).Select(term => term.Coefficient * step.Pow(term.Power))
                )
        );

    public static Derived Limit(Expr value, Symbol x, Expr point, Sign sides, Facts facts) =>
        FromSidesOnce(
            nameof(Limit),
            value,
            x,
            point,
            sides,
            facts,
            (approach, local, _) =>
                approach.Growth.Limit(local) is { IsInfinite: false } limit
                    ? limit
                    : throw new CalculusException(CalculusFault.NoLimit, "it grows without bound there")
        );

    /// <summary>The limit from one side, or 1 or -1 for an infinite one.</summary>
    public static Derived LimitOrSign(Expr value, Symbol x, Expr point, Sign side, Facts facts) =>
        FromSides(
            value,
            x,
            point,
            side,
            facts,
            (approach, local, _) =>
                approach.Growth.Limit(local) is var limit && !limit.IsInfinite ? limit
                : limit == Constant.Infinity ? 1
                : -1
        );

    /// <summary>The sign, as 1, 0 or -1, that a value has just to one side of a point.</summary>
    public static Derived SignBeside(Expr value, Symbol x, Expr point, Sign side, Facts facts) =>
        FromSides(
            value,
            x,
            point,
            side,
            facts,
            (approach, local, _) =>
                approach.Growth.SignOf(local) is var sign && sign == Sign.Zero ? 0
                : sign == Sign.Positive ? 1
                : -1
        );

    /// <summary>The coefficient of each power of a positive step, lowest first, up to the given power.</summary>
    /// <exception cref="OpenSignException">They depend on a sign that the facts do not tell.</exception>
    public static IReadOnlyList<(int Power, Expr Coefficient)> Coefficients(Expr value, Symbol step, int order, Facts facts)
    {
        var approach = new Approach(Symbol.Fresh([value, step, .. facts.Conditions]), facts.Without(step));
        return approach.Coefficients(approach.Settle(value.Substitute(step, approach.Step)), order) ?? throw Growth.Unknown;
    }

    // The facts are copied, since what they remember of earlier work would change the steps that this takes.
    private static Derived FromSidesOnce(
        object nameOfRule,
        Expr value,
        Symbol x,
        Expr point,
        Sign sides,
        Facts facts,
        Func<Approach, Expr, Expr, Expr> rule
    ) =>
        SharedWork.Once(
            [nameOfRule, value, x, point, sides, .. facts.Conditions, .. facts.Whole],
            () => FromSides(value, x, point, sides, facts.With(), rule)
        );

    /// <summary>A side on which the function has no value does not count. The others must agree.</summary>
    private static Derived FromSides(Expr value, Symbol x, Expr point, Sign sides, Facts facts, Func<Approach, Expr, Expr, Expr> rule)
    {
        // The point may use the variable's present value, which is not the one that moves.
        var h = Symbol.Fresh([value, x, point, .. facts.Conditions]);
        int[] directions = sides == Sign.NonZero ? [1, -1] : [sides == Sign.Positive ? 1 : -1];
        var locals = directions.Select(direction => value.Substitute(x, point.IsInfinite ? -direction / h : point + direction * h));
        return CaseSplit.Apply(
            [.. locals],
            facts,
            (values, known) =>
            {
                var approach = new Approach(h, known);
                var results = values
                    .Select(approach.Settle)
                    .Zip(directions, (local, direction) => (local, Step: point.IsInfinite ? -direction / x : direction * (x - point)))
                    .Select(side => (side.local, side.Step, Domain: approach.DomainOf(side.local)))
                    .Where(side => side.Domain != Truth.False)
                    .Select(side => new Domain(known).Restrict(rule(approach, side.local, side.Step), side.Domain))
                    .ToList();
                return results.Count == 0 ? Constant.Undefined
                    : results.Count == 1 || known.AskZero(results[0] - results[1]) ? results[0]
                    : throw new CalculusException(
                        CalculusFault.NoLimit,
                        "a condition in it changes there, and the assumptions allow both sides"
                    );
            }
        );
    }
}
