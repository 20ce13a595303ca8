namespace ImperfectEpq.Algebra;

/// <summary>Products over from, from + 1, ... up to a bound.</summary>
internal static class Multiplication
{
    private const int MaxWrittenOut = 16;

    /// <summary>The product, which is 1 when it has no factors. The facts say nothing of the index.</summary>
    public static Expr Of(Expr body, Symbol index, Expr from, Expr to, Facts facts)
    {
        var domain = new Domain(facts);
        if (to - from is Number { Value: var span } && span < MaxWrittenOut)
        {
            // A factor of zero must not cancel one that has no value.
            var indices = Enumerable.Range(0, span.Sign < 0 ? 0 : (int)span.Floor() + 1).Select(i => from + i).ToList();
            var needs = indices.Select(i => Junction.And(domain.Of(body).Substitute(index, i), domain.Of(body.Substitute(index, i))));
            return domain.Restrict(Product.Of(indices.Select(i => body.Substitute(index, i))), Junction.And(needs));
        }

        var count = to - from + 1;
        var factors = Product.FactorsOf(body).ToLookup(factor => factor.DependsOn(index));
        var exponents = factors[true].Select(factor => ExponentOf(factor, index, facts)).ToList();
        if (!facts.IsWhole(count) || exponents.Contains(null))
            return Loop.Of(LoopKind.Product, body, index, from, to);

        // The product of c*e^g is c^n * e^(sum of g).
        var exponent = Summation.Of(Sum.Of(exponents.OfType<Expr>()), index, from, to, facts);
        return facts.Branch(Comparison.Of(count, Sign.Positive), _ => Product.Of(factors[false]).Pow(count) * Call.Exp(exponent), _ => 1);
    }

    private static Expr? ExponentOf(Expr factor, Symbol index, Facts facts) =>
        factor switch
        {
            Call { Function: Function.Exp } call => call.Argument,
            Power power when !power.Base.DependsOn(index) && facts.SignOf(power.Base) == Sign.Positive => power.Exponent
                * Call.Ln(power.Base),
            _ => null,
        };
}
