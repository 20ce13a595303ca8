using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>T(k, x), the sum of x^j/(j + k)! over j >= 0. Neighbouring orders obey T(k, x) = 1/k! + x T(k + 1, x).</summary>
internal static class ExpTails<T, TOps>
    where TOps : struct, ILanes<T>
{
    // Twelve terms leave a relative error of 1e-17 within this reach, and twenty do up to 1.
    private const double ShortSeriesReach = 0.25;
    private const int TermsUpToOne = 20;

    // Past this e^x may overflow although the tail does not.
    private const double LargestPlainExponent = 700;

    // Past this every order has overflowed.
    private const double LargestArgument = 2000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Evaluate(int order, T x)
    {
        if (order is < 1 or > Maths.MaxTailOrder || TOps.AnyLess(TOps.Of(ShortSeriesReach), TOps.Abs(x)))
            return Anywhere(order, x);

        // Even and odd powers are summed apart, which halves the chain of dependent operations.
        var square = TOps.Multiply(x, x);
        var even = TOps.Horner(TOps.Of(Coefficients.InverseFactorials[order + 10]), square, Coefficients.InverseFactorials[order + 8]);
        var odd = TOps.Horner(TOps.Of(Coefficients.InverseFactorials[order + 11]), square, Coefficients.InverseFactorials[order + 9]);
        even = TOps.Horner(even, square, Coefficients.InverseFactorials[order + 6]);
        odd = TOps.Horner(odd, square, Coefficients.InverseFactorials[order + 7]);
        even = TOps.Horner(even, square, Coefficients.InverseFactorials[order + 4]);
        odd = TOps.Horner(odd, square, Coefficients.InverseFactorials[order + 5]);
        even = TOps.Horner(even, square, Coefficients.InverseFactorials[order + 2]);
        odd = TOps.Horner(odd, square, Coefficients.InverseFactorials[order + 3]);
        odd = TOps.Horner(odd, square, Coefficients.InverseFactorials[order + 1]);
        return TOps.Horner(TOps.Fma(even, x, odd), x, Coefficients.InverseFactorials[order]);
    }

    /// <summary>The step down from the next order cancels only for x below -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromNext(int order, T x, T next) =>
        order is < 1 or > Maths.MaxTailOrder || TOps.AnyLess(x, TOps.Of(-1))
            ? Anywhere(order, x)
            : TOps.Horner(next, x, Coefficients.InverseFactorials[order]);

    /// <summary>The series is stable while |x| is below about the order, and the climb from e^x is stable above that.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Anywhere(int order, T x)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, Maths.MaxTailOrder);
        var size = TOps.Abs(x);
        if (!TOps.AnyLess(TOps.Of(1), size))
            return PowerSeries<T, TOps>.Sum(Coefficients.InverseFactorials.Slice(order, TermsUpToOne), x);

        var reach = TOps.Of(order);
        if (!TOps.AnyLess(size, reach))
            return Climb(order, x);
        var series = LongSeries(order, x);
        return TOps.AnyLess(reach, size) ? TOps.IfLess(reach, size, Climb(order, x), series) : series;
    }

    private static T LongSeries(int order, T x)
    {
        // Enough for the product of order/(order + j) to fall below 1e-17.
        var terms = 11 + (int)(9.5 * Math.Sqrt(order));
        var sum = TOps.Of(1);
        for (var j = terms; j > 0; j--)
            sum = TOps.Horner(sum, TOps.Multiply(x, TOps.Of(1.0 / (order + j))), 1);
        return TOps.Multiply(sum, TOps.Of(Coefficients.InverseFactorials[order]));
    }

    private static T Climb(int order, T x)
    {
        x = TOps.IfLess(TOps.Of(LargestArgument), x, TOps.Of(LargestArgument), x);

        // For a huge x the terms taken off are negligible, so half of the exponential can wait until the end.
        var plain = TOps.Of(LargestPlainExponent);
        var tail = TOps.Exp(TOps.IfLess(plain, x, TOps.Multiply(x, TOps.Of(0.5)), x));
        var postponed = TOps.IfLess(plain, x, tail, TOps.Of(1));
        for (var k = 0; k < order; k++)
            tail = TOps.Divide(TOps.Subtract(tail, TOps.Of(Coefficients.InverseFactorials[k])), x);
        return TOps.Multiply(tail, postponed);
    }
}
