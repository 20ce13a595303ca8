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
        var terms = Coefficients(WithoutLogarithms(value, x, point, facts), x, point, 0, facts);
        var zero = new ZeroTest(facts.Without(x));
        return terms.All(term => term.Power == 0 || zero.IsZero(term.Coefficient))
            ? Sum.Of(terms.Where(term => term.Power == 0).Select(term => term.Coefficient))
            : throw new CalculusException(CalculusFault.NoLimit, "it grows without bound there");
    }

    /// <summary>The coefficient of each power of x - point (of 1/x at infinity), lowest first, up to the given power.</summary>
    public static IReadOnlyList<(int Power, Expr Coefficient)> Coefficients(Expr value, Symbol x, Expr point, int order, Facts facts)
    {
        // From below, the step is -h: so h is positive unless both sides are allowed.
        var (_, side) = Step(x, point, facts);
        var direction = side == Sign.Negative ? -1 : 1;
        var h = Symbol.Fresh([value, x, point, .. facts.Conditions]);
        var near = facts.Without(x).With(Comparison.Of(h, side == Sign.NonZero ? side : Sign.Positive));
        var local = new SmallStep(h, near).Settle(value.Substitute(x, point.IsInfinite ? direction / h : point + direction * h));

        var form = new LaurentForm(h, near).Of(local);
        var terms = new List<(int, Expr)>();
        var derivative = form.Regular;
        for (var k = 0; form.Order + k <= order; k++)
        {
            derivative = k == 0 ? derivative : derivative.Derivative(h);
            terms.Add((form.Order + k, Power.Of(direction, form.Order + k) * AtZero(derivative, h, near) / Combinatorics.Factorial(k)));
        }

        // The regular factor must be finite even when no term of it is asked for: h*exp(1/h) has no limit.
        if (terms.Count == 0)
            AtZero(form.Regular, h, near);
        return terms;
    }

    // h*ln(h)^k tends to 0, so a power of ln(h) drops out when its coefficient vanishes with h.
    private static Expr WithoutLogarithms(Expr value, Symbol x, Expr point, Facts facts)
    {
        if (!(point.IsZero || point == Constant.Infinity) || !value.Nodes().Contains(Call.Ln(x)))
            return value;
        var log = Symbol.Fresh([value, x, .. facts.Conditions]);
        var powers = Terms.Polynomial(value.Rewrite((node, name) => node == Call.Ln(x) ? log : node.Map(name)), log);
        var zero = new ZeroTest(facts.Without(x));
        return
            powers is not null
            && powers.Skip(1).All(part => Coefficients(part, x, point, 0, facts).All(term => zero.IsZero(term.Coefficient)))
            ? powers[0]
            : value;
    }

    private static (Expr Step, Sign Side) Step(Symbol x, Expr point, Facts facts) =>
        point.IsInfinite
            ? (1 / x, facts.SignOf(point))
            : (x - point, (facts.SignOf(x - point) & Sign.NonZero) is var side and not Sign.None ? side : Sign.NonZero);

    // Roots and integrals often have closed forms once the variable is gone.
    private static Expr AtZero(Expr value, Symbol h, Facts near)
    {
        var facts = near.Without(h);
        var result = value
            .Substitute(h, 0)
            .Rewrite(
                (node, redo) =>
                    node.LoopDepth == 0
                        ? node
                        : node.Map(redo) switch
                        {
                            Loop { Kind: LoopKind.Root } root => Equations.Solve(
                                root.Body,
                                root.Variable,
                                new(root.From, false, root.To, false),
                                facts
                            ),
                            Loop { Kind: LoopKind.Integral } loop => Integration.Integrate(
                                loop.Body,
                                loop.Variable,
                                loop.From,
                                loop.To,
                                facts
                            ),
                            var other => other,
                        }
            );
        return result.IsUndefined ? throw new CalculusException(CalculusFault.NoLimit, "it has no power series there") : result;
    }
}
