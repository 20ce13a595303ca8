using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>L(k, x), the integral of u^(k - 1)/(1 + x u) over [0, 1]. Neighbouring orders obey L(k, x) = 1/k - x L(k + 1, x).</summary>
internal static class LogTails<T, TOps>
    where TOps : struct, ILanes<T>
{
    // Within these reaches, fourteen terms and thirty-six leave a relative error of about 1e-17.
    private const double ShortSeriesReach = 1.0 / 16;
    private const double LongSeriesReach = 0.34;
    private const int LongSeriesTerms = 36;

    // The climb from order 1 is stable above this, and within PoleReach/order of -1.
    private const double FractionReach = 2;
    private const double PoleReach = 0.3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Evaluate(int order, T x)
    {
        if (order is < 1 or > Maths.MaxTailOrder || TOps.AnyLess(TOps.Of(ShortSeriesReach), TOps.Abs(x)))
            return Anywhere(order, x);

        // The sum of (-x)^j/(order + j), with even and odd powers apart.
        var square = TOps.Multiply(x, x);
        var even = TOps.Horner(TOps.Of(1.0 / (order + 12)), square, 1.0 / (order + 10));
        var odd = TOps.Horner(TOps.Of(-1.0 / (order + 13)), square, -1.0 / (order + 11));
        even = TOps.Horner(TOps.Horner(even, square, 1.0 / (order + 8)), square, 1.0 / (order + 6));
        odd = TOps.Horner(TOps.Horner(odd, square, -1.0 / (order + 9)), square, -1.0 / (order + 7));
        even = TOps.Horner(TOps.Horner(even, square, 1.0 / (order + 4)), square, 1.0 / (order + 2));
        odd = TOps.Horner(TOps.Horner(odd, square, -1.0 / (order + 5)), square, -1.0 / (order + 3));
        odd = TOps.Horner(odd, square, -1.0 / (order + 1));
        return TOps.Horner(TOps.Fma(even, x, odd), x, 1.0 / order);
    }

    /// <summary>The step down from the next order cancels only for x above 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromNext(int order, T x, T next) =>
        order is < 1 or > Maths.MaxTailOrder || TOps.AnyLess(TOps.Of(1), x)
            ? Anywhere(order, x)
            : TOps.Horner(next, TOps.Subtract(TOps.Of(0), x), 1.0 / order);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Anywhere(int order, T x)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, Maths.MaxTailOrder);
        if (order == 1)
            return FirstOrder(x);
        if (!TOps.AnyLess(TOps.Of(LongSeriesReach), TOps.Abs(x)))
            return PowerSeries<T, TOps>.Sum(Coefficients.Reciprocals.Slice(order - 1, LongSeriesTerms), TOps.Subtract(TOps.Of(0), x));

        var lowest = PoleReach / order - 1;
        var offset = TOps.Abs(TOps.Subtract(x, TOps.Of((FractionReach + lowest) / 2)));
        var reach = TOps.Of((FractionReach - lowest) / 2);
        if (!TOps.AnyLess(offset, reach))
            return Climb(order, x);
        var fraction = ContinuedFraction(order, TOps.IfLess(reach, offset, TOps.Of(0), x));
        return TOps.AnyLess(reach, offset) ? TOps.IfLess(reach, offset, Climb(order, x), fraction) : fraction;
    }

    /// <summary>ln(u)/(u - 1) varies so slowly that rounding u = 1 + x does no harm.</summary>
    private static T FirstOrder(T x)
    {
        var one = TOps.Of(1);
        var u = TOps.Add(one, x);
        var ratio = TOps.Divide(TOps.Log(u), TOps.Subtract(u, one));
        ratio = TOps.IfLess(TOps.Of(double.MaxValue), x, TOps.Of(0), ratio);
        return TOps.IfLess(TOps.Abs(x), TOps.Of(2e-16), one, ratio);
    }

    private static T Climb(int order, T x)
    {
        var tail = FirstOrder(x);
        for (var k = 1; k < order; k++)
            tail = TOps.Divide(TOps.Subtract(TOps.Of(1.0 / k), tail), x);
        return tail;
    }

    /// <summary>
    /// Gauss's fraction for k (1 + x) L(k, x) = 2F1(1, 1; k + 1; -z), with z = -x/(1 + x). Nothing in it cancels near x = -1.
    /// </summary>
    private static T ContinuedFraction(int order, T x)
    {
        var u = TOps.Add(x, TOps.Of(1));
        var z = TOps.Divide(TOps.Subtract(TOps.Of(0), x), u);

        // A pair of levels gains a factor of at least exp(4 sqrt(min(u, 1/u))).
        var nearest = 0.5;
        while (TOps.AnyLess(u, TOps.Of(nearest)))
            nearest /= 2;
        var (top, bottom) = (TOps.Of(1), TOps.Of(1));
        for (var m = Math.Ceiling(10 / Math.Sqrt(nearest)); m > 0; m--)
        {
            var level = order + 2 * m - 1;
            var shared = m * (order + m - 1) / level;
            bottom = TOps.Fma(TOps.Multiply(z, TOps.Of(shared / (level + 1))), bottom, top);
            top = TOps.Fma(TOps.Multiply(z, TOps.Of(shared / (level - 1))), top, bottom);
        }

        return TOps.Divide(bottom, TOps.Multiply(top, TOps.Multiply(u, TOps.Of(order))));
    }
}
