namespace ImperfectEpq.Runtime;

/// <summary>The regularised incomplete gamma functions. The smaller tail is computed, and the other is what it leaves.</summary>
internal static class IncompleteGamma
{
    // Near x = a the series takes 9*sqrt(a) terms. Above this shape quadrature is quicker, and rounds less.
    private const double LargestBySeries = 30_000;

    // A lower tail above this would leave the upper one too few digits.
    private const double LargestComplemented = 0.875;
    private const double Negligible = 1e-17;

    public static double Tail(double a, double x, bool upper)
    {
        if (!(a > 0 && x >= 0))
            return double.NaN;
        var isBelow = x < a + 1;
        var weight = x == 0 ? 0 : GammaFunction.Weight(a, x, a);
        var tail =
            !(weight > 0) ? weight
            : a > LargestBySeries ? weight * ByQuadrature(0, a, x, !isBelow)
            : isBelow ? weight / a * Series(a, x)
            : weight * ContinuedFraction(a, x);
        return upper != isBelow ? Math.Min(tail, 1)
            : upper && tail > LargestComplemented ? weight * ByQuadrature(0, a, x, upper: true)
            : 1 - tail;
    }

    /// <summary>A derivative in a of the lower tail.</summary>
    public static double Derivative(int order, double a, double x)
    {
        var lower = Tail(a, x, upper: false);
        var weight = x == 0 || double.IsNaN(lower) ? lower : GammaFunction.Weight(a, x, a);
        return weight > 0 ? (lower > 0.5 ? -weight : weight) * ByQuadrature(order, a, x, lower > 0.5) : weight;
    }

    // 1 + x/(a + 1) + x^2/((a + 1)(a + 2)) + ...
    private static double Series(double a, double x)
    {
        double sum = 1,
            term = 1;
        for (var n = 1; term * x > Negligible * sum * (a + n - x); n++)
        {
            term *= x / (a + n);
            sum += term;
        }

        return sum;
    }

    // Legendre's 1/(x + 1 - a + 1(a - 1)/(x + 3 - a + 2(a - 2)/(...))), summed as the differences of its convergents.
    private static double ContinuedFraction(double a, double x)
    {
        var ratio = 1 / (x - a + 1);
        double sum = ratio,
            term = ratio;
        for (var n = 1; Math.Abs(term) > Negligible * sum; n++)
        {
            var carried = n * (a - n) * ratio;
            ratio = 1 / (x - a + (2 * n + 1) + carried);
            term *= -carried * ratio;
            sum += term;
        }

        return sum;
    }

    /// <summary>A tail over its weight x^a e^-x/gamma(a), as an integral in s = ln(t/x), with the density differentiated in a.</summary>
    private static double ByQuadrature(int order, double a, double x, bool upper)
    {
        var body = new Integrand(order, a, x, (upper ? 1 : -1) / Math.Max(Math.Abs(x - a) + Math.Sqrt(x), upper ? 1 : 0));
        return Math.Abs(body.Unit) * Loops.Integral(body, 0, double.PositiveInfinity);
    }

    private struct Integrand : IFunction
    {
        private readonly int _order;
        private readonly double _a;
        private readonly double _x;

        // The derivatives in a of the density's logarithm at t = x, from the first on.
        private Derivatives _logSlopes;

        public Integrand(int order, double a, double x, double unit)
        {
            (_order, _a, _x, Unit) = (order, a, x, unit);
            for (var k = 0; k < order; k++)
                _logSlopes[k] = (k == 0 ? Math.Log(x) : 0) - GammaFunction.Polygamma(k, a);
        }

        public double Unit { get; }

        public readonly double Value(double x)
        {
            var s = x * Unit;
            var exponent = Math.Abs(s) < 1 ? s * (_a - _x - _x * s * Maths.ExpTail(2, s)) : _a * s + _x - Math.Exp(Math.Log(_x) + s);
            var density = Math.Exp(exponent);
            if (density == 0)
                return 0;

            // Leibniz's rule on g' = g*ln(g)' gives each derivative from those before it.
            Derivatives slopes = default;
            slopes[0] = density;
            for (var n = 0; n < _order; n++)
            {
                double binomial = 1;
                for (var k = 0; k <= n; binomial *= (n - k) / (k + 1.0), k++)
                    slopes[n + 1] += binomial * (_logSlopes[k] + (k == 0 ? s : 0)) * slopes[n - k];
            }

            return slopes[_order];
        }
    }

    [System.Runtime.CompilerServices.InlineArray(Maths.MaxTailOrder + 1)]
    private struct Derivatives
    {
        private double _first;
    }
}
