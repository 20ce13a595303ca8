using System.Globalization;
using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Nearly every fraction fits two ints, whose products fit a long. Only one that does not fit has a large part.
    private readonly int _numerator;
    private readonly Large? _large;

    // Stored less one, so that default(Rational) is 0/1.
    private readonly int _denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        var divisor = denominator.IsOne ? denominator : BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        this = divisor.IsOne ? InLowestTerms(numerator, denominator) : InLowestTerms(numerator / divisor, denominator / divisor);
    }

    private Rational(int numerator, int denominatorLessOne, Large? large) =>
        (_numerator, _denominatorLessOne, _large) = (numerator, denominatorLessOne, large);

    public static Rational Zero => default;
    public static Rational One => new(1, 0, null);
    public static Rational Half => new(1, 1, null);

    public BigInteger Numerator => _large is null ? _numerator : _large.Numerator;
    public BigInteger Denominator => _large is null ? _denominatorLessOne + 1 : _large.Denominator;
    public int Sign => _large is null ? Math.Sign(_numerator) : _large.Numerator.Sign;
    public bool IsZero => _numerator == 0 && _large is null;
    public bool IsInteger => _large is null ? _denominatorLessOne == 0 : _large.Denominator.IsOne;
    public bool IsOne => _numerator == 1 && _denominatorLessOne == 0;
    public int Bits =>
        _large is null ? BitLength(Math.Abs(_numerator) | (int)Below) : Math.Max(BitLength(Numerator), BitLength(Denominator));

    /// <summary>The value as an int, or null when it is a fraction or too large.</summary>
    public int? AsInt => _large is null && _denominatorLessOne == 0 ? _numerator : null;

    private long Below => _denominatorLessOne + 1L;

    public static implicit operator Rational(int value) => Reduced(value, 1);

    public static implicit operator Rational(BigInteger value) => InLowestTerms(value, BigInteger.One);

    public static Rational operator -(Rational a) =>
        new(-a._numerator, a._denominatorLessOne, a._large is null ? null : new(-a.Numerator, a.Denominator));

    public static Rational operator +(Rational a, Rational b) =>
        AreSmall(a, b)
            ? Reduced(a._numerator * b.Below + b._numerator * a.Below, a.Below * b.Below)
            : new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        AreSmall(a, b) ? Reduced((long)a._numerator * b._numerator, a.Below * b.Below)
        : a.IsOne ? b
        : b.IsOne ? a
        : new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        AreSmall(a, b) && !b.IsZero
            ? Reduced(a._numerator * b.Below * b.Sign, a.Below * Math.Abs(b._numerator))
            : new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The exact value of a finite double.</summary>
    public static Rational FromDouble(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "Only finite numbers are rational.");
        var bits = BitConverter.DoubleToInt64Bits(value);
        var exponent = (int)((bits >> 52) & 0x7FF);
        var mantissa = (bits & 0xF_FFFF_FFFF_FFFF) | (exponent == 0 ? 0 : 1L << 52);
        return (Rational)new BigInteger(bits < 0 ? -mantissa : mantissa) * ((Rational)2).Pow(Math.Max(exponent, 1) - 1075);
    }

    /// <summary>The exact value of a decimal such as "-1.25e-3". The caller has checked its form and size.</summary>
    public static Rational Parse(string text)
    {
        var parts = text.Split('e', 'E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture) : 0;
        var point = parts[0].IndexOf('.');
        var decimals = point < 0 ? 0 : parts[0].Length - point - 1;
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
        return digits * ((Rational)10).Pow(exponent - decimals);
    }

    public Rational Abs() => Sign < 0 ? -this : this;

    public BigInteger Floor() => Sign >= 0 ? Numerator / Denominator : (Numerator - Denominator + 1) / Denominator;

    public Rational Pow(int exponent) =>
        exponent >= 0
            ? InLowestTerms(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
            : (1 / this).Pow(checked(-exponent));

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        if (_large is null)
            return _numerator / (double)Below;

        // A 61- or 62-bit quotient whose last bit records any remainder rounds to 53 bits as the exact value does.
        var shift = 61 - BitLength(Numerator) + BitLength(Denominator);
        var top = BigInteger.Abs(Numerator) << Math.Max(shift, 0);
        var quotient = (long)BigInteger.DivRem(top, Denominator << Math.Max(-shift, 0), out var remainder);
        double rounded = remainder.IsZero ? quotient : quotient | 1;
        return Sign * rounded * Math.Pow(2, -(shift / 2)) * Math.Pow(2, shift / 2 - shift);
    }

    public int CompareTo(Rational other) =>
        AreSmall(this, other)
            ? (_numerator * other.Below).CompareTo(other._numerator * Below)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) =>
        _numerator == other._numerator && _denominatorLessOne == other._denominatorLessOne && _large == other._large;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => _large?.GetHashCode() ?? unchecked(_numerator * 31 + _denominatorLessOne);

    public override string ToString() =>
        Numerator.ToString(CultureInfo.InvariantCulture) + (IsInteger ? "" : "/" + Denominator.ToString(CultureInfo.InvariantCulture));

    private static bool AreSmall(Rational a, Rational b) => a._large is null && b._large is null;

    private static Rational InLowestTerms(BigInteger numerator, BigInteger denominator) =>
        numerator >= -int.MaxValue && numerator <= int.MaxValue && denominator <= int.MaxValue
            ? new((int)numerator, (int)denominator - 1, null)
            : new(0, 0, new(numerator, denominator));

    /// <summary>The denominator must be positive.</summary>
    private static Rational Reduced(long numerator, long denominator)
    {
        if (denominator > 1)
        {
            var divisor = denominator;
            for (var rest = Math.Abs(numerator); rest != 0;)
                (divisor, rest) = (rest, divisor % rest);
            (numerator, denominator) = (numerator / divisor, denominator / divisor);
        }

        return numerator is >= -int.MaxValue and <= int.MaxValue && denominator <= int.MaxValue
            ? new((int)numerator, (int)denominator - 1, null)
            : new(0, 0, new(numerator, denominator));
    }

    private static int BitLength(int size)
    {
        var bits = 0;
        for (; size > 0; size >>= 1)
            bits++;
        return bits;
    }

    private static int BitLength(BigInteger value)
    {
        var bytes = BigInteger.Abs(value).ToByteArray();
        return 8 * (bytes.Length - 1) + BitLength(bytes[bytes.Length - 1]);
    }

    private sealed record Large(BigInteger Numerator, BigInteger Denominator);
}
