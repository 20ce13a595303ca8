using System.Numerics;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>Exp, log, powers and pi on balls. Each is a series with bounds on its rounding and its remainder, so it is rigorous.</summary>
internal static class BallMaths
{
    public const int GuardBits = 32;

    // e^x for |x| above 2^40 is beyond any exponent that a ball keeps.
    private const int LargestExpBits = 40;
    private const int LargestWholePowerBits = 32;
    private const int StoredPiBits = 2304;

    private static readonly Lazy<Ball> StoredPi = new(() => ComputePi(StoredPiBits));

    public static Ball Pi(int precision) => (precision <= StoredPiBits ? StoredPi.Value : ComputePi(precision)).WithPrecision(precision);

    public static Ball Exp(Ball x)
    {
        if (!x.IsFinite)
            return x.Sign < 0 ? ((Ball)0).EstimatedIf(x.IsEstimated) : x;
        if (x.SizeBits > LargestExpBits)
        {
            var vanishes = (x + ((Ball)1).Scale(LargestExpBits - 1)).Sign < 0;
            return (
                vanishes ? Ball.FromRational(0, x.Precision).Widen(((Ball)1).Scale(-1L << (LargestExpBits - 1))) : Ball.Unknown
            ).EstimatedIf(x.IsEstimated);
        }

        // For |r| <= 1, e^r is within 2|r| of 1.
        var result =
            x.Radius.SizeBits <= 0
                ? x.Middle.ExpOfExact() * ((Ball)1).WithPrecision(x.Precision).Widen(x.Radius.Scale(1))
                : Ball.Hull(x.Lower.ExpOfExact(), x.Upper.ExpOfExact());
        return result.EstimatedIf(x.IsEstimated);
    }

    public static Ball Log(Ball x)
    {
        if (x.Sign is not > 0)
            return (x.IsUndefined || x.Sign <= 0 ? Ball.Undefined : Ball.Unknown).EstimatedIf(x.IsEstimated);
        if (!x.IsFinite)
            return x;

        // ln x = y + ln(x e^-y), where a double's y leaves an argument very near 1. Near 1 already, y = 0 keeps the relative accuracy.
        var bits = x.Middle.SizeBits;
        var guess = Math.Log(x.Scale(-bits).ToDouble()) + bits * Math.Log(2);
        var y = Ball.FromDouble(Math.Abs(guess) < 1e-6 ? 0 : guess, x.Precision + GuardBits);
        var near = x * Exp(-y);
        return (y + OddSeries((near - 1) / (near + 1), alternating: false).Scale(1)).WithPrecision(x.Precision);
    }

    /// <summary>The arc tangent of an exact ball that is not negative. Each step halves the angle.</summary>
    public static Ball Atan(Ball x) =>
        !x.IsFinite ? Pi(x.Precision).Scale(-1)
        : x.SizeBits < -3 ? OddSeries(x, alternating: true)
        : Atan(x / (1 + (1 + x * x).Sqrt())).Scale(1);

    /// <summary>What a function gives that needs a value to be above zero, or at least zero; null when it is.</summary>
    public static Ball? Outside(Ball value, bool closed) =>
        value.Sign > 0 || (closed && value.Sign == 0) ? (Ball?)null
        : value.IsUndefined || value.Sign is not null ? Ball.Undefined.EstimatedIf(value.IsEstimated)
        : Ball.Unknown;

    /// <summary>The zero of a function near a guess that is not zero, by Newton's method. A change of sign around it proves it.</summary>
    public static Ball Zero(Func<Ball, Ball> function, Func<Ball, Ball> slope, Ball guess)
    {
        const int MostSteps = 40;
        var x = guess.Middle;
        for (var i = 0; i < MostSteps && function(x) / slope(x) is { IsFinite: true } step; i++)
        {
            // A step takes several exponentials.
            Work.Spend(x.Precision / 4);
            x = (x - step).Middle;
            if (step.Sign is 1 or -1 && step.SizeBits > x.SizeBits - x.Precision + GuardBits / 2)
                continue;
            var reach = ((Ball)1).Scale(Math.Max(step.SizeBits, x.SizeBits - x.Precision) + GuardBits / 4);
            return function((x - reach).Middle).Sign * function((x + reach).Middle).Sign < 0 ? x.Widen(reach.Scale(1)) : Ball.Unknown;
        }

        return Ball.Unknown;
    }

    public static Ball Pow(Ball x, Ball y) => Power(x, y).EstimatedIf(x.IsEstimated || y.IsEstimated);

    public static Ball WholePower(Ball x, BigInteger exponent)
    {
        var square = x.WithPrecision(x.Precision + (int)exponent.GetBitLength() + GuardBits);
        var result = Ball.FromRational(1, square.Precision);
        for (var bits = BigInteger.Abs(exponent); !bits.IsZero; bits >>= 1)
        {
            result = bits.IsEven ? result : result * square;
            square = bits.IsOne ? square : square * square;
        }

        return (exponent.Sign < 0 ? 1 / result : result).WithPrecision(x.Precision);
    }

    /// <summary>
    /// The sum of a series whose term j follows from the one before. Once the terms are negligible each must be at most half
    /// the last, so that the last bounds all the rest.
    /// </summary>
    public static Ball Series(Ball first, Func<Ball, int, Ball> next)
    {
        var (sum, term) = (first, first);
        var negligible = first.SizeBits - first.Precision;
        for (var j = 1; term.IsFinite && !term.IsZero && term.SizeBits > negligible && term.SizeBits > -(1L << 49); j++)
        {
            term = next(term, j);
            sum += term;
        }

        return sum.Widen(term);
    }

    /// <summary>Evaluates at the exact ends, where extra bits can pay for cancellation that would magnify the radius.</summary>
    public static Ball Monotone(Ball x, int lostBits, Func<Ball, Ball> function)
    {
        var precision = x.Precision + lostBits + GuardBits;
        var lower = function(x.Lower.WithPrecision(precision));
        var result = x.IsExact ? lower : Ball.Hull(lower, function(x.Upper.WithPrecision(precision)));
        return result.WithPrecision(x.Precision).EstimatedIf(x.IsEstimated);
    }

    private static Ball Power(Ball x, Ball y)
    {
        if (x.IsUndefined || y.IsUndefined)
            return Ball.Undefined;
        if (x.Kind == BallKind.Unknown || y.Kind == BallKind.Unknown)
            return Ball.Unknown;

        var precision = Math.Max(x.Precision, y.Precision);
        var moderate = y.IsFinite && y.SizeBits <= LargestWholePowerBits;
        if (moderate && (y - Ball.FromInteger(y.Floor(), precision)).IsZero)
            return WholePower(x.WithPrecision(precision), y.Floor());
        if (x.Sign > 0)
            return Exp(y * Log(x.WithPrecision(precision + GuardBits))).WithPrecision(precision);
        if (x.IsZero && y.Sign is { } sign)
            return sign > 0 ? x : Ball.Undefined;
        var neverWhole = moderate && (y - Ball.FromInteger(y.Upper.Floor(), precision)).Sign > 0;
        return x.Sign < 0 && neverWhole ? Ball.Undefined : Ball.Unknown;
    }

    /// <summary>atanh t, or atan t when alternating.</summary>
    private static Ball OddSeries(Ball t, bool alternating)
    {
        var ratio = alternating ? -(t * t) : t * t;
        return ratio.IsFinite && ratio.SizeBits < 0 ? Series(t, (term, j) => term * ratio * (2 * j - 1) / (2 * j + 1)) : Ball.Unknown;
    }

    // Machin: pi = 16 atan(1/5) - 4 atan(1/239).
    private static Ball ComputePi(int precision)
    {
        Ball InverseTangent(int n) => OddSeries(Ball.FromRational(new Rational(1, n), precision + GuardBits), alternating: true);
        return 16 * InverseTangent(5) - 4 * InverseTangent(239);
    }
}
