namespace ImperfectEpq.Runtime;

/// <summary>The gamma function and what is made of it, from Stirling's series and the reflection formula.</summary>
internal static class GammaFunction
{
    /// <summary>Up to this argument the logarithm is good to 1e-14, so that differences of logarithms keep their digits.</summary>
    public const double LargestPrecise = 1e16;

    // From here on, the first term that Stirling's series leaves out is below 2e-20.
    private const double StirlingFrom = 10;

    // A product of this many factors is both quicker than the logarithms and exact where it can be.
    private const int LongestProduct = 32;

    // e to a power below the first is zero in doubles, and to one within the second is far from their limits.
    private const double Vanished = -800;
    private const double LargestOrdinaryExponent = 690;

    // A law's shape stays the same over thousands of points.
    [ThreadStatic]
    private static (double Shape, DoubleDouble LogGamma) _last;

    private static readonly DoubleDouble LogOfRootTwoPi = new(0.9189385332046728, -3.8782941580672414e-17);

    /// <summary>The Bernoulli numbers B(2), B(4), ..., B(20).</summary>
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510, 43867.0 / 798, -174611.0 / 330];

    public static double Value(double x)
    {
        if (!double.IsInteger(x) || x is < 1 or > LongestProduct)
            return IsPole(x) ? double.NaN : LogOfSize(x, out var sign).Exp() * sign;
        double product = 1;
        for (var k = 2; k < x; k++)
            product *= k;
        return product;
    }

    /// <summary>The logarithm, for a positive argument.</summary>
    public static DoubleDouble Log(DoubleDouble x)
    {
        if (!(x.High > 0) || double.IsInfinity(x.High))
            return x.High > 0 ? x : double.NaN;
        if (x == 1 || x == 2)
            return 0;

        // A subnormal factor would round the product.
        var shift = x.High < 1e-200 ? x.Log() : 0;
        DoubleDouble product = 1;
        for (x = x.High < 1e-200 ? x + 1 : x; x.High < StirlingFrom; x += 1)
            product *= x;
        double series = 0;
        for (var j = Bernoulli.Length; j > 0; j--)
            series = series / (x.High * x.High) + Bernoulli[j - 1] / (2 * j * (2 * j - 1));
        return (x - 0.5) * x.Log() - x + LogOfRootTwoPi + series / x.High - shift - (product == 1 ? 0 : product.Log());
    }

    /// <summary>The derivative of ln(gamma(x)) of one more than the given order.</summary>
    public static double Polygamma(int order, double x)
    {
        if (IsPole(x) || double.IsNaN(x))
            return double.NaN;
        if (x < -0.5)
        {
            // By reflection, the value differs from that at 1 - x by a function of period 1.
            var near = x - Math.Round(x);
            return (order % 2 == 0 ? 1 : -1) * (Polygamma(order, 1 - x) - Polygamma(order, 1 - near)) + Polygamma(order, near);
        }

        double steps = 0;
        for (; x < StirlingFrom + 2 * order; x++)
            steps += Math.Pow(x, -order - 1);

        // The sum of B(2j) (2j + order - 1)!/(order! (2j)!) / x^(2j).
        double series = 0,
            weight = (order + 1) / (2 * x * x);
        for (var j = 1; j <= Bernoulli.Length; j++)
        {
            series += Bernoulli[j - 1] * weight;
            weight *= (2.0 * j + order) * (2 * j + order + 1) / ((2 * j + 1) * (2 * j + 2) * x * x);
        }

        return order == 0
            ? Math.Log(x) - 0.5 / x - series - steps
            : (order % 2 == 0 ? -1 : 1) * Value(order + 1) * (Math.Pow(x, -order) * (1.0 / order + 0.5 / x + series) + steps);
    }

    /// <summary>Over a step that is short beside the distance from the poles, the rise is an odd series about the step's middle.</summary>
    public static double PolygammaRise(int order, double a, double x)
    {
        const int Terms = 6;
        var middle = a - x / 2;
        if (!(Math.Abs(x) < middle / (16 + 2 * order)))
            return Polygamma(order, a) - Polygamma(order, a - x);
        double sum = 0;
        for (var k = 2 * Terms - 1; k > 0; k -= 2)
            sum = sum * x * x / (4 * (k + 1) * (k + 2)) + Polygamma(order + k, middle);
        return x * sum;
    }

    public static double Choose(double n, double k)
    {
        if (!double.IsFinite(n) || !double.IsFinite(k))
            return double.NaN;
        var rest = (DoubleDouble)n - k;
        var factors = n >= 0 && rest.High < k && rest.Low == 0 && double.IsInteger(rest.High) ? rest.High : k;
        if (double.IsInteger(factors) && factors is >= 0 and <= LongestProduct)
            return FallingProduct(n, (int)factors);
        if (IsPole((DoubleDouble)n + 1))
            return double.IsInteger(k) && k >= 0 ? (double.IsEvenInteger(k) ? 1 : -1) * Choose(k - n - 1, -n - 1) : double.NaN;
        if (IsPole((DoubleDouble)k + 1) || IsPole(rest + 1))
            return 0;

        var below = LogOfSize((DoubleDouble)k + 1, out var sign);
        if (Math.Abs(n) > LargestPrecise || Math.Abs(k) > LargestPrecise)
        {
            // The next term of ln(n!/(n - k)!) is k^3/n^2, and a k for which that counts makes the value overflow or vanish.
            return n > 0 && Math.Abs(k) <= n / 2 ? sign * (k * ((DoubleDouble)n).Log() - k * ((k - 1) / (2 * n)) - below).Exp()
                : k > 0 && k < n ? Choose(n, rest.High)
                : double.NaN;
        }

        var size = (LogOfSize((DoubleDouble)n + 1, out var top) - below - LogOfSize(rest + 1, out var other)).Exp();
        return sign * top * other * size;
    }

    /// <summary>x^(a - 1) e^-x/gamma(a).</summary>
    public static double Density(double a, double x) =>
        !(a > 0 && x >= 0) ? double.NaN
        : x == 0
            ? (
                a < 1 ? double.NaN
                : a == 1 ? 1
                : 0
            )
        : Weight(a, x, (DoubleDouble)a - 1);

    /// <summary>x^power e^-x/gamma(a), for a power near a. It is NaN where rounding would decide it.</summary>
    public static double Weight(double a, double x, DoubleDouble power)
    {
        if (a > LargestPrecise || double.IsInfinity(x))
            return Math.Abs(x - a) > 60 * Math.Sqrt(a) ? 0 : double.NaN;
        if (a != _last.Shape)
            _last = (a, Log(a));

        // While no factor is near overflow or underflow, their product is as accurate, and ten times as quick.
        var (log, logGamma) = (Math.Log(x), _last.LogGamma);
        return power.High * log - x - logGamma.High < Vanished && a < LargestOrdinaryExponent ? 0
            : Math.Abs(power.High * log) + x + Math.Abs(logGamma.High) < LargestOrdinaryExponent
                ? Math.Pow(x, power.High) * (1 + power.Low * log) * Math.Exp(-x) * (-logGamma).Exp()
            : (power * ((DoubleDouble)x).Log() - x - logGamma).Exp();
    }

    private static bool IsPole(DoubleDouble x) => x.High <= 0 && double.IsInteger(x.High) && double.IsInteger(x.Low);

    // Each partial product is itself a binomial coefficient, so a whole n gives whole numbers all the way.
    private static double FallingProduct(double n, int count)
    {
        DoubleDouble product = 1;
        for (var i = 0; i < count; i++)
            product = product / (i + 1) * ((DoubleDouble)n - i);
        return product.High + 0.0;
    }

    // gamma(x) gamma(1 - x) = pi/sin(pi x)
    private static DoubleDouble LogOfSize(DoubleDouble x, out int sign)
    {
        sign = 1;
        if (!(x.High < 0))
            return Log(x);
        var whole = Math.Round(x.High);
        var sine = (double.IsEvenInteger(whole) ? 1 : -1) * Math.Sin(Math.PI * (x - whole).High) / Math.PI;
        sign = sine < 0 ? -1 : 1;
        return -((DoubleDouble)Math.Abs(sine)).Log() - Log(1 - x);
    }
}
