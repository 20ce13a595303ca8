namespace ImperfectEpq.Runtime;

/// <summary>Recognises a descent that was on its way to an end of a range, but stopped short of the cut.</summary>
internal static class EarlyStall
{
    /// <summary>
    /// An optimum this near to an end, or as far out as the reciprocal, is tested for cancellation. A difference of second order, as in
    /// exp(x) - 1 - x, has lost half its digits here.
    /// </summary>
    private const double Extreme = 1e-4;

    /// <summary>A relative step that shows which way the cost falls: far above rounding, and too short to pass a turn.</summary>
    private const double Probe = 1e-4;

    /// <summary>A share of the distance that is clear of the points at which rounding was first measured.</summary>
    private const double Aside = 0.8;

    /// <summary>The outcome as one that tends to an end, or null if the descent stopped for another reason.</summary>
    public static Outcome? Find(in Region region, Outcome outcome, scoped Span<double> point) =>
        outcome.Cause == Cause.Overflow ? AtOverflow(region, outcome, point) : NearAnEnd(region, outcome, point);

    // Cancellation misleads a descent near an open end, and it does not resolve the last stretch before a closed end at zero.
    private static Outcome? NearAnEnd(in Region region, Outcome outcome, scoped Span<double> point)
    {
        ref readonly var box = ref region.Box;
        bool stalled = outcome.Cause is Cause.NoConvergence or Cause.Undefined or Cause.Rounding or Cause.Pole && outcome.IsFeasible;

        // Rounding in one huge decision shows in all the others, so the one that is nearest to its end is the cause.
        var (found, least) = (-1, stalled ? 1 : Extreme);
        for (int side = 0; side < 2 * point.Length && (stalled || outcome.IsOptimal); side++)
        {
            int i = side / 2;
            bool above = side % 2 == 0;
            double end = above ? box.UpperEnd[i] : box.LowerEnd[i],
                nearness = double.IsFinite(end) ? Math.Abs(point[i] - end) : 1 / Math.Max(above ? point[i] : -point[i], 0);
            if (!(nearness < least) || !box.IsFree(i))
            {
                continue;
            }

            bool unresolved = nearness < LineSearch.SmallestSize;
            bool tendsToEnd = box.CanTendToEnd(i, above)
                ? (unresolved && stalled) || IsDominatedByRounding(region, outcome, point, i, double.IsFinite(end) ? end : 0)
                : unresolved && end == 0 && IsWorseAtZero(region, outcome, point, i);
            (found, least) = tendsToEnd ? (side, nearness) : (found, least);
        }

        if (found < 0)
        {
            return null;
        }

        var (decision, upwards) = (found / 2, found % 2 == 0);
        point[decision] = point[decision] == 0 ? (upwards ? -Box.Near : Box.Near) : point[decision];
        return outcome.TendingToEnd(decision, upwards);
    }

    // A cost like -exp(x) is out of range long before the cut. It is heading the way in which it falls fastest.
    private static Outcome? AtOverflow(in Region region, Outcome outcome, scoped Span<double> point)
    {
        ref readonly var box = ref region.Box;
        var (steepest, least) = (-1, outcome.Value);
        for (int side = 0; side < 2 * point.Length; side++)
        {
            double kept = point[side / 2];
            point[side / 2] = box.Clamp(side / 2, kept + ((side % 2 == 0 ? Probe : -Probe) * Math.Abs(kept)));
            (steepest, least) = region.Evaluate(point) is var cost && cost < least ? (side, cost) : (steepest, least);
            point[side / 2] = kept;
        }

        var (i, above) = (steepest / 2, steepest % 2 == 0);
        bool tendsToEnd = steepest >= 0 && (box.CanTendToEnd(i, above) || (above ? box.UpperEnd[i] : box.LowerEnd[i]) == 0);
        return tendsToEnd ? outcome.TendingToEnd(i, above) : null;
    }

    // A narrow minimum passes for noise too, but only where it is. And it takes less rounding to stall a descent than to fake an optimum.
    private static bool IsDominatedByRounding(in Region region, Outcome outcome, scoped Span<double> point, int i, double origin)
    {
        double kept = point[i],
            here = RoundingError.Measure(region, point, i, origin);
        if (outcome.IsOptimal && !(outcome with { Noise = here }).IsNoisy)
        {
            return false;
        }

        point[i] = origin + (Aside * (kept - origin));
        double aside = RoundingError.Measure(region, point, i, origin);
        point[i] = kept;
        double noise = CostSequence.Significance * (outcome.IsOptimal ? aside : Math.Max(here, aside));
        return (outcome with { Noise = noise }).IsNoisy;
    }

    private static bool IsWorseAtZero(in Region region, Outcome outcome, scoped Span<double> point, int i)
    {
        double kept = point[i];
        if (kept == 0)
        {
            return outcome.Cause == Cause.Undefined;
        }

        point[i] = 0;
        double cost = region.Evaluate(point);
        point[i] = kept;
        return !(cost <= outcome.Value + outcome.Noise);
    }
}
