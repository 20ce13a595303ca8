using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Writes the term of a sum as multiples of bases, where only the bases depend on the member. The sum is then the same multiples of
/// the bases' sums, for a set of any size.
/// </summary>
/// <param name="ofMember">Whether a value depends on the member.</param>
/// <param name="facts">What is known of any member.</param>
internal sealed class Separation(Func<Expr, bool> ofMember, Facts facts)
{
    /// <summary>A product or a power is multiplied out only while that gives no more terms than this.</summary>
    private const int MostTerms = 64;

    public List<(Expr Multiple, Expr Basis)> Of(Expr term)
    {
        Work.Spend();
        List<(Expr Multiple, Expr Basis)>? terms = term switch
        {
            _ when !ofMember(term) => [(term, 1)],
            Sum => [.. term.Operands.SelectMany(Of)],
            Product => Times(term.Operands),
            Power { Base: Sum, Exponent: Number { Value.AsInt: > 1 and <= 4 and var count } } power => Times(
                Enumerable.Repeat(power.Base, count)
            ),

            // (a*b)^n is a^n*b^n when a is positive.
            Power { Base: Product product } power
                when !ofMember(power.Exponent)
                    && product.Operands.ToLookup(own => !ofMember(own) && facts.SignOf(own) == Sign.Positive) is var parts =>
            [
                (Product.Of(parts[true]).Pow(power.Exponent), Product.Of(parts[false]).Pow(power.Exponent)),
            ],
            Choice { Else.IsZero: true } choice => Of(choice.Then)
                .ConvertAll(own => (own.Multiple, Choice.Of(choice.Condition, own.Basis, 0))),
            _ => null,
        };
        return [.. (terms ?? [(1, term)]).GroupBy(own => own.Basis, (basis, same) => (Sum.Of(same.Select(own => own.Multiple)), basis))];
    }

    private List<(Expr Multiple, Expr Basis)>? Times(IEnumerable<Expr> factors)
    {
        List<(Expr Multiple, Expr Basis)> product = [(1, 1)];
        foreach (var terms in factors.Select(Of))
        {
            if (product.Count * terms.Count > MostTerms)
                return null;
            product = [.. product.SelectMany(_ => terms, (a, b) => (a.Multiple * b.Multiple, a.Basis * b.Basis))];
        }

        return product;
    }
}
