using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Reduces the fractions in an integrand's exponents. A time that is a logarithm over a gap of rates leaves such as
/// e^((a/(a - b) - b/(a - b))*ln(w)), which is w.
/// </summary>
internal static class Exponents
{
    public static Expr Reduce(Expr value) =>
        value.Rewrite(
            (node, reduce) =>
                node.LoopDepth == 0 ? node
                : node.Map(reduce) is var mapped && mapped is Loop { Kind: LoopKind.Integral, Body.HasBranches: false } loop
                    ? OfIntegral(loop)
                : mapped
        );

    // The integrand keeps its domain, since a function that loses one use keeps another. Only removable singularities may go.
    private static Expr OfIntegral(Loop loop)
    {
        var body = loop.Body.Rewrite(
            (node, reduce) =>
                node is Loop ? node
                : node.Map(reduce) is var mapped && mapped is Call { Function: Function.Exp } call && Gaps(call.Argument).Any()
                    ? Tidy.Smallest(call, Call.Exp(Tidy.Quotient(call.Argument, 1)))
                : mapped
        );
        return Partial(loop.Body).Except(body.Nodes()).Any() ? loop : loop.Over(body);

        IEnumerable<Expr> Partial(Expr whole) =>
            whole
                .Nodes()
                .Where(node =>
                    node is Loop or Call { Rules.IsTotal: false } or Power { Exponent: not Number { Value.IsInteger: true } }
                    || (node is Power { Exponent: Number { Value.Sign: < 0 } } && node.DependsOn(loop.Variable))
                );
    }

    private static IEnumerable<Expr> Gaps(Expr value) =>
        value.Nodes(node => node is not Call).Where(node => node is Power { Base: Sum, Exponent: Number { Value.Sign: < 0 } });
}
