using System.Numerics;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>
/// The gamma function on balls. Each argument is moved up until Stirling's series is short, and for a positive argument the remainder of
/// that series, and of each of its derivatives, is less than its last term.
/// </summary>
internal static class BallGamma
{
    private const int FarthestBelowZero = 20_000;
    private const int LargestFactorial = 400;

    private static Rational[] _bernoulli = [];

    public static Ball Gamma(Ball x)
    {
        if (x.IsExact && x.Sign > 0 && (x - LargestFactorial).Sign < 0 && (x - Ball.FromInteger(x.Floor(), x.Precision)).IsZero)
            return Ball.FromRational(Combinatorics.Factorial((int)x.Floor() - 1), x.Precision).EstimatedIf(x.IsEstimated);
        return MovedUp(x, 0, (passed, far) => BallMaths.Exp(Stirling(-1, far)) / Product(passed));
    }

    /// <summary>1/gamma(x), which is zero at the poles.</summary>
    public static Ball Reciprocal(Ball x) => MovedUp(x, 0, (passed, far) => BallMaths.Exp(-Stirling(-1, far)) * Product(passed));

    public static Ball Log(Ball x) =>
        BallMaths.Outside(x, closed: false)
        ?? ((x - 1).IsZero || (x - 2).IsZero ? x - x : MovedUp(x, 0, (passed, far) => Stirling(-1, far) - BallMaths.Log(Product(passed))));

    public static Ball Polygamma(int order, Ball x) =>
        MovedUp(
            x,
            order,
            (passed, far) =>
                Stirling(order, far)
                + (order % 2 == 0 ? -1 : 1)
                    * Ball.FromRational(Combinatorics.Factorial(order), far.Precision)
                    * passed.Aggregate((Ball)0, (sum, own) => sum + BallMaths.WholePower(own, -order - 1))
        );

    private static Ball Product(IEnumerable<Ball> factors) => factors.Aggregate((Ball)1, (product, factor) => product * factor);

    /// <summary>A function of the points x, x + 1, ... that are too small for the series, and of the first that is not.</summary>
    private static Ball MovedUp(Ball x, int order, Func<IEnumerable<Ball>, Ball, Ball> function)
    {
        if (!x.IsFinite || (x + FarthestBelowZero).Sign is not > 0 || x.Radius.SizeBits > Math.Max(x.SizeBits - 2, 0))
            return x.IsUndefined ? x : Ball.Unknown;
        var precise = x.WithPrecision(x.Precision + (int)Math.Clamp(x.SizeBits, 0, 64) + BallMaths.GuardBits);
        var steps = (int)Math.Max(precise.Precision / 3 + 2 * order - x.Lower.ToDouble(), 0);
        Work.Spend(steps + precise.Precision / 2);
        var passed = Enumerable.Range(0, steps).Select(i => precise + i);
        return function(passed, precise + steps).WithPrecision(x.Precision).EstimatedIf(x.IsEstimated);
    }

    /// <summary>The logarithm of the gamma function for the order -1, and then its derivatives.</summary>
    private static Ball Stirling(int order, Ball x)
    {
        Ball Exact(Rational value) => Ball.FromRational(value, x.Precision);
        var (half, sign) = (Exact(Rational.Half), order % 2 == 0 ? -1 : 1);
        var power = BallMaths.WholePower(x, -order);
        var sum =
            order < 0 ? (x - half) * BallMaths.Log(x) - x + half * BallMaths.Log(BallMaths.Pi(x.Precision).Scale(1))
            : order == 0 ? BallMaths.Log(x) - half / x
            : sign * Exact(Combinatorics.Factorial(order - 1)) * power * (1 + order * half / x);

        // The terms are B(2j) (2j + order - 1)!/(2j)! / x^(2j + order).
        var (bernoulli, square) = (Bernoulli(x.Precision / 6), x * x);
        Ball weight = sign * Exact(Combinatorics.Factorial(order + 1) / 2) * power / square,
            term = 0;
        for (var j = 1; j <= bernoulli.Length && (j == 1 || term.SizeBits > sum.SizeBits - x.Precision); j++)
        {
            term = Exact(bernoulli[j - 1]) * weight;
            sum += term;
            weight = weight * ((2 * j + order) * (2 * j + order + 1)) / (square * ((2 * j + 1) * (2 * j + 2)));
        }

        return sum.Widen(term);
    }

    /// <summary>At least so many of B(2), B(4), ..., from the tangent numbers, whose triangle needs no division.</summary>
    private static Rational[] Bernoulli(int count)
    {
        if (_bernoulli is var known && known.Length >= count)
            return known[..count];
        var tangent = new BigInteger[count];
        for (var k = 0; k < count; k++)
            tangent[k] = k == 0 ? 1 : k * tangent[k - 1];
        for (var k = 1; k < count; k++)
        {
            for (var j = k; j < count; j++)
                tangent[j] = (j - k) * tangent[j - 1] + (j - k + 2) * tangent[j];
        }

        return _bernoulli = [
            .. tangent.Select(
                (number, k) =>
                    BigInteger.One << (2 * k + 2) is var four
                        ? new Rational((k % 2 == 0 ? 2 : -2) * (k + 1) * number, four * (four - 1))
                        : default
            ),
        ];
    }
}
