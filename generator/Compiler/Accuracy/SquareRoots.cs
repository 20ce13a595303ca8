using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>The careful form of sqrt(w^2 + r) - w, as in Scarf's bound on a shortage: r/(sqrt(w^2 + r) + w).</summary>
internal static class SquareRoots
{
    public static Forms? Of(Expr sum) =>
        (
            from term in sum.Operands
            from root in Product.FactorsOf(term).OfType<Power>()
            where root is { Base: Sum, Exponent: Number n } && n.Value == Rational.Half
            let factor = Product.Of(Product.FactorsOf(term).Where(other => other != root))
            from bulk in Bulks(sum, factor, root)
            where bulk.Terms.All(sum.Operands.Contains)
            from square in new[] { bulk.W.Pow(2), (-bulk.W).Pow(2) }
            where root.Base.Operands.Contains(square)
            select new Forms(
                Junction.Or(Comparison.Of(bulk.W, Sign.NonPositive), Comparison.Of(root * (1 - Forms.SmallShare), Sign.Positive, bulk.W)),
                term + Sum.Of(bulk.Terms),
                apply => apply(factor * (root.Base - square)) / (apply(root) + apply(bulk.W))
            )
        ).FirstOrDefault();

    /// <summary>What w may be, and the terms that -factor*w then makes: one, or several where it is multiplied out.</summary>
    private static IEnumerable<(Expr W, Expr[] Terms)> Bulks(Expr sum, Expr factor, Power root)
    {
        foreach (var term in sum.Operands)
            yield return (-term / factor, [term]);
        foreach (var w in root.Base.Operands.OfType<Power>().SelectMany(square => new[] { square.Base, -square.Base }))
            yield return (w, [.. Sum.TermsOf(w).Select(term => -factor * term)]);
    }
}
