namespace ImperfectEpq.Algebra;

/// <summary>Series and limits at a point, from the side that the facts allow.</summary>
internal static class Series
{
    public const int MaxOrder = 20;

    /// <summary>The series in x - point up to the given power, with negative powers where there is a pole.</summary>
    public static Expr Expand(Expr value, Symbol x, Expr point, int order, Facts facts)
    {
        var (step, _) = Step(x, point, facts);
        return Sum.Of(Coefficients(value, x, point, order, facts).Select(term => term.Coefficient * step.Pow(term.Power)));
    }

    public static Expr Limit(Expr value, Symbol x, Expr point, Facts facts)
    {
        var terms = Coefficients(value, x, point, 0, facts);
        var zero = new ZeroTest(facts.Without(x));
        return terms.All(term => term.Power == 0 || zero.IsZero(term.Coefficient))
            ? Sum.Of(terms.Where(term => term.Power == 0).Select(term => term.Coefficient))
            : throw new CalculusException(CalculusFault.NoLimit, "it grows without bound there");
    }

    /// <summary>The coefficient of each power of x - point (of 1/x at infinity), lowest first, up to the given power.</summary>
    public static IReadOnlyList<(int Power, Expr Coefficient)> Coefficients(Expr value, Symbol x, Expr point, int order, Facts facts)
    {
        var (_, side) = Step(x, point, facts);
        var h = Symbol.Fresh([value, x, point, .. facts.Conditions]);
        var near = facts.Without(x).With(Comparison.Of(h, side));
        var local = Settled(value.Substitute(x, point.IsInfinite ? 1 / h : point + h), h, side, near);

        var form = new LaurentForm(h, near).Of(local);
        var terms = new List<(int, Expr)>();
        var derivative = form.Regular;
        for (var k = 0; form.Order + k <= order; k++)
        {
            derivative = k == 0 ? derivative : derivative.Derivative(h);
            terms.Add((form.Order + k, AtZero(derivative, h, near) / Combinatorics.Factorial(k)));
        }

        // The regular factor must be finite even when no term of it is asked for: h*exp(1/h) has no limit.
        if (terms.Count == 0)
            AtZero(form.Regular, h, near);
        return terms;
    }

    private static (Expr Step, Sign Side) Step(Symbol x, Expr point, Facts facts) => point.IsInfinite
        ? (1 / x, facts.SignOf(point))
        : (x - point, (facts.SignOf(x - point) & Sign.NonZero) is var side and not Sign.None ? side : Sign.NonZero);

    /// <summary>Decides the conditions for small h, each by the first term of its series that is not zero.</summary>
    private static Expr Settled(Expr value, Symbol h, Sign side, Facts near) => value.Rewrite((node, settle) => node.DependsOn(h) ? node.Map(settle) switch
    {
        Comparison comparison when comparison.DependsOn(h) && comparison.Symbols.All(value.DependsOn) => Leading(comparison, h, side, near),

        // (h^n * g)^(1/2) = |h|^(n/2) * g^(1/2), and 1/h overwhelms every power in e^(-1/h).
        Power { Exponent: Number { Value.IsInteger: false } n } power when side == Sign.Positive && new LaurentForm(h, near).Of(power.Base) is { Order: not 0 } form =>
            h.Pow(form.Order * n.Value) * form.Regular.Pow(n),
        Call { Function: Function.Exp } call when side == Sign.Positive && new LaurentForm(h, near).Of(call.Argument) is { Order: < 0 } form
            && near.SignOf(form.Regular.Substitute(h, 0)) == Sign.Negative => Expr.Zero,
        Call { IsTail: true } tail when new LaurentForm(h, near).Of(tail.Argument).Order < 0 => settle(tail.Written()),
        var other => other,
    } : node);

    private static Expr Leading(Comparison comparison, Symbol h, Sign side, Facts near)
    {
        const int termsTried = 3;
        var zero = new ZeroTest(near);
        var (power, coefficient) = Coefficients(comparison.Value, h, 0, termsTried, near).FirstOrDefault(term => !zero.IsZero(term.Coefficient));
        if (coefficient is null || (power % 2 != 0 && side == Sign.NonZero && comparison.Signs is not (Sign.Zero or Sign.NonZero)))
            throw new CalculusException(CalculusFault.NoLimit, "a condition in it changes there, and the assumptions allow both sides");
        return near.Decide(Comparison.Of(power % 2 != 0 && side == Sign.Negative ? -coefficient : coefficient, comparison.Signs));
    }

    // Roots and integrals often have closed forms once the variable is gone.
    private static Expr AtZero(Expr value, Symbol h, Facts near)
    {
        var facts = near.Without(h);
        var result = value.Substitute(h, 0).Rewrite((node, redo) => node.LoopDepth == 0 ? node : node.Map(redo) switch
        {
            Loop { Kind: LoopKind.Root } root => Equations.Solve(root.Body, root.Variable, new(root.From, false, root.To, false), facts),
            Loop { Kind: LoopKind.Integral } loop => Integration.Integrate(loop.Body, loop.Variable, loop.From, loop.To, facts),
            var other => other,
        });
        return result.IsUndefined ? throw new CalculusException(CalculusFault.NoLimit, "it has no power series there") : result;
    }
}
