using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// The careful form of a sum of normal probabilities. Each monomial multiplies a mixture, such as 1 - normcdf(a) or
/// normcdf(b) - normcdf(a), and a mixture whose terms differ in sign is computed from the tails.
/// </summary>
internal static class NormalTails
{
    // Up to here 1 - normcdf(x) loses under two digits.
    private const int LargestDeviate = 2;

    public static Forms? Of(Expr sum)
    {
        var expansion = new Expansion(call => call.Function == Function.NormalCdf);
        if (!expansion.HoldsCall(sum))
            return null;
        var parts = sum.Operands.ToDictionary(term => term, term => expansion.ByCall(term).SelectMany(MultipliedOut).ToList());
        var involved = expansion.Involved(parts.ToDictionary(term => term.Key, term => term.Value.ConvertAll(part => part.Monomial)));
        var mixtures = involved
            .SelectMany(term => parts[term])
            .GroupBy(part => Expansion.Shape(part.Monomial), part => CoefficientOf(part.Monomial) * part.Probability)
            .Select(same => (Monomial: same.Key, Mixture: Sum.Of(same)))
            .Where(term => !term.Mixture.IsZero)
            .Select(term => (term.Monomial, term.Mixture, Lead: CoefficientOf(Sum.TermsOf(term.Mixture)[0])))
            .GroupBy(term => term.Mixture / term.Lead, term => term.Lead * term.Monomial)
            .ToList();
        var calls = mixtures.Select(same => same.Key).Where(Cancels).SelectMany(Expansion.Bare<Call>).ToList();
        if (calls.Count == 0)
            return null;
        return new(
            Junction.And(calls.Select(cdf => Comparison.Of(cdf.Argument, Sign.Negative, LargestDeviate))),
            Sum.Of(involved),
            apply => Choice.Guard(expansion.Domain, Sum.Of(mixtures.Select(same => apply(Sum.Of(same)) * InTails(same.Key))))
        );

        IEnumerable<(Expr Monomial, Expr Probability)> MultipliedOut((Expr Coefficient, Call? Call) part) =>
            expansion.Monomials(part.Coefficient).Select(monomial => (monomial, part.Call ?? Expr.One));
    }

    private static Rational CoefficientOf(Expr term) => Product.Split(term).Coefficient;

    private static bool Cancels(Expr mixture) => Sum.TermsOf(mixture).Any(term => CoefficientOf(term).Sign < 0);

    // The whole numbers are added first. Where they cancel they are left out, so that the rest can be scaled.
    private static Expr InTails(Expr mixture)
    {
        if (!Cancels(mixture))
            return mixture;
        var bulk = Replacing(x => Safeguard.Pick(Comparison.Of(x, Sign.Positive), 1, 0), 1);
        var tails = Replacing(x => Safeguard.Pick(Comparison.Of(x, Sign.Positive), -Call.NormalCdf(-x), Call.NormalCdf(x)), 0);
        return Safeguard.Pick(Comparison.Of(bulk, Sign.Zero), tails, bulk + tails);

        Expr Replacing(Func<Expr, Expr> ofArgument, Expr ofOne) =>
            Sum.Of(
                Sum.TermsOf(mixture)
                    .Select(term => CoefficientOf(term) * (Expansion.Shape(term) is Call cdf ? ofArgument(cdf.Argument) : ofOne))
            );
    }
}
