namespace ImperfectEpq.Algebra;

/// <summary>
/// Finds exponentials that outgrow a density, and so leave no mean. They may do that far beyond the place where quadrature sees the
/// integrand vanish, as e^(x/1000) does under a Weibull law with the shape 0.9.
/// </summary>
internal static class Outgrowing
{
    /// <summary>A condition that every value with a mean meets, under a density that falls as exp(-(x/scale)^power).</summary>
    public static Expr MayConverge(Expr value, Symbol x, Expr power, Expr scale, Facts facts) =>
        Junction.And(
            from term in Terms.Of(value, x).All
            let growth = Growth(term.Basis, x, facts)
            where growth is not null
            select Junction.Or(
                Comparison.Of(term.Coefficient, Sign.Zero),
                Comparison.Of(growth.Value.Rate, Sign.NonPositive),
                Comparison.Of(growth.Value.Power, Sign.Negative, power),
                Junction.And(
                    Comparison.Of(growth.Value.Power, Sign.Zero, power),
                    Comparison.Of(growth.Value.Rate * scale.Pow(power), Sign.NonPositive, 1)
                )
            )
        );

    /// <summary>The r and s for which a basis is at least e^(r*x^s) over a power of x, if that is plain.</summary>
    private static (Expr Rate, Expr Power)? Growth(Expr basis, Symbol x, Facts facts)
    {
        var factors = Product.FactorsOf(basis).ToLookup(factor => ExponentOf(factor, x) is not null);
        var exponent = Sum.Of(factors[true].Select(factor => ExponentOf(factor, x)).OfType<Expr>());
        return
            Terms.Of(exponent, x).All.Where(term => term.Basis != Expr.One).ToList() is [var only]
            && Power.Split(only.Basis) is var (@base, power)
            && @base == x
            && !power.DependsOn(x)
            && factors[false].All(new SlowGrowth(x, facts).HasBoundedReciprocal)
            ? (only.Coefficient, power)
            : null;
    }

    private static Expr? ExponentOf(Expr factor, Symbol x) =>
        factor switch
        {
            Call { Function: Function.Exp } call => call.Argument,
            Power power when !power.Base.DependsOn(x) => power.Exponent * Call.Ln(power.Base),
            _ => null,
        };
}
