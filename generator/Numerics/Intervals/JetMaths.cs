namespace ImperfectEpq.Numerics;

/// <summary>
/// The functions of a program on jets. They bound only the remainder of a quadrature rule, so crude coefficients will do.
/// </summary>
internal static class JetMaths
{
    private static readonly double[] Factorials = [1, 1, 2, 6, 24, 120, 720];

    public static Jet Exp(Jet x)
    {
        var value = IntervalMaths.Exp(x[0]);
        return x.Compose(n => value / Factorials[n]);
    }

    public static Jet Log(Jet x) => x.Compose(n => n == 0 ? IntervalMaths.Log(x[0]) : -IntervalMaths.Pow(-x[0], -n) / n);

    public static Jet Pow(Jet x, Jet y)
    {
        var power = y.IsConstant ? ConstantPower(x, y[0]) : Exp(y * Log(x));

        // A power may have a value where the logarithm has none.
        power[0] = IntervalMaths.Pow(x[0], y[0]);
        return power;
    }

    // The n-th coefficient is (y choose n) x^(y - n).
    public static Jet ConstantPower(Jet x, Interval y) =>
        x.Compose(n =>
        {
            Interval choose = 1;
            for (var i = 0; i < n; i++)
                choose = choose * (y - i) / (i + 1);
            return choose == 0 ? choose : choose * IntervalMaths.Pow(x[0], y - n);
        });

    // The n-th derivative is the density times the Hermite polynomial He(n - 1) at -x.
    public static Jet NormalCdf(Jet x)
    {
        var density = IntervalMaths.Exp(-x[0].Square() / 2) / IntervalMaths.Sqrt(2 * Interval.Pi);
        return x.Compose(n =>
        {
            Interval previous = 0,
                hermite = 1;
            for (var i = 0; i < n - 1; i++)
                (previous, hermite) = (hermite, -x[0] * hermite - i * previous);
            return n == 0 ? IntervalMaths.NormalCdf(x[0]) : density * hermite / Factorials[n];
        });
    }

    // The tail is an integral of e^(x u) with a positive weight on [0, 1], and each derivative puts a factor u into it.
    public static Jet ExpTail(int order, Jet x)
    {
        var value = IntervalMaths.ExpTail(order, x[0]);
        return x.Compose(n => n == 0 ? value : new Interval(0, 1) * value / Factorials[n]);
    }

    // The n-th coefficient puts a factor (-u/(1 + x u))^n into the tail's integral, and u/(1 + x u) rises from 0 to 1/(1 + x).
    public static Jet LogTail(int order, Jet x)
    {
        var value = IntervalMaths.LogTail(order, x[0]);
        return x.Compose(n => value * IntervalMaths.Pow(new Interval(-1, 0) / (1 + x[0]), n));
    }
}
