using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Divides out the linear divisors that cancel inside an integral, as in (e^(t - x) - 1)/(t - x). Beside such a point the integrand's
/// derivatives would be nothing but rounding.
/// </summary>
internal static class RemovablePoints
{
    public static Expr Remove(Expr value, Facts facts) =>
        value.Rewrite(
            (node, remove) =>
                node.LoopDepth == 0 ? node
                : node.Map(remove) is var mapped && mapped is Loop { Kind: LoopKind.Integral, Body.LoopDepth: 0 } loop
                    ? loop.Over(Divisors(loop).Aggregate(loop.Body, (body, divisor) => Without(divisor, body, loop.Variable, facts)))
                : mapped
        );

    private static IEnumerable<Expr> Divisors(Loop loop) =>
        loop
            .Body.Nodes(node => node.DependsOn(loop.Variable))
            .OfType<Power>()
            .Where(power => power is { Base: Sum, Exponent: Number { Value: { IsInteger: true, Sign: < 0 } } })
            .Select(power => power.Base)
            .Distinct();

    private static Expr Without(Expr divisor, Expr body, Symbol x, Facts facts)
    {
        if (Terms.Linear(divisor, x) is not var (offset, slope) || !facts.SignOf(slope).Within(Sign.NonZero))
            return body;
        var gap = Symbol.Fresh([body, x, .. facts.Conditions]);
        var shifted = body.Rewrite(
            (node, shift) =>
                node == divisor ? gap
                : node == x ? (gap - offset) / slope
                : node.Map(shift)
        );
        var regular = new LaurentForm(gap, facts).Regularise(shifted);
        return regular.LoopDepth == 0 && !DividesBy(regular, gap) ? regular.Substitute(gap, divisor) : body;
    }

    private static bool DividesBy(Expr value, Symbol gap) =>
        value.Nodes().Any(node => node is Power { Exponent: Number { Value.Sign: < 0 } } power && power.Base == gap);
}
