namespace ImperfectEpq.Runtime;

/// <summary>
/// Verifies an optimum in one decision by values alone, where no regime has the kink as an edge: one in a sum inside a sum, say, or
/// one at which the slope is infinite.
/// </summary>
internal static class Kink
{
    /// <summary>
    /// Shares of the decision's size at which the cost is compared. They are above rounding, and too short for curvature.
    /// </summary>
    private const double Near = 1e-9,
        Far = 1e-6;

    /// <summary>The far step must rise this many times more, as it does for |x|^p with p above 0.1, but not after a jump.</summary>
    private const double LeastGrowth = 2;

    /// <summary>The first step, as a share of the decision's size. It is short so that the search stays at this kink.</summary>
    private const double FirstStep = 1.0 / 16;

    /// <summary>A descent stalls near its kink. Fifty halvings reach the last digit, and as many steps again are allowed.</summary>
    private const int MostSteps = 100;

    /// <summary>The optimum near a feasible point, which moves there; null unless the cost rises continuously on each side.</summary>
    public static Outcome? Examine(in Region region, Span<double> point, Span<double> trial)
    {
        if (region.Box.FreeCount != 1)
        {
            return null;
        }

        int i = 0;
        while (!region.Box.IsFree(i))
        {
            i++;
        }

        point.CopyTo(trial);
        double size = point[i] == 0 ? 1 : Math.Abs(point[i]),
            best = point[i],
            cost = region.CostIfFeasible(point),
            step = FirstStep * size;
        for (int count = 0; count < MostSteps && best + step != best; count++)
        {
            double above = CostAt(region, trial, i, best + step),
                below = CostAt(region, trial, i, best - step);
            (best, cost, step) =
                above < cost ? (best + step, above, step)
                : below < cost ? (best - step, below, step)
                : (best, cost, step / 2);
        }

        if (double.IsNaN(cost) || !Rises(region, trial, i, best, size, cost) || !Rises(region, trial, i, best, -size, cost))
        {
            return null;
        }

        point[i] = best;
        return Termination.OfFixedPoint(region, point) is { IsOptimal: true } optimum ? optimum with { Cause = Cause.Kink } : null;
    }

    // Whether the cost rises on one side, or the regime is a single point.
    private static bool Rises(in Region region, Span<double> trial, int i, double from, double size, double cost)
    {
        double far = CostAt(region, trial, i, from + (Far * size)) - cost,
            near = CostAt(region, trial, i, from + (Near * size)) - cost;
        for (int row = 1; row < region.RowCount && double.IsNaN(near); row++)
        {
            if (region.IsSwitch(row) && region.IsEquality(row) && region.Violation(row) > 0)
            {
                return true;
            }
        }

        return near > Tolerances.EqualCost * Math.Abs(cost) && far > LeastGrowth * near;
    }

    private static double CostAt(in Region region, Span<double> trial, int i, double value)
    {
        trial[i] = value;
        return region.CostIfFeasible(trial) is var cost && region.Box.Clamp(i, value) == value ? cost : double.NaN;
    }
}
