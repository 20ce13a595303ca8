using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

internal static class PowerSeries<T, TOps>
    where TOps : struct, ILanes<T>
{
    /// <summary>A polynomial with a multiple of four coefficients, lowest power first, in four chains that run side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(ReadOnlySpan<double> coefficients, T x)
    {
        var square = TOps.Multiply(x, x);
        var fourth = TOps.Multiply(square, square);
        T a = TOps.Of(0),
            b = a,
            c = a,
            d = a;
        for (var i = coefficients.Length - 4; i >= 0; i -= 4)
        {
            a = TOps.Horner(a, fourth, coefficients[i]);
            b = TOps.Horner(b, fourth, coefficients[i + 1]);
            c = TOps.Horner(c, fourth, coefficients[i + 2]);
            d = TOps.Horner(d, fourth, coefficients[i + 3]);
        }

        return TOps.Fma(TOps.Fma(d, x, c), square, TOps.Fma(b, x, a));
    }
}
