using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// Vector exp, log and pow. Exp and log handle every argument inline: a call, however rare, would make the JIT keep the
/// caller's vectors on the stack.
/// </summary>
internal static class Elementary<T, TOps>
    where T : unmanaged
    where TOps : struct, IVectorLanes<T>
{
    private const double Ln2 = 0.6931471805599453;

    // The high part has 32 bits, so its product with an exponent is exact.
    private const double Ln2High = 2977044471.0 / 4294967296.0;
    private const double Ln2Low = 1.9082149292705877e-10;
    private const double TwoTo52 = 4503599627370496.0;

    // Adding this rounds to a whole number and leaves it in the low bits.
    private const double Rounder = 1.5 * TwoTo52;
    private const double LargestOrdinaryExp = 707;
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const long SqrtHalfBits = 0x3FE6_A09E_667F_3BCD;
    private const long OneBits = 0x3FF0_0000_0000_0000;
    private const long MantissaBits = 0xF_FFFF_FFFF_FFFF;

    // The logarithm inside Pow is good to about 4e-18, and the exponent multiplies that error.
    private const double LargestOrdinaryPower = 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp(T x)
    {
        if (TOps.AllLess(TOps.Abs(x), TOps.Of(LargestOrdinaryExp)))
            return OrdinaryExp(x);

        // e^x = e^(x/2) e^(x/2), and the product overflows or underflows as it should. A NaN fails every comparison.
        var (size, limit) = (TOps.Abs(x), TOps.Of(LargestOrdinaryExp));
        var half = TOps.Multiply(x, TOps.Of(0.5));
        var clamped = TOps.IfLess(TOps.Abs(half), limit, half, TOps.IfLess(x, TOps.Of(0), Negate(limit), limit));
        var power = OrdinaryExp(TOps.IfLess(size, limit, x, clamped));
        var square = TOps.IfLess(TOps.Of(0), size, TOps.Multiply(power, power), x);
        return TOps.IfLess(size, limit, power, square);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T OrdinaryExp(T x)
    {
        // e^x = 2^n e^r, with r = x - n ln 2.
        var rounded = TOps.Horner(x, TOps.Of(1 / Ln2), Rounder);
        var n = TOps.Subtract(rounded, TOps.Of(Rounder));
        var r = TOps.Fma(n, TOps.Of(-Ln2Low), TOps.Fma(n, TOps.Of(-Ln2High), x));
        var square = TOps.Multiply(r, r);
        var even = TOps.Horner(TOps.Of(Coefficients.Exp[8]), square, Coefficients.Exp[6]);
        var odd = TOps.Horner(TOps.Of(Coefficients.Exp[9]), square, Coefficients.Exp[7]);
        even = TOps.Horner(TOps.Horner(even, square, Coefficients.Exp[4]), square, Coefficients.Exp[2]);
        even = TOps.Horner(even, square, Coefficients.Exp[0]);
        odd = TOps.Horner(TOps.Horner(odd, square, Coefficients.Exp[5]), square, Coefficients.Exp[3]);
        odd = TOps.Horner(odd, square, Coefficients.Exp[1]);
        var reduced = TOps.Add(TOps.Fma(TOps.Fma(odd, r, even), square, r), TOps.Of(1));
        return TOps.AddBits(reduced, TOps.ShiftToExponent(rounded));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log(T x)
    {
        // A subnormal is scaled up. For 0, infinity, NaN and negatives the offset is the whole answer, and the rest is finite.
        var offset = TOps.Of(0);
        if (!IsPositiveNormal(x))
        {
            var small = TOps.IfLess(TOps.Of(0), x, TOps.Of(-52 * Ln2), TOps.Of(double.NegativeInfinity));
            offset = TOps.IfLess(x, TOps.Of(double.PositiveInfinity), offset, x);
            offset = TOps.IfLess(x, TOps.Of(SmallestNormal), TOps.IfLess(x, TOps.Of(0), TOps.Of(double.NaN), small), offset);
            x = TOps.IfLess(x, TOps.Of(SmallestNormal), TOps.Multiply(x, TOps.Of(TwoTo52)), x);
        }

        // ln(1 + f) = 2 atanh(s), with s = f/(2 + f).
        var f = Reduce(x, out var exponent);
        var s = TOps.Divide(f, TOps.Add(f, TOps.Of(2)));
        var square = TOps.Multiply(s, s);
        return TOps.Fma(exponent, TOps.Of(Ln2), TOps.Fma(s, TOps.Horner(AtanhSeries(square), square, 2), offset));
    }

    public static T Pow(T x, T y)
    {
        if (IsPositiveNormal(x) && TOps.AllLess(TOps.Abs(y), TOps.Of(LargestOrdinaryPower)))
        {
            var log = ExtendedLog(x, out var logLow);
            var product = TOps.Multiply(y, log);
            if (TOps.AllLess(TOps.Abs(product), TOps.Of(LargestOrdinaryExp)))
            {
                var productLow = TOps.Fma(y, logLow, TOps.Fma(y, log, Negate(product)));
                var power = OrdinaryExp(product);
                return TOps.Fma(power, productLow, power);
            }
        }

        return Lanes.Map(Maths.Pow, x, y);
    }

    /// <summary>ln x as the sum of the result and <paramref name="low"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ExtendedLog(T x, out T low)
    {
        var f = Reduce(x, out var exponent);
        var inverse = TOps.Divide(TOps.Of(1), TOps.Add(f, TOps.Of(2)));
        var s = TOps.Multiply(f, inverse);
        var square = TOps.Multiply(s, s);

        // What s misses is (f - s(2 + f))/(2 + f), and the slope of 2 atanh(s) is about 2 + 2s^2.
        var missed = TOps.Multiply(TOps.Fma(Negate(s), f, TOps.Fma(s, TOps.Of(-2), f)), inverse);
        var rest = TOps.Fma(missed, TOps.Horner(square, TOps.Of(2), 2), TOps.Multiply(exponent, TOps.Of(Ln2Low)));
        rest = TOps.Fma(TOps.Multiply(s, square), AtanhSeries(square), rest);

        var octaves = TOps.Multiply(exponent, TOps.Of(Ln2High));
        var leading = TOps.Fma(s, TOps.Of(2), octaves);
        rest = TOps.Add(rest, TOps.Fma(s, TOps.Of(2), TOps.Subtract(octaves, leading)));
        var high = TOps.Add(leading, rest);
        low = TOps.Add(TOps.Subtract(leading, high), rest);
        return high;
    }

    /// <summary>The f for which x = 2^exponent (1 + f), with 1 + f between sqrt(1/2) and sqrt(2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reduce(T x, out T exponent)
    {
        var shifted = TOps.AddBits(x, TOps.Of(BitConverter.Int64BitsToDouble(OneBits - SqrtHalfBits)));
        exponent = TOps.Subtract(TOps.AddBits(TOps.ShiftFromExponent(shifted), TOps.Of(TwoTo52)), TOps.Of(TwoTo52 + 1023));
        var mantissa = TOps.And(shifted, TOps.Of(BitConverter.Int64BitsToDouble(MantissaBits)));
        return TOps.Subtract(TOps.AddBits(mantissa, TOps.Of(BitConverter.Int64BitsToDouble(SqrtHalfBits))), TOps.Of(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AtanhSeries(T square)
    {
        var sum = TOps.Horner(TOps.Horner(TOps.Of(Coefficients.Log[6]), square, Coefficients.Log[5]), square, Coefficients.Log[4]);
        sum = TOps.Horner(TOps.Horner(sum, square, Coefficients.Log[3]), square, Coefficients.Log[2]);
        return TOps.Horner(TOps.Horner(sum, square, Coefficients.Log[1]), square, Coefficients.Log[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPositiveNormal(T x) => TOps.AllLess(TOps.Of(SmallestNormal), x) && TOps.AllLess(x, TOps.Of(double.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Negate(T x) => TOps.Subtract(TOps.Of(0), x);
}
