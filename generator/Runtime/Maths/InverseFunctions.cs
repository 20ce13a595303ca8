namespace ImperfectEpq.Runtime;

/// <summary>The normal quantile and Lambert's W, each by Newton's method on a form of its equation in which nothing cancels.</summary>
internal static class InverseFunctions
{
    private const int MostSteps = 40;

    // Newton's method doubles the digits, so the step after one of this size would be lost in rounding.
    private const double LastStep = 1e-9;

    // Beyond this the normal tail nears underflow, and eight terms of its asymptotic series are exact to rounding.
    private const double FarDeviate = 30;

    private static readonly DoubleDouble InverseOfE = new(0.36787944117144233, -1.2428753672788363e-17);

    public static double NormalQuantile(double q)
    {
        if (!(q > 0 && q < 1))
            return double.NaN;
        if (q > 0.5)
            return -NormalQuantile(1 - q);

        // The logarithm of the tail is concave, so the steps approach the root from one side.
        var isCentral = q > 0.25;
        var z = isCentral ? 0 : -Math.Sqrt(-2 * Math.Log(2 * q));
        for (var (i, step) = (0, 1.0); i < MostSteps && Math.Abs(step) > LastStep * Math.Abs(z); i++)
        {
            var logDensity = -z * z / 2 - Math.Log(Math.Sqrt(2 * Math.PI));
            step =
                isCentral ? (Maths.Erf(z / Math.Sqrt(2)) / 2 + (0.5 - q)) / Math.Exp(logDensity)
                : MillsRatio(z, logDensity) is var ratio ? (Math.Log(ratio) + logDensity - Math.Log(q)) * ratio
                : 0;
            z -= step;
        }

        return z;
    }

    public static double LambertW(double x, bool lowerBranch)
    {
        if (x == 0 || double.IsInfinity(x) || (lowerBranch && x > 0))
            return x >= 0 && !lowerBranch ? x : double.NaN;

        // The double nearest to -1/e lies just outside the domain, and stands for its end.
        var rise = Math.E * (x + InverseOfE).High;
        if (!(rise > 0))
            return rise > -4e-16 ? -1 : double.NaN;
        if (rise < 0.5)
            return FromBranchPoint(rise, lowerBranch ? -1 : 1) - 1;

        // w + ln(w/x) = 0
        var log = Math.Log(Math.Abs(x));
        var w = lowerBranch || x > Math.E ? log - Math.Log(Math.Abs(log)) : x / (1 + x);
        for (var (i, share) = (0, 1.0); i < MostSteps && Math.Abs(share) > LastStep; i++)
        {
            share = (w + (lowerBranch ? Math.Log(-w) - log : Math.Log(w / x))) / (1 + w);
            w -= w * share;
        }

        return w;
    }

    // With u = w + 1, the equation is (u - 1) e^u + 1 = e x + 1, whose left side is about u^2/2.
    private static double FromBranchPoint(double rise, int side)
    {
        var u = side * Math.Sqrt(2 * rise);
        for (var (i, step) = (0, 1.0); i < MostSteps && Math.Abs(step) > LastStep * Math.Abs(u); i++)
        {
            step = u * Maths.ExpTail(2, -u) - rise / (u * Math.Exp(u));
            u -= step;
        }

        return u;
    }

    private static double MillsRatio(double z, double logDensity)
    {
        if (z > -FarDeviate)
            return Maths.NormalCdf(z) / Math.Exp(logDensity);
        double series = 1;
        for (var j = 8; j > 0; j--)
            series = 1 - (2 * j - 1) * series / (z * z);
        return series / -z;
    }
}
