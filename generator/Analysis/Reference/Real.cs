using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>A ball, with its exact value while that is known, since no precision can tell a tie. A condition is 1 or 0.</summary>
internal readonly record struct Real(Ball Ball, Rational? Exact = null)
{
    public const int Bits = 256;

    // Beyond this an exact number costs more than the ties that it could settle are worth.
    private const int MaxExactBits = 1024;

    public static Real Undefined => Ball.Undefined;
    public static Real Unknown => Ball.Unknown;

    /// <summary>The divisor whose zero is the only reason that there is no value.</summary>
    public Stated? Pole { get; init; }

    public bool IsUndefined => Ball.IsUndefined;
    public bool IsFinite => Ball.IsFinite;
    public int? Sign => Ball.Sign;
    public bool? Truth => IsUndefined ? null : Ball.Truth;

    public static implicit operator Real(Ball ball) => new(ball);

    public static implicit operator Real(int value) => new(((Ball)value).WithPrecision(Bits), value);

    public static Real Of(Rational value) => new(Ball.FromRational(value, Bits), value.Bits <= MaxExactBits ? value : (Rational?)null);

    public static Real Near(double value) => Ball.FromDouble(value, Bits);

    public static Real operator -(Real a) => a with { Ball = -a.Ball, Exact = -a.Exact };

    public static Real operator +(Real a, Real b) => a.Exact + b.Exact is { } exact ? Of(exact) : From(a, b, a.Ball + b.Ball);

    public static Real operator -(Real a, Real b) => a + -b;

    public static Real operator *(Real a, Real b) => a.Exact * b.Exact is { } exact ? Of(exact) : From(a, b, a.Ball * b.Ball);

    public static Real operator /(Real a, Real b) =>
        b.Sign != 0 && a.Exact / b.Exact is { } exact ? Of(exact) : From(a, b, a.Ball / b.Ball);

    /// <summary>A result of two operands. It has a pole if that is all that is wrong with them.</summary>
    public static Real From(Real a, Real b, Ball result) =>
        !a.IsUndefined && !b.IsUndefined ? result
        : a is { IsUndefined: true, Pole: null } || !b.IsUndefined ? a
        : b;

    public Real Pow(Real exponent)
    {
        const int largestExact = 64;
        if (Exact is { } x && exponent.Exact?.AsInt is >= -largestExact and <= largestExact and var n && (n >= 0 || !x.IsZero))
            return Of(x.Pow(n));
        return From(this, exponent, exponent.Exact == Rational.Half ? Ball.Sqrt() : BallMaths.Pow(Ball, exponent.Ball));
    }

    public Real Exp() => From(this, this, BallMaths.Exp(Ball));

    public Real Scale(long bits) => From(this, this, Ball.Scale(bits));

    public Real Widen(Real error) => From(this, error, Ball.Widen(error.Ball));

    /// <summary>The bits of a finite value that are known, relative to its size.</summary>
    public long GoodBits => Ball.IsExact ? Bits : Math.Min(Bits, Ball.SizeBits - Ball.Radius.SizeBits);

    /// <summary>Whether two finite values certainly differ.</summary>
    public bool DiffersFrom(Real other) => (this - other).Sign is 1 or -1;

    public override string ToString() => Exact?.ToString() ?? Ball.ToString();
}
