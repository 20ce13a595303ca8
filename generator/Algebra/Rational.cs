using System.Globalization;
using System.Numerics;

namespace ImperfectEpq.Algebra;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Stored less one, so that default(Rational) is 0/1.
    private readonly BigInteger _denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
            throw new DivideByZeroException();
        if (denominator.IsOne)
        {
            Numerator = numerator;
            return;
        }

        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        _denominatorLessOne = denominator / divisor - 1;
    }

    public static Rational Zero => default;
    public static Rational One => 1;
    public static Rational Half { get; } = new(1, 2);

    public BigInteger Numerator { get; }
    public BigInteger Denominator => _denominatorLessOne + 1;
    public int Sign => Numerator.Sign;
    public bool IsZero => Numerator.IsZero;
    public bool IsInteger => _denominatorLessOne.IsZero;
    public bool IsOne => IsInteger && Numerator.IsOne;
    public int Bits => Math.Max(BitLength(Numerator), BitLength(Denominator));

    /// <summary>The value as an int, or null when it is a fraction or too large.</summary>
    public int? AsInt => IsInteger && Numerator >= -int.MaxValue && Numerator <= int.MaxValue ? (int)Numerator : null;

    public static implicit operator Rational(int value) => new(value, BigInteger.One);

    public static implicit operator Rational(BigInteger value) => new(value, BigInteger.One);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.IsInteger ? BigInteger.One : a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        a.IsInteger && b.IsInteger
            ? a.Numerator + b.Numerator
            : new Rational(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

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

    public BigInteger Floor() => Sign >= 0 ? Numerator / Denominator : (Numerator - _denominatorLessOne) / Denominator;

    public Rational Pow(int exponent) =>
        exponent >= 0
            ? new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
            : new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent));

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        if (IsZero)
            return 0;

        // A 61- or 62-bit quotient whose last bit records any remainder rounds to 53 bits as the exact value does.
        var shift = 61 - BitLength(Numerator) + BitLength(Denominator);
        var top = BigInteger.Abs(Numerator) << Math.Max(shift, 0);
        var quotient = (long)BigInteger.DivRem(top, Denominator << Math.Max(-shift, 0), out var remainder);
        double rounded = remainder.IsZero ? quotient : quotient | 1;
        return Sign * rounded * Math.Pow(2, -(shift / 2)) * Math.Pow(2, shift / 2 - shift);
    }

    public int CompareTo(Rational other) =>
        IsInteger && other.IsInteger
            ? Numerator.CompareTo(other.Numerator)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) => Numerator == other.Numerator && _denominatorLessOne == other._denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => Numerator.GetHashCode() * 31 + _denominatorLessOne.GetHashCode();

    public override string ToString() =>
        Numerator.ToString(CultureInfo.InvariantCulture) + (IsInteger ? "" : "/" + Denominator.ToString(CultureInfo.InvariantCulture));

    private static int BitLength(BigInteger value)
    {
        var bytes = BigInteger.Abs(value).ToByteArray();
        var bits = 8 * (bytes.Length - 1);
        for (int top = bytes[bytes.Length - 1]; top > 0; top >>= 1)
            bits++;
        return bits;
    }
}
