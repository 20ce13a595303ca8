namespace ImperfectEpq.Checking;

/// <summary>Nodes and weights whose sum gives the mean of a smooth function. With n nodes it is exact up to the degree 2n - 1.</summary>
internal static class GaussRule
{
    private const int Halvings = 64;

    /// <summary>For the uniform law on [-1, 1].</summary>
    public static (double Node, double Weight)[] Legendre(int nodes) =>
        Of(new double[nodes], [.. Enumerable.Range(0, nodes).Select(k => k * k / (4.0 * k * k - 1))]);

    /// <summary>For a law with the given moments, from the zeroth, by Chebyshev's algorithm. It has as many nodes as they allow.</summary>
    public static (double Node, double Weight)[] OfMoments(double[] moments)
    {
        const double degenerate = 1e-6;
        List<double> centres = [moments[1]];
        List<double> spreads = [0];
        var (older, old) = (new double[moments.Length], moments);
        for (var k = 1; 2 * k + 1 < moments.Length; k++)
        {
            var row = new double[moments.Length];
            for (var l = k; l < moments.Length - k; l++)
                row[l] = old[l + 1] - centres[^1] * old[l] - spreads[^1] * older[l];
            var (centre, spread) = (row[k + 1] / row[k] - old[k] / old[k - 1], row[k] / old[k - 1]);
            if (!double.IsFinite(centre) || spread < degenerate)
                break;
            centres.Add(centre);
            spreads.Add(spread);
            (older, old) = (old, row);
        }

        return Of([.. centres], [.. spreads]);
    }

    /// <summary>From the recurrence p(k+1) = (x - centre) p(k) - spread p(k-1) of the law's orthogonal polynomials.</summary>
    private static (double Node, double Weight)[] Of(double[] centres, double[] spreads)
    {
        var reach = centres.Max(Math.Abs) + 2 * Math.Sqrt(spreads.Max()) + 1;
        return [.. centres.Select((_, i) => Node(i)).Select(node => (node, Weight(node)))];

        // The signs of the polynomials' ratios count the nodes below a point.
        double Node(int index)
        {
            var (low, high) = (-reach, reach);
            for (var step = 0; step < Halvings; step++)
            {
                var (x, ratio, below) = ((low + high) / 2, 1.0, 0);
                for (var k = 0; k < centres.Length; k++)
                    below += (ratio = centres[k] - x - spreads[k] / ratio) < 0 ? 1 : 0;
                (low, high) = below > index ? (low, x) : (x, high);
            }

            return low;
        }

        double Weight(double x)
        {
            var (before, value, norm, sum) = (0.0, 1.0, 1.0, 1.0);
            for (var k = 1; k < centres.Length; k++)
            {
                (before, value, norm) = (value, (x - centres[k - 1]) * value - spreads[k - 1] * before, norm * spreads[k]);
                sum += value * value / norm;
            }

            return 1 / sum;
        }
    }
}
