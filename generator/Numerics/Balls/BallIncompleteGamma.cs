using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>The gamma density and its integrals on balls, for a shape a.</summary>
internal static class BallIncompleteGamma
{
    private const int MostTerms = 100_000;

    // More bits than this are not spent on taking a far upper tail from 1.
    private const int MostLostBits = 4000;

    public static Ball Density(Ball a, Ball x) =>
        Outside(a, x)
        ?? (
            !x.IsFinite ? 0
            : x.IsZero ? BallMaths.Pow(x, a - 1)
            : Weight(a, x) / x
        );

    /// <summary>The lower tail for the order 0, and its derivatives in a.</summary>
    public static Ball Lower(int order, Ball a, Ball x)
    {
        if (Outside(a, x) is { } none)
            return none;
        if (!x.IsFinite || x.IsZero)
            return order == 0 && !x.IsZero ? 1 : 0;
        return order == 0 && FarUpper(a, x) is { } upper ? 1 - upper : BySeries(order, a, x, cancels: order > 0);
    }

    public static Ball Upper(Ball a, Ball x) =>
        Outside(a, x)
        ?? (
            !x.IsFinite ? 0
            : x.IsZero ? 1
            : FarUpper(a, x) ?? (1 - BySeries(0, a, x, cancels: true)).WithPrecision(Math.Max(a.Precision, x.Precision))
        );

    private static Ball? Outside(Ball a, Ball x) =>
        a.IsUndefined || x.IsUndefined ? Ball.Undefined
        : a.Kind == BallKind.Infinite ? Ball.Unknown
        : BallMaths.Outside(a, closed: false) ?? BallMaths.Outside(x, closed: true);

    /// <summary>x^a e^-x/gamma(a).</summary>
    private static Ball Weight(Ball a, Ball x)
    {
        var precision = Math.Max(a.Precision, x.Precision) + (int)Math.Clamp(a.SizeBits, 0, 64) + BallMaths.GuardBits;
        return BallMaths.Exp(a * BallMaths.Log(x.WithPrecision(precision)) - x - BallGamma.Log(a.WithPrecision(precision)));
    }

    // By parts, the tail is the density times 1 + (a - 1)/x + (a - 1)(a - 2)/x^2 + ..., with a remainder below x/(x - a) last terms.
    private static Ball? FarUpper(Ball a, Ball x)
    {
        if ((x - a).Sign is not > 0)
            return null;
        var sum = Ball.FromRational(1, Math.Max(a.Precision, x.Precision));
        var term = sum;
        for (var j = 1; j < MostTerms && (x + a - j).Sign > 0; j++)
        {
            Work.Spend();
            term = term * (a - j) / x;
            if (term.SizeBits < -sum.Precision)
                return Weight(a, x) / x * sum.Widen(term * x / (x - a));
            sum += term;
        }

        return null;
    }

    /// <summary>
    /// The sum of x^(a + n) e^-x/gamma(a + n + 1), each term with its Taylor coefficients in a. Once the factor x/(a + n - 1) is below 1,
    /// it bounds how the sum of their sizes shrinks from each term to the next.
    /// </summary>
    private static Ball BySeries(int order, Ball a, Ball x, bool cancels)
    {
        var lost = cancels && (x - a).Sign > 0 ? Math.Max(-Weight(a, x).SizeBits, 0) : 0;
        if (lost > MostLostBits || (x - a - MostTerms).Sign > 0)
            return Ball.Unknown;
        var precision = Math.Max(a.Precision, x.Precision) + (int)lost + BallMaths.GuardBits;
        (a, x) = (a.WithPrecision(precision), x.WithPrecision(precision));

        var term = FirstTerm(order, a, x);
        var (sum, largest) = (term[order], long.MinValue);
        for (var n = 1; n < MostTerms && sum.IsFinite; n++)
        {
            Work.Spend(1 + order);
            for (var k = 0; k <= order; k++)
                term[k] = (term[k] * x - (k > 0 ? term[k - 1] : 0)) / (a + n);
            sum += term[order];
            var size = term.Aggregate((Ball)0, (total, own) => total + own.Abs());
            largest = Math.Max(largest, size.SizeBits);
            if (size.SizeBits < Math.Max(Math.Max(largest, sum.SizeBits) - precision, -(1L << 38)) && (a + n - x).Sign > 0)
                return sum.Widen(size * x / (a + n - x)) * Ball.FromRational(Combinatorics.Factorial(order), precision);
        }

        return Ball.Unknown;
    }

    // The coefficients of an exponential follow from those of its exponent, by f' = f*ln(f)'.
    private static Ball[] FirstTerm(int order, Ball a, Ball x)
    {
        var slopes = Enumerable
            .Range(0, order)
            .Select(k =>
                (k == 0 ? BallMaths.Log(x) : 0) - BallGamma.Polygamma(k, a + 1) / Ball.FromRational(Combinatorics.Factorial(k), a.Precision)
            )
            .ToList();
        var term = new Ball[order + 1];
        term[0] = Weight(a, x) / a;
        for (var n = 1; n <= order; n++)
            term[n] = Enumerable.Range(0, n).Aggregate((Ball)0, (sum, k) => sum + slopes[k] * term[n - 1 - k]) / n;
        return term;
    }
}
