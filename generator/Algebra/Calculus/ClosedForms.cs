namespace ImperfectEpq.Algebra;

internal static class ClosedForms
{
    /// <summary>Tries again for closed forms of the integrals, sums and roots in a value, after something was put into them.</summary>
    public static Expr Redo(Expr value, Facts facts) => Rewriter.Memoize<Expr>((node, redo) => Redo(node, redo, facts))(value);

    // A loop's variable may be one that the facts speak of outside it, so the facts that could be about any are left behind.
    private static Expr Redo(Expr node, Func<Expr, Expr> redo, Facts facts)
    {
        if (node.LoopDepth == 0)
            return node;
        if (node is not Loop loop)
            return node.Map(redo);
        var (x, inside) = (loop.Variable, facts.Without(loop.Variable));
        var (body, from, to) = (Redo(loop.Body, inside), redo(loop.From), redo(loop.To));
        return body.IsUndefined || from.IsUndefined || to.IsUndefined ? Constant.Undefined
            : loop.Kind == LoopKind.Root ? Equations.Solve(body, x, new(from, false, to, false), inside)
            : loop.Kind == LoopKind.Integral ? Integration.Integrate(body, x, from, to, inside)
            : loop.Kind == LoopKind.Sum && !to.IsInfinite && Terms.Polynomial(body, x) is not null ? Summation.Of(body, x, from, to, inside)
            : loop.Kind == LoopKind.Product && !body.DependsOn(x) ? Multiplication.Of(body, x, from, to, inside)
            : Loop.Of(loop.Kind, body, x, from, to);
    }
}
