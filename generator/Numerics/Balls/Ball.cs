using System.Numerics;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>
/// A number known to lie in (mantissa ± radius) 2^exponent. Every operation widens the radius by what it rounds away, so a sign
/// read from a ball is certain whatever has cancelled. A result has the greater precision of its operands.
/// </summary>
internal readonly partial struct Ball
{
    // The mantissa keeps this many bits below the radius, which therefore fits a machine word.
    private const int RadiusBits = 30;
    private const int LeastPrecision = 64;
    private const long LargestExponent = 1L << 50;

    private readonly BigInteger _mantissa;
    private readonly long _radius;
    private readonly long _exponent;

    private Ball(BigInteger mantissa, long radius, long exponent, int precision) =>
        (_mantissa, _radius, _exponent, Precision) = (mantissa, radius, exponent, precision);

    public static Ball Undefined => new() { Kind = BallKind.Undefined };
    public static Ball Unknown => new() { Kind = BallKind.Unknown };
    public static Ball Infinity => new(1, 0, 0, LeastPrecision) { Kind = BallKind.Infinite };

    public BallKind Kind { get; private init; }

    /// <summary>The most bits that the midpoint keeps.</summary>
    public int Precision { get; }

    /// <summary>
    /// The ball rests on a quadrature's error estimate or on a search for a root, so it is very likely right but not proved.
    /// </summary>
    public bool IsEstimated { get; private init; }

    public bool IsFinite => Kind == BallKind.Finite;
    public bool IsUndefined => Kind == BallKind.Undefined;
    public bool IsExact => IsFinite && _radius == 0;
    public bool IsZero => IsExact && _mantissa.IsZero;

    /// <summary>The sign of every number in the ball, or null when they differ or there may be none.</summary>
    public int? Sign => Kind <= BallKind.Infinite && (_radius == 0 || _mantissa > _radius || _mantissa < -_radius) ? _mantissa.Sign : null;

    /// <summary>For a condition: 1 is true, 0 is false, and anything else is undecided.</summary>
    public bool? Truth => Sign is { } sign ? sign > 0 : null;

    // These four are exact, and are for finite balls.
    public Ball Middle => new(_mantissa, 0, _exponent, Precision);
    public Ball Radius => new(_radius, 0, _exponent, Precision);
    public Ball Lower => new(_mantissa - _radius, 0, _exponent, Precision);
    public Ball Upper => new(_mantissa + _radius, 0, _exponent, Precision);

    /// <summary>Every number in a finite ball is at most 2 to this power in size.</summary>
    public long SizeBits =>
        IsZero ? -2 * LargestExponent : _exponent + (_radius == 0 ? _mantissa : BigInteger.Abs(_mantissa) + _radius).GetBitLength();

    public static implicit operator Ball(int value) => new(value, 0, 0, LeastPrecision);

    public static Ball FromInteger(BigInteger value, int precision) => Rounded(value, 0, 0, precision);

    public static Ball FromRational(Rational value, int precision) =>
        FromInteger(value.Numerator, precision) / new Ball(value.Denominator, 0, 0, precision);

    /// <summary>The exact value of a double. NaN is undefined.</summary>
    public static Ball FromDouble(double value, int precision)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? Undefined
                : value > 0 ? Infinity
                : -Infinity;
        var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return Rounded((long)Math.ScaleB(value, -exponent), 0, exponent, precision);
    }

    public static Ball FromTruth(bool? truth) =>
        truth is { } holds
            ? holds
                ? 1
                : 0
            : Hull(0, 1);

    /// <summary>A ball that holds both.</summary>
    public static Ball Hull(Ball a, Ball b)
    {
        var hull =
            a.IsFinite && b.IsFinite ? (a + b).Scale(-1).Widen((a - b).Scale(-1))
            : a.Kind == b.Kind && a.Sign == b.Sign ? a
            : Unknown;
        return hull.EstimatedIf(a.IsEstimated || b.IsEstimated);
    }

    public Ball EstimatedIf(bool estimated) => estimated ? this with { IsEstimated = true } : this;

    public Ball WithPrecision(int precision) =>
        IsFinite ? Rounded(_mantissa, _radius, _exponent, precision).EstimatedIf(IsEstimated) : this;

    /// <summary>This times 2^bits.</summary>
    public Ball Scale(long bits) => IsFinite ? Rounded(_mantissa, _radius, _exponent + bits, Precision).EstimatedIf(IsEstimated) : this;

    /// <summary>Adds to the radius the largest size of any number in <paramref name="error"/>.</summary>
    public Ball Widen(Ball error) =>
        !error.IsFinite
            ? Unknown
            : this + Rounded(0, BigInteger.Abs(error._mantissa) + error._radius, error._exponent, Precision).EstimatedIf(error.IsEstimated);

    public Ball Abs() => _mantissa.Sign < 0 ? -this : this;

    /// <summary>The whole part of the midpoint, rounded down, for a ball of moderate size.</summary>
    public BigInteger Floor() => ShiftRight(_mantissa, -_exponent);

    /// <summary>The double nearest to the midpoint, or NaN when undefined or unknown.</summary>
    public double ToDouble()
    {
        if (!IsFinite)
            return Kind == BallKind.Infinite ? _mantissa.Sign * double.PositiveInfinity : double.NaN;

        // The last of 62 bits records whether any were dropped, so they round to 53 as the whole mantissa does.
        var size = BigInteger.Abs(_mantissa);
        var shift = (int)Math.Max(size.GetBitLength() - 62, 0);
        var leading = (long)(size >> shift) | (DropsBits(size, shift) ? 1L : 0);
        return _mantissa.Sign * Math.ScaleB(leading, (int)Math.Clamp(_exponent + shift, -4096, 4096));
    }

    public override string ToString() =>
        IsFinite && !IsExact ? $"{BallText.Format(this, 20)} ± {BallText.Format(Radius, 2)}" : BallText.Format(this, 20);

    private static Ball Rounded(BigInteger mantissa, BigInteger radius, long exponent, int precision)
    {
        precision = Math.Max(precision, LeastPrecision);
        if (mantissa.IsZero && radius.IsZero)
            return new(0, 0, 0, precision);
        if (exponent > LargestExponent)
            return Unknown;

        var excess = (int)Math.Max(Math.Max(mantissa.GetBitLength() - precision, radius.GetBitLength() - RadiusBits), 0);
        if (exponent + excess < -LargestExponent)
            return new(0, 2, -LargestExponent + Math.Max(precision, RadiusBits), precision);
        if (excess == 0)
            return new(mantissa, (long)radius, exponent, precision);
        var widened = (radius.IsZero ? 0 : (long)(radius >> excess) + 1) + (DropsBits(mantissa, excess) ? 1 : 0);
        return new(mantissa >> excess, widened, exponent + excess, precision);
    }

    private static bool DropsBits(BigInteger value, long count) => !value.IsZero && BigInteger.TrailingZeroCount(value) < count;

    /// <summary>Rounds down. A negative count shifts left.</summary>
    private static BigInteger ShiftRight(BigInteger value, long count) =>
        value.IsZero ? value : value >> checked((int)Math.Min(count, value.GetBitLength() + 1));
}
