namespace ImperfectEpq.Numerics;

/// <summary>Exp, log and powers on jets. They bound only the remainder of a quadrature rule, so crude coefficients will do.</summary>
internal static class JetMaths
{
    public static ReadOnlySpan<double> Factorials => [1, 1, 2, 6, 24, 120, 720, 5040, 40_320, 362_880, 3_628_800];

    public static Jet Exp(Jet x)
    {
        var value = IntervalMaths.Exp(x[0]);
        return x.Compose(n => value / Factorials[n]);
    }

    public static Jet Log(Jet x) => x.Compose(n => n == 0 ? IntervalMaths.Log(x[0]) : -IntervalMaths.Pow(-x[0], -n) / n);

    /// <summary>f of a jet, given f's values over it and f's slope in terms of its argument and its value.</summary>
    public static Jet Solving(Jet x, Interval value, Func<Jet, Jet, Jet> slope)
    {
        Jet f = value;
        for (var n = 1; n <= Jet.Order && !x.IsConstant; n++)
            f = f.With(n, slope(Jet.Variable(x[0]), f)[n - 1] / n);
        return x.Compose(n => f[n]);
    }

    // A power may have a value where the logarithm has none.
    public static Jet Pow(Jet x, Jet y) => y.IsConstant ? ConstantPower(x, y[0]) : Exp(y * Log(x)).With(0, IntervalMaths.Pow(x[0], y[0]));

    // The n-th coefficient is (y choose n) x^(y - n).
    public static Jet ConstantPower(Jet x, Interval y) =>
        x.Compose(n =>
        {
            Interval choose = 1;
            for (var i = 0; i < n; i++)
                choose = choose * (y - i) / (i + 1);
            return choose == 0 ? choose : choose * IntervalMaths.Pow(x[0], y - n);
        });
}
