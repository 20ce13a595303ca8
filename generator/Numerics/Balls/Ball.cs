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

    // The mantissa is its size and its sign.
    private readonly ulong[]? _size;
    private readonly long _exponent;
    private readonly int _radius;
    private readonly sbyte _sign;

    private Ball(ulong[]? size, int sign, long radius, long exponent, int precision) =>
        (_size, _sign, _radius, _exponent, Precision) = (size, (sbyte)(size is [_, ..] ? sign : 0), (int)radius, exponent, precision);

    public static Ball Undefined => new() { Kind = BallKind.Undefined };
    public static Ball Unknown => new() { Kind = BallKind.Unknown };
    public static Ball Infinity => (Ball)1 with { Kind = BallKind.Infinite };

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
    public bool IsZero => IsExact && _sign == 0;

    /// <summary>The sign of every number in the ball, or null when they differ or there may be none.</summary>
    public int? Sign => Kind <= BallKind.Infinite && (_radius == 0 || _size is [_, _, ..] || Lowest > (ulong)_radius) ? _sign : null;

    /// <summary>For a condition: 1 is true, 0 is false, and anything else is undecided.</summary>
    public bool? Truth => Sign is { } sign ? sign > 0 : null;

    // These four are exact, and are for finite balls.
    public Ball Middle => new(_size, _sign, 0, _exponent, Precision);
    public Ball Radius => new(_radius == 0 ? null : [(ulong)_radius], 1, 0, _exponent, Precision);
    public Ball Lower => Exact(Mantissa - _radius, _exponent, Precision);
    public Ball Upper => Exact(Mantissa + _radius, _exponent, Precision);

    /// <summary>Every number in a finite ball is at most 2 to this power in size.</summary>
    public long SizeBits
    {
        get
        {
            // The radius can lengthen a long mantissa only by a carry out of its lowest limb.
            if (_radius == 0 || (Length > 1 && Lowest <= ulong.MaxValue - (ulong)_radius))
                return IsZero ? -2 * LargestExponent : _exponent + Limbs.BitLength(_size);
            return _exponent
                + Limbs.BitLength(Limbs.Add(_size, [(ulong)_radius], Length < 2 ? stackalloc ulong[2] : new ulong[Length + 1]));
        }
    }

    private BigInteger Mantissa => _sign < 0 ? -Limbs.ToInteger(_size) : Limbs.ToInteger(_size);
    private int Length => _size?.Length ?? 0;
    private ulong Lowest => _sign == 0 ? 0 : _size![0];

    public static implicit operator Ball(int value) =>
        new(value == 0 ? null : [(ulong)Math.Abs((long)value)], Math.Sign(value), 0, 0, LeastPrecision);

    public static Ball FromInteger(BigInteger value, int precision) => Rounded(value, 0, 0, precision);

    public static Ball FromRational(Rational value, int precision) =>
        value.AsInt is { } whole
            ? ((Ball)whole).WithPrecision(precision)
            : FromInteger(value.Numerator, precision) / Exact(value.Denominator, 0, precision);

    /// <summary>The exact value of a double. NaN is undefined.</summary>
    public static Ball FromDouble(double value, int precision)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? Undefined
                : value > 0 ? Infinity
                : -Infinity;
        var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return Rounded(value == 0 ? [] : [(ulong)Math.ScaleB(Math.Abs(value), -exponent)], Math.Sign(value), 0, exponent, precision);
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

    public Ball WithPrecision(int precision) => Rounded(_exponent, precision);

    /// <summary>This times 2^bits.</summary>
    public Ball Scale(long bits) => Rounded(_exponent + bits, Precision);

    /// <summary>Adds to the radius the largest size of any number in <paramref name="error"/>.</summary>
    public Ball Widen(Ball error) =>
        !error.IsFinite
            ? Unknown
            : this + Rounded([], 0, Magnitude.Of(error._size) + error._radius, error._exponent, Precision).EstimatedIf(error.IsEstimated);

    public Ball Abs() => _sign < 0 ? -this : this;

    /// <summary>The whole part of the midpoint, rounded down, for a ball of moderate size.</summary>
    public BigInteger Floor() => _sign == 0 ? 0 : Mantissa >> checked((int)Math.Min(-_exponent, Limbs.BitLength(_size) + 1));

    /// <summary>The double nearest to the midpoint, or NaN when undefined or unknown.</summary>
    public double ToDouble()
    {
        if (!IsFinite)
            return Kind == BallKind.Infinite ? _sign * double.PositiveInfinity : double.NaN;

        // The last of 62 bits records whether any were dropped, so they round to 53 as the whole mantissa does.
        var shift = Math.Max(Limbs.BitLength(_size) - 62, 0);
        var leading =
            _sign == 0 ? 0 : (long)Limbs.Shift(_size, -shift, stackalloc ulong[1])[0] | (Limbs.HasBitsBelow(_size, shift) ? 1L : 0);
        return _sign * Math.ScaleB(leading, (int)Math.Clamp(_exponent + shift, -4096, 4096));
    }

    public override string ToString() =>
        IsFinite && !IsExact ? $"{BallText.Format(this, 20)} ± {BallText.Format(Radius, 2)}" : BallText.Format(this, 20);

    private static Ball Exact(BigInteger mantissa, long exponent, int precision) =>
        new(Limbs.Of(mantissa), mantissa.Sign, 0, exponent, precision);

    private static Ball Rounded(BigInteger mantissa, BigInteger radius, long exponent, int precision) =>
        Rounded(
            Limbs.Of(mantissa),
            mantissa.Sign,
            radius <= long.MaxValue ? (long)radius : Magnitude.Of(Limbs.Of(radius)),
            exponent,
            precision
        );

    private static Ball Rounded(ReadOnlySpan<ulong> size, int sign, Magnitude radius, long exponent, int precision)
    {
        precision = Math.Max(precision, LeastPrecision);
        if (size.IsEmpty && radius.IsZero)
            return new(null, 0, 0, 0, precision);
        if (exponent > LargestExponent)
            return Unknown;

        var bits = Limbs.BitLength(size);
        var excess = Math.Max(Math.Max(bits - precision, radius.Bits - RadiusBits), 0);
        if (exponent + excess < -LargestExponent)
            return new(null, 0, 2, -LargestExponent + Math.Max(precision, RadiusBits), precision);
        var kept = bits > excess ? new ulong[(bits - excess + 63) / 64] : null;
        Limbs.Shift(size, -excess, kept);
        return new(kept, sign, radius.Scale(-excess).Ceiling() + (Limbs.HasBitsBelow(size, excess) ? 1 : 0), exponent + excess, precision);
    }

    /// <summary>The same mantissa with another exponent and precision. It is shared when it fits.</summary>
    private Ball Rounded(long exponent, int precision) =>
        !IsFinite
            ? this
            : (
                _sign != 0 && precision >= LeastPrecision && Limbs.BitLength(_size) <= precision && Math.Abs(exponent) <= LargestExponent
                    ? new Ball(_size, _sign, _radius, exponent, precision)
                    : Rounded(_size, _sign, _radius, exponent, precision)
            ).EstimatedIf(IsEstimated);
}
