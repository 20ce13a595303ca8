namespace ImperfectEpq.Runtime;

/// <summary>Measures the rounding error of a cost, which is far more than its last digit where large terms cancel.</summary>
internal static class RoundingError
{
    /// <summary>
    /// The order of the differences, which removes a smooth cost's share, and enough points for ten of them to show both signs.
    /// </summary>
    private const int Order = 6,
        Points = 16;

    /// <summary>Wide enough to cross the steps that rounding makes in 1 + x for x down to 1e-14.</summary>
    private const double Spacing = 1.0 / 128;

    /// <summary>Nearer to a pole than this share of the spacing, a cost is noisy indeed.</summary>
    private const double LeastShare = 1e-4;

    /// <summary>A sixth difference of independent errors is this many times their size: the root of C(12, 6).</summary>
    private const double Gain = 30.4;

    /// <summary>
    /// The error near a point, as one decision moves by a few hundredths of its distance from an origin. High differences of a smooth
    /// function are tiny or keep their sign, and those of rounding errors alternate. It is zero if a neighbour has no value.
    /// </summary>
    public static double Measure(in Region region, scoped Span<double> point, int i, double origin)
    {
        Span<double> costs = stackalloc double[Points];
        double kept = point[i],
            step = Step(region, point, i, Spacing * (kept - origin));
        for (int k = 0; k < Points; k++)
        {
            point[i] = kept + ((k - (Points / 2)) * step);
            costs[k] = region.Evaluate(point) / Gain;
        }

        point[i] = kept;
        for (int order = 1; order <= Order; order++)
        {
            for (int k = 0; k < Points - order; k++)
            {
                costs[k] = costs[k + 1] - costs[k];
            }
        }

        double least = 0,
            most = 0;
        foreach (double difference in costs[..(Points - Order)])
        {
            (least, most) = (Math.Min(least, difference), Math.Max(most, difference));
        }

        return least < 0 && most > 0 && double.IsFinite(most - least) ? Math.Max(-least, most) : 0;
    }

    // A pole often lies just beyond a constraint, and would pass for noise. On a constraint, no shorter step helps.
    private static double Step(in Region region, scoped Span<double> point, int i, double widest)
    {
        double kept = point[i];
        for (double step = widest; region.RowCount > 1 && Math.Abs(step) > Math.Abs(widest) * LeastShare; step /= Points / 2)
        {
            point[i] = kept + (Points / 2 * step);
            double ahead = region.CostIfFeasible(point);
            point[i] = kept - (Points / 2 * step);
            double behind = region.CostIfFeasible(point);
            point[i] = kept;
            if (!double.IsNaN(ahead + behind))
            {
                return step;
            }
        }

        return widest;
    }
}
