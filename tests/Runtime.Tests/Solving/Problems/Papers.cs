using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;

namespace ImperfectEpq.Tests;

/// <summary>Published inventory models as solver problems. The defaults are each paper's first example.</summary>
internal static class Papers
{
    /// <summary>Teng (2013) with fast screening, in r and t1.</summary>
    public static Problem Teng(double a = 50000, double k = 500, double h = 5, double limit = 2000, double beta1 = 0.01, double beta2 = 0.1)
    {
        const double M = 80000;
        Dual Beta(Arguments x) => beta2 / (1 + (beta1 * x[0]));
        Dual Profit(Dual r, Dual t1, Dual beta)
        {
            Dual good = 1 - (beta / 2),
                cycle = good * M * t1 / a;
            var area = Sq(t1) / 2 * (M - a + (((M * M * (1 - beta + (Sq(beta) / 3))) - (2 * M * a * good) + (a * a)) / a));
            return ((50 * a * cycle) + (5 * beta / 2 * M * t1) - k - r - (35.5 * M * t1) - (h * area)) / cycle;
        }

        return Problem.Max(x => Profit(x[0], x[1], Beta(x)), Closed(0, limit), Positive).Where(x => ((1 - Beta(x)) * M) - a);
    }

    /// <summary>Ouyang, Chen and Yang (2013), in lambda, q and m.</summary>
    public static Problem Ouyang(
        double theta = 0.01,
        double cs = 0.3,
        double cp = 10,
        double setup = 200,
        double hv1 = 1.5,
        double edge = 0.005
    )
    {
        const double D = 1000,
            P = 2000,
            X = 3000;
        Dual Cost(Dual l, Dual q, Dual m, bool inspect)
        {
            var good = inspect ? 1 - l : 1;
            var buyer = inspect
                ? (2 * ((Sq(good) / (2 * D)) + (l / (2 * X)))) + (0.5 * l * ((good / D) - (1 / (2 * X))))
                : (2 + (0.5 * l)) / (2 * D);
            var holding = buyer + (hv1 * ((1 / P) + ((m - 1) * good / (2 * D)) - (m / (2 * P))));
            var perItem = 0.3 + (0.5 * l) + (inspect ? cs : cp * l);
            return (D / good * (((60 + (setup / m)) / q) + (holding * q) + perItem)) + (theta / 0.0005 * Ln(0.05 / l));
        }

        return Problem
            .Min(x => Cost(x[0], x[1], x[2], x.Above(0)), new(0, 0.05, DecisionTraits.LowerOpen), Positive, Whole(1))
            .Switch(x => x[0] - edge, strict: true);
    }

    /// <summary>The Hsu (2009) model with deterioration, in r and t1.</summary>
    public static Problem Hsu(double a = 50000, double c = 35, double v = 5, double beta2 = 0.1, double theta = 0.01)
    {
        const double M = 80000,
            B = 40000;
        Dual Defects(Arguments x) => beta2 / (1 + (0.01 * x[0])) * M * x[1];
        Dual Peak(Arguments x) =>
            (M - a) * x[1] * (x[1].Value * theta < 0.01 ? Series(theta * x[1]) : (1 - Exp(-theta * x[1])) / (theta * x[1]));
        static Dual Series(Dual z) => Enumerable.Range(2, 8).Reverse().Aggregate((Dual)1, (rest, i) => 1 - (z / i * rest));
        static Dual Log1P(Dual z) =>
            Math.Abs(z.Value) > 0.01
                ? Ln(1 + z)
                : z * Enumerable.Range(1, 9).Reverse().Aggregate((Dual)0, (rest, i) => (1.0 / i) - (z * rest));
        Dual Profit(Dual r, Dual t1, Dual peak, Dual defects)
        {
            // A three-point Gauss rule for the mean of the logarithm, whose closed form cancels.
            Dual At(double node) => Log1P(theta * (peak - (defects * (1 + node) / 2)) / B) / theta;
            var tail = ((5 * At(-Math.Sqrt(0.6))) + (8 * At(0)) + (5 * At(Math.Sqrt(0.6)))) / 18;
            var area = (((M - a) * t1) - (defects / 2) - (B * tail)) / theta;
            return ((50 * ((a * t1) + (B * tail))) + (v * defects / 2) - 500 - r - ((c + 0.5) * M * t1) - (5 * area)) / (t1 + tail);
        }

        return Problem.Max(x => Profit(x[0], x[1], Peak(x), Defects(x)), NonNegative, Positive).Where(x => Peak(x) - Defects(x));
    }

    /// <summary>Tai's approximate models in T4 and T: partial backlogging, or the simpler form for complete backlogging.</summary>
    public static Problem Tai(bool complete, double beta = 1, double cu = 20, double cs = 200, double k = 300)
    {
        const double A = 3200,
            B = 1400,
            Lambda = 1000;
        double supply = 4200 - ((1 - beta) * Lambda),
            omega = (beta * Lambda) + (supply * 4000 / 1800);
        Dual T3(Arguments x) => Lambda * (x[0] + (complete ? 0 : 0.03 * Sq(x[0])) - (beta * (x[0] - x[1]))) / (B + omega);
        Dual T2(Arguments x) => ((omega * T3(x)) + (beta * Lambda * (x[0] - x[1]))) / A;
        Dual Rest(Arguments x) => x[1] - T2(x) - T3(x) - x[0];
        Dual Cost(Dual t2, Dual t3, Dual t4, Dual rest) =>
            (64 * Lambda * 0.1 * Sq(t4) / 2)
            + (5 * ((A * Sq(t2) / 2) + (A * t2 * t3) + (B * Sq(t3) / 2) + (Lambda * Sq(t4) / 2)))
            + (4 * 4000.0 * 5800 * Sq(t3) / 3600)
            + k
            + (30 * 0.4 * 4000 * t3)
            + (A * Lambda / supply * ((cs * beta * Sq(rest) / 2) + (cu * (1 - beta) * rest)));
        return Problem
            .Min(x => Cost(T2(x), T3(x), x[0], Rest(x)) / x[1], Positive, Positive)
            .Where(x => beta * Lambda / supply * Rest(x))
            .Where(T2)
            .Where(T3)
            .Where(x => A / supply * Rest(x));
    }
}
