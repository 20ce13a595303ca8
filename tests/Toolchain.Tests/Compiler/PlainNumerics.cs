using ImperfectEpq.Analysis;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>Textbook numerical methods, as a second opinion. They cope with kinks and jumps by halving.</summary>
internal static class PlainNumerics
{
    private const double Tolerance = 1e-11;
    private const int MaxHalvings = 36;

    public static double Integral(Func<double, double> f, double from, double to)
    {
        const int panels = 7;
        var width = (to - from) / panels;
        return Enumerable
            .Range(0, panels)
            .Select(i => (A: from + i * width, B: i == panels - 1 ? to : from + (i + 1) * width))
            .Sum(panel => Refine(panel.A, AtEnd(panel.A), panel.B, AtEnd(panel.B), 0));

        double AtEnd(double x) => f(x) is var value && double.IsFinite(value) ? value : 0;

        // Lobatto's rule and its Kronrod extension both sample the ends, so no jump hides beside one.
        double Refine(double a, double atA, double b, double atB, int depth)
        {
            var (middle, half) = ((a + b) / 2, (b - a) / 2);
            var (ends, outer, inner, centre) = (atA + atB, Pair(Math.Sqrt(2.0 / 3)), Pair(Math.Sqrt(0.2)), f(middle));
            var fine = half * (77 * ends + 432 * outer + 625 * inner + 672 * centre) / 1470;
            var error = Math.Abs(fine - half * (ends + 5 * inner) / 6);
            return depth < MaxHalvings && error > 10 * Tolerance * (1 + Math.Abs(fine))
                ? Refine(a, atA, middle, centre, depth + 1) + Refine(middle, centre, b, atB, depth + 1)
                : fine;

            double Pair(double node) => f(middle - node * half) + f(middle + node * half);
        }
    }

    /// <summary>Runge-Kutta steps, each halved until two half steps agree with it.</summary>
    public static double Trajectory(Func<double, double, double> slope, double start, double initial, double end)
    {
        return Refine(start, initial, end - start, Step(start, initial, end - start), 0);

        double Refine(double t, double y, double h, double coarse, int depth)
        {
            var halfway = Step(t, y, h / 2);
            var fine = Step(t + h / 2, halfway, h / 2);
            if (depth >= 2 && !(depth < MaxHalvings && Math.Abs(fine - coarse) > 100 * Tolerance))
                return fine + (fine - coarse) / 15;
            halfway = Refine(t, y, h / 2, halfway, depth + 1);
            return Refine(t + h / 2, halfway, h / 2, Step(t + h / 2, halfway, h / 2), depth + 1);
        }

        double Step(double t, double y, double h)
        {
            var k1 = slope(t, y);
            var k2 = slope(t + h / 2, y + h / 2 * k1);
            var k3 = slope(t + h / 2, y + h / 2 * k2);
            return y + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(t + h, y + h * k3));
        }
    }

    public static double FirstRoot(Func<double, double> f, double from, double to)
    {
        const int cells = 200;
        var sign = Math.Sign(f(from));
        for (var i = 1; i <= cells; i++)
        {
            var (a, b) = (from + (to - from) * (i - 1) / cells, from + (to - from) * i / cells);
            if (Math.Sign(f(b)) == sign)
                continue;
            while (b - a > 1e-14)
                (a, b) = Math.Sign(f((a + b) / 2)) == sign ? ((a + b) / 2, b) : (a, (a + b) / 2);
            return a;
        }

        return double.NaN;
    }

    /// <summary>A central difference, or null where two step sizes disagree, as they do beside a kink.</summary>
    public static double? Slope(Func<double, double> f, double x)
    {
        var (coarse, fine) = (Difference(1e-4), Difference(2e-5));
        return Math.Abs(coarse - fine) <= 1e-6 * Math.Max(1, Math.Abs(fine)) ? fine : null;

        double Difference(double h) => (f(x + h) - f(x - h)) / (2 * h);
    }
}
