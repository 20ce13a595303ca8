using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Counts the real roots of a polynomial in one atom by Sturm's theorem.</summary>
internal static class Sturm
{
    /// <summary>Whether the polynomial is positive on a closed range. A missing end is infinite.</summary>
    public static bool IsPositive(Polynomial value, Expr atom, Rational? from, Rational? to)
    {
        List<Polynomial> chain = [value];
        for (var next = value.SlopeIn(atom); !next.IsZero; next = Remainder(chain[^2], chain[^1], atom).Negated())
            chain.Add(next);
        var (low, high) = (chain.ConvertAll(link => SignAt(link, atom, from, -1)), chain.ConvertAll(link => SignAt(link, atom, to, 1)));
        return low[0] > 0 && high[0] > 0 && Changes(low) == Changes(high);
    }

    // With a divisor that leads with 1, the pseudo-remainder is the true one.
    private static Polynomial Remainder(Polynomial value, Polynomial divisor, Expr atom)
    {
        Work.Spend(divisor.Terms.Sum(term => term.Coefficient.Bits));
        return value.PseudoRemainder(divisor.Times(1 / Lead(divisor, atom), Monomial.One), atom);
    }

    private static Rational Lead(Polynomial value, Expr atom) => value.Terms.MaxBy(term => term.Monomial.ExponentOf(atom)).Coefficient;

    private static int SignAt(Polynomial value, Expr atom, Rational? point, int direction) =>
        point is { } x
            ? value
                .Terms.Aggregate(Rational.Zero, (sum, term) => sum + term.Coefficient * x.Pow(term.Monomial.ExponentOf(atom).AsInt!.Value))
                .Sign
            : Lead(value, atom).Sign * (value.DegreeIn(atom).Numerator.IsEven ? 1 : direction);

    private static int Changes(List<int> signs) =>
        signs.FindAll(sign => sign != 0) is var kept ? kept.Zip(kept.Skip(1)).Count(pair => pair.First != pair.Second) : 0;
}
