namespace ImperfectEpq.Algebra;

/// <summary>
/// An ODE's solution e^-G(x) * (y0 + integral of f*e^G) has the sign and the roots of its second factor, which is plainly monotone
/// when f keeps its sign. The solution itself does not show that.
/// </summary>
internal static class IntegratingFactor
{
    /// <summary>A positive multiple of the value that leaves x out of its integrand, or else the value. They agree at the anchor.</summary>
    public static Expr Remove(Expr value, Symbol x, Expr anchor)
    {
        var terms = Terms.Of(value, x).All.ToList();
        var integrals = terms.Select(term => term.Basis).OfType<Loop>().Where(loop => loop.Kind == LoopKind.Integral);
        if (integrals.Select(loop => ExponentIn(loop, x)).FirstOrDefault(exponent => !exponent.IsZero) is not { } exponent)
            return value;
        var level = anchor.IsInfinite || exponent.Substitute(x, anchor).IsUndefined ? 0 : exponent.Substitute(x, anchor);
        return Sum.Of(terms.Select(term => term.Coefficient * Scaled(term.Basis)));

        Expr Scaled(Expr basis) =>
            basis is Loop { Kind: LoopKind.Integral } loop && !(level - exponent).DependsOn(loop.Variable)
                ? loop.OverFactored(Merged(loop.Body, loop.Variable))
                : Merged(basis, x);

        // Multiplying the exponent out is what lets its terms cancel.
        Expr Merged(Expr product, Symbol variable) =>
            Product.Of(
                Product
                    .FactorsOf(product * Call.Exp(level - exponent))
                    .Select(factor =>
                        factor is Call { Function: Function.Exp } call
                            ? Call.Exp(Terms.Of(Terms.Of(call.Argument, variable).ToExpr(), x).ToExpr())
                            : factor
                    )
            );
    }

    /// <summary>The part of the integrand's exponent that varies with x and not with the running variable.</summary>
    private static Expr ExponentIn(Loop loop, Symbol x) =>
        Sum.Of(
            from call in Product.FactorsOf(loop.Body).OfType<Call>()
            where call.Function == Function.Exp
            from term in Terms.Of(call.Argument, x).All
            where term.Basis != Expr.One && !(term.Basis * term.Coefficient).DependsOn(loop.Variable)
            select term.Basis * term.Coefficient
        );
}
