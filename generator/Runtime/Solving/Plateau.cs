namespace ImperfectEpq.Runtime;

/// <summary>
/// Tells a cost that is truly level from one that only looks level in floating point, as exp(-x) does long before x reaches its end.
/// </summary>
internal static class Plateau
{
    /// <summary>The ratio between the values tried along a valley, and how many are tried.</summary>
    private const double Ratio = 4;

    private const int MostSteps = 30;

    /// <summary>A valley's floor that first rises by less than this many roundings is fading out, not ending.</summary>
    private const double Gentle = 1e4;

    /// <summary>Whether the cost is level from the point to one end of a decision's range, but depends on that decision.</summary>
    public static bool AlongAxis(in Region region, Span<double> point, int i, double end)
    {
        double kept = point[i], cost = region.Evaluate(point), ceiling = cost + (Ending.Tie * Math.Abs(cost));
        point[i] = kept + ((end - kept) * Math.Min(0.5, Math.Abs(kept / (end - kept))));
        bool level = region.Evaluate(point) <= ceiling && region.Violation() == 0, varies = false;
        point[i] = end;
        level &= !(region.Evaluate(point) > ceiling || region.Violation() > 0);
        for (int tick = 0; level && !varies && tick < Ladder.Ticks; tick += 8)
        {
            point[i] = Ladder.At(region.Box, i, tick);
            varies = region.Evaluate(point) > ceiling;
        }

        point[i] = kept;
        return level && varies;
    }

    /// <summary>
    /// Follows a level valley from its optimum with the other decisions optimised, as for 1/(q*m) + q*(1 + m). If the floor stays
    /// level towards an end of some range and rises gently the other way, the optimum is only where rounding hid the slope.
    /// </summary>
    public static Outcome AlongValleys(scoped ref Descent descent, Outcome optimum, scoped ReadOnlySpan<double> point, scoped Span<double> trial)
    {
        ref readonly var box = ref descent.Step.Frame.Region.Box;
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            bool above = side % 2 == 0;
            if (!box.IsFree(i) || !(above ? box.IsCutAbove(i) : box.IsCutBelow(i)))
            {
                continue;
            }

            // Distances are measured from a finite end, which they shrink towards, or else from zero.
            double end = above ? box.UpperEnd[i] : box.LowerEnd[i], origin = double.IsFinite(end) ? end : 0;
            double outwards = double.IsFinite(end) ? 1 / Ratio : Ratio, distance = point[i] - origin;
            point.CopyTo(trial);
            if ((double.IsFinite(end) || distance > 0 == above) && Floor(ref descent, trial, i, origin + (distance * outwards)) <= optimum.Value + optimum.Noise)
            {
                double rise = 0;
                for (int step = 0; step < MostSteps && rise <= optimum.Noise; step++)
                {
                    rise = Floor(ref descent, trial, i, origin + (distance /= outwards)) - optimum.Value;
                }

                if (rise > optimum.Noise && rise < Gentle * optimum.Noise)
                {
                    return optimum with { Status = SolveStatus.NotAttained, Cause = above ? Cause.RunsToUpperEnd : Cause.RunsToLowerEnd, Index = i };
                }
            }
        }

        return optimum;
    }

    // The least cost near the point with one decision held; infinite outside its range.
    private static double Floor(scoped ref Descent descent, scoped Span<double> point, int i, double value)
    {
        ref readonly var box = ref descent.Step.Frame.Region.Box;
        var (lower, upper) = (box.Lower[i], box.Upper[i]);
        box.Hold(i, value);
        double cost = value >= lower && value <= upper ? descent.Run(point, default)!.Value.Value : double.PositiveInfinity;
        (box.Lower[i], box.Upper[i]) = (lower, upper);
        return cost;
    }
}
