using ImperfectEpq.Algebra;

namespace ImperfectEpq.Reporting;

/// <summary>Brackets a polynomial as a person would: common factors out, and terms grouped by the name that most of them share.</summary>
/// <param name="hints">Sums that may well be factors.</param>
internal sealed class Grouping(IReadOnlyList<Polynomial> hints)
{
    // Trying several names at each level is exponential, so long polynomials get only the likeliest.
    private const int FewTerms = 14;
    private const int NamesTried = 3;

    private readonly Dictionary<Polynomial, Expr> _known = [];

    /// <summary>A sum of products as a polynomial in its factors, whatever those are.</summary>
    public static Polynomial Read(Expr sum) =>
        Polynomial.Of(
            Sum.TermsOf(sum)
                .Select(Product.Split)
                .Select(term =>
                    (
                        term.Coefficient,
                        Product
                            .FactorsOf(term.Factors)
                            .Where(factor => factor != Expr.One)
                            .Aggregate(Monomial.One, (product, factor) =>
                                product
                                * (factor is Power { Exponent: Number n } power ? Monomial.Of(power.Base, n.Value) : Monomial.Of(factor, 1))
                            )
                    )
                )
        );

    public Expr Of(Polynomial value) =>
        value.Count <= 1 ? value.ToExpr()
        : _known.TryGetValue(value, out var known) ? known
        : _known[value] = Shapes.Shortest(Forms(value));

    private IEnumerable<Expr> Forms(Polynomial value)
    {
        var (number, monomial, primitive) = value.SplitContent();
        if (!monomial.IsOne)
        {
            yield return Product.Of([number, monomial.ToExpr(), Of(primitive)]);

            // Only a denominator that some terms lack may be better left where it is.
            var common = monomial
                .Powers.Where(power => value.Terms.All(term => term.Monomial.ExponentOf(power.Atom).Sign == power.Exponent.Sign))
                .Select(power =>
                    (power.Atom, Exponent: value.Terms.Select(term => term.Monomial.ExponentOf(power.Atom)).MinBy(n => n.Abs()))
                )
                .Aggregate(Monomial.One, (product, power) => product * Monomial.Of(power.Atom, power.Exponent));
            if (!common.IsOne)
            {
                yield return common.ToExpr() * Of(value.Times(1, common.Pow(-1)));
                yield break;
            }
        }

        var splits = Splits(value).Take(value.Count <= FewTerms ? NamesTried : 1).ToList();
        var divisors = splits
            .SelectMany(split => new[] { split.With, split.Without })
            .Select(part => part.SplitContent().Primitive)
            .Concat(hints);
        foreach (var divisor in monomial.IsOne ? divisors.Where(divisor => divisor.Count > 1 && divisor.Count < value.Count) : [])
        {
            if (value.DivideExactly(divisor) is not { } quotient)
                continue;
            yield return Of(divisor) * Of(quotient);
            break;
        }

        foreach (var (with, without) in splits)
            yield return Merge(Of(with) + Of(without));
        yield return value.ToExpr();
    }

    private static IEnumerable<(Polynomial With, Polynomial Without)> Splits(Polynomial value) =>
        from term in value.Terms
        from power in term.Monomial.Powers
        group term by (power.Atom, power.Exponent.Sign) into sharing
        where sharing.Count() > 1 && sharing.Count() < value.Count
        orderby sharing.Count() * sharing.Key.Atom.Length() descending, sharing.Key.Atom.Hash, sharing.Key.Sign
        let with = Polynomial.Of(sharing)
        select (with, value - with);

    // x*(a + b) + y*(a + b) = (x + y)*(a + b)
    private static Expr Merge(Expr sum)
    {
        var terms = Sum.TermsOf(sum);
        foreach (var bracket in terms.SelectMany(Product.FactorsOf).OfType<Sum>())
        {
            var sharing = terms
                .Where(term => Product.FactorsOf(term).OfType<Sum>().Any(other => other.RatioTo(bracket) is not null))
                .ToList();
            if (sharing.Count > 1)
                return Shapes.Shortest(sum, sum - Sum.Of(sharing) + bracket * Sum.Of(sharing.Select(term => term / bracket)));
        }

        return sum;
    }
}
