namespace ImperfectEpq.Runtime;

/// <summary>The arc tangent, the hyperbolic functions and the error function, in forms that keep their digits near zero.</summary>
internal static class Transcendental<T, TOps>
    where TOps : struct, ILanes<T>
{
    // Two halvings leave a tangent below 0.2, whose series has fallen to 1e-18 by then.
    private const int AtanTerms = 12;

    // Enough for |x| up to 1.
    private const int ErfTerms = 18;

    // Beyond this tanh rounds to 1.
    private const double LevelTanh = 20;

    private static T Zero => TOps.Of(0);
    private static T One => TOps.Of(1);

    public static T Atan(T x)
    {
        var size = TOps.Abs(x);
        var t = TOps.IfLess(One, size, TOps.Divide(One, size), size);
        for (var halving = 0; halving < 2; halving++)
            t = TOps.Divide(t, TOps.Add(One, TOps.Sqrt(TOps.Horner(t, t, 1))));
        var (square, sum) = (TOps.Multiply(t, TOps.Subtract(Zero, t)), Zero);
        for (var j = AtanTerms - 1; j >= 0; j--)
            sum = TOps.Horner(sum, square, 4.0 / (2 * j + 1));
        var angle = TOps.IfLess(size, TOps.Of(1e-9), size, TOps.Multiply(sum, t));
        return WithSignOf(x, TOps.IfLess(One, size, TOps.Subtract(TOps.Of(Math.PI / 2), angle), angle));
    }

    // With m = e^(x/2) - 1 and h = m + 1, sinh(x) = (h - 1/h)(h + 1/h)/2, and h - 1/h = m + m/h.
    public static T Sinh(T x)
    {
        var m = ExpMinusOne(TOps.Multiply(AtMost(TOps.Abs(x), 1000), TOps.Of(0.5)));
        var h = TOps.Add(m, One);
        var mean = TOps.Multiply(TOps.Add(h, TOps.Divide(One, h)), TOps.Of(0.5));
        return WithSignOf(x, TOps.Multiply(TOps.Add(m, TOps.Divide(m, h)), mean));
    }

    public static T Cosh(T x)
    {
        var h = TOps.Exp(TOps.Multiply(TOps.Abs(x), TOps.Of(0.5)));
        return TOps.Fma(TOps.Multiply(h, TOps.Of(0.5)), h, TOps.Divide(TOps.Of(0.5), TOps.Multiply(h, h)));
    }

    public static T Tanh(T x)
    {
        var m = ExpMinusOne(TOps.Multiply(AtMost(TOps.Abs(x), LevelTanh), TOps.Of(2)));
        return WithSignOf(x, TOps.Divide(m, TOps.Add(m, TOps.Of(2))));
    }

    public static T Erf(T x)
    {
        var size = TOps.Abs(x);
        var (square, sum) = (TOps.Multiply(size, TOps.Subtract(Zero, size)), Zero);
        for (var j = ErfTerms; j >= 0; j--)
            sum = TOps.Horner(sum, square, Coefficients.InverseFactorials[j] / (2 * j + 1));
        var near = TOps.Multiply(TOps.Multiply(sum, TOps.Of(2 / Math.Sqrt(Math.PI))), size);
        if (!TOps.AnyLess(One, size))
            return WithSignOf(x, near);
        var tail = NormalDistribution<T, TOps>.Cdf(TOps.Multiply(size, TOps.Of(-Math.Sqrt(2))));
        return WithSignOf(x, TOps.IfLess(One, size, TOps.Horner(tail, TOps.Of(-2), 1), near));
    }

    private static T ExpMinusOne(T x) => TOps.Multiply(x, ExpTails<T, TOps>.Evaluate(1, x));

    private static T AtMost(T x, double limit) => TOps.IfLess(TOps.Of(limit), x, TOps.Of(limit), x);

    private static T WithSignOf(T x, T size) => TOps.IfLess(x, Zero, TOps.Subtract(Zero, size), size);
}
