namespace ImperfectEpq.Runtime;

internal static class NormalDistribution<T, TOps>
    where TOps : struct, ILanes<T>
{
    // Beyond this the tail is less than the smallest double.
    private const double Farthest = 39;

    // Within this of zero the result rounds to one half.
    private const double Nearest = 1e-17;

    public static T Cdf(T x)
    {
        var one = TOps.Of(1);
        var distance = TOps.IfLess(TOps.Of(Farthest), TOps.Abs(x), TOps.Of(Farthest), TOps.Abs(x));
        var t = TOps.Divide(TOps.Subtract(distance, TOps.Of(4)), TOps.Add(distance, TOps.Of(4)));
        var fit = PowerSeries<T, TOps>.Sum(Coefficients.NormalTail, t);

        // Rounding x^2/2 would cost hundreds of ulps far out, so what it loses is put back.
        var half = TOps.Multiply(distance, TOps.Of(0.5));
        var exponent = TOps.Multiply(half, TOps.Subtract(TOps.Of(0), distance));
        fit = TOps.Subtract(fit, TOps.Multiply(fit, TOps.Fma(half, distance, exponent)));

        var tail = TOps.Multiply(TOps.Divide(fit, TOps.Add(distance, one)), TOps.Exp(exponent));
        tail = TOps.IfLess(distance, TOps.Of(Nearest), TOps.Of(0.5), tail);
        return TOps.IfLess(x, TOps.Of(0), tail, TOps.Subtract(one, tail));
    }
}
