using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Multiplies out the coefficient of a normal probability where its highest power cancels. An integral is measured from its kink, so in
/// E[min(X, x)^2] the coefficient m^2 comes as (x - m)^2 - 2*x*(x - m) + x^2, which is all rounding for a large x.
/// </summary>
internal static class NormalCoefficients
{
    /// <summary>The same sum with those coefficients simplified, or null if it has none.</summary>
    public static Expr? Simplify(Expr sum)
    {
        var expansion = new Expansion(call => call.Function == Function.NormalCdf);
        if (!expansion.HoldsCall(sum))
            return null;
        var terms = expansion
            .ByCall(sum)
            .GroupBy(part => part.Call ?? Expr.One, part => part.Coefficient)
            .Select(same => (Probability: same.Key, Coefficient: Sum.Of(same)))
            .Select(term => (term.Probability, term.Coefficient, Lowered: term.Probability is Call ? Lowered(term.Coefficient) : null))
            .ToList();
        return terms.Exists(term => term.Lowered is not null)
            ? Choice.Guard(expansion.Domain, Sum.Of(terms.Select(term => (term.Lowered ?? term.Coefficient) * term.Probability)))
            : null;

        Expr? Lowered(Expr coefficient)
        {
            var expanded = Sum.Of(expansion.Monomials(coefficient, opensPowers: true));
            return coefficient.Symbols.Any(x => Degree(coefficient, x) > Math.Max(Degree(expanded, x), 0)) ? expanded : null;
        }
    }

    private static int Degree(Expr value, Symbol x) =>
        value switch
        {
            Sum => value.Operands.Max(term => Degree(term, x)),
            Product => value.Operands.Sum(factor => Degree(factor, x)),
            Power { Exponent: Number { Value.AsInt: { } n } } power => n * Degree(power.Base, x),
            _ => value == x ? 1 : 0,
        };
}
