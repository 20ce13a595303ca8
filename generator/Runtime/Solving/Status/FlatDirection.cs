namespace ImperfectEpq.Runtime;

/// <summary>
/// Tells a cost that is truly flat from one that only looks flat in floating point, as exp(-x) does long before x reaches its end.
/// </summary>
internal static class FlatDirection
{
    /// <summary>Stand in for the index of the decision in which the cost may be flat.</summary>
    public const int NoDecision = -1,
        EveryDecision = -2;

    /// <summary>The ratio between the values tried along a valley: small enough for each descent to start near its end.</summary>
    private const double Ratio = 4;

    /// <summary>How many are tried on the way back. They span 18 decades, from a cut to everyday sizes.</summary>
    private const int MostSteps = 30;

    /// <summary>A valley's floor that first rises by less than this many roundings is fading out, not ending.</summary>
    private const double Gentle = 1e4;

    /// <summary>Beyond these sizes a term such as 1/x or x may be lost in the rounding of a cost of everyday size.</summary>
    private const double HugeScale = 1e6,
        TinyScale = 1e-10;

    /// <summary>
    /// With a curvature below this share of the cost, a change of 3% in a decision is within <see cref="Tolerances.EqualCost"/>.
    /// </summary>
    private const double SlightCurvature = 1e-10;

    /// <summary>Grid points between the samples that show whether the cost depends on a decision at all: 32 across its range.</summary>
    private const int GridStride = 8;

    /// <summary>Whether the cost is flat from the point to one end of a decision's range, but depends on that decision.</summary>
    public static bool ExtendsToEnd(in Region region, Span<double> point, int i, bool upwards)
    {
        double kept = point[i],
            end = upwards ? region.Box.Upper[i] : region.Box.Lower[i],
            cost = region.Evaluate(point),
            ceiling = cost + (Tolerances.EqualCost * Math.Abs(cost));
        point[i] = kept + ((end - kept) * Math.Min(0.5, Math.Abs(kept / (end - kept))));
        bool isFlat = region.Evaluate(point) <= ceiling && region.Violation() == 0,
            varies = false;
        point[i] = end;
        isFlat = isFlat && !(region.Evaluate(point) > ceiling || region.Violation() > 0);
        var grid = new SampleGrid(region.Box, i);
        for (int index = 0; isFlat && !varies && index < SampleGrid.Length; index += GridStride)
        {
            point[i] = grid[index];
            varies = region.Evaluate(point) > ceiling;
        }

        point[i] = kept;
        return isFlat && varies;
    }

    /// <summary>
    /// A decision so extreme, with a curvature so slight beside the cost, that its convergence may be an accident of rounding; or
    /// <see cref="NoDecision"/>.
    /// </summary>
    public static int FindFlatDecision(in Frame frame, double cost)
    {
        var objective = frame.Region.Row(0);
        for (int a = 0; a < frame.Size; a++)
        {
            double scale = frame.Scale[a],
                curvature = objective[frame.Region.HessianIndex(frame.Free[a], frame.Free[a])] * scale * scale;
            if (scale is > HugeScale or < TinyScale && Math.Abs(curvature) < SlightCurvature * Math.Abs(cost))
            {
                return frame.Free[a];
            }
        }

        return NoDecision;
    }

    public static bool MayBeFlat(int flat, int i) => flat == EveryDecision || flat == i;

    /// <summary>
    /// Follows a seemingly flat valley from its optimum, with the other decisions optimised, as for 1/(q*m) + q*(1 + m). The
    /// optimum is only where rounding hid the slope if the floor falls towards an end, or is flat there and rises gently behind.
    /// </summary>
    public static Outcome AlongValleys(
        scoped ref Descent descent,
        Outcome optimum,
        scoped ReadOnlySpan<double> point,
        scoped Span<double> trial
    )
    {
        ref readonly var box = ref descent.Region.Box;
        for (int side = 0; side < 2 * point.Length && optimum.IsOptimal; side++)
        {
            int i = side / 2;
            bool above = side % 2 == 0;
            double end = above ? box.UpperEnd[i] : box.LowerEnd[i];
            if (MayBeFlat(optimum.Index, i) && box.CanTendToEnd(i, above) && (double.IsFinite(end) || point[i] * end > 0))
            {
                optimum = Follow(ref descent, optimum.TendingToEnd(i, above), point, trial, end) ?? optimum;
            }
        }

        return optimum;
    }

    private static Outcome? Follow(
        scoped ref Descent descent,
        Outcome towardsEnd,
        scoped ReadOnlySpan<double> point,
        scoped Span<double> trial,
        double end
    )
    {
        // Distances are measured from a finite end, which they shrink towards, or else from zero.
        int i = towardsEnd.Index;
        double origin = double.IsFinite(end) ? end : 0,
            outwards = double.IsFinite(end) ? 1 / Ratio : Ratio;
        double noise = towardsEnd.Noise + Tolerances.LeastCostChange,
            lowest = towardsEnd.Value;
        point.CopyTo(trial);
        var last = towardsEnd;
        for (double distance = (point[i] - origin) * outwards; IsInRange(descent, i, origin + distance); distance *= outwards)
        {
            if (last.IsNoisy)
            {
                break;
            }

            last = ProfileAt(ref descent, trial, i, origin + distance);
            double next = last.Value;
            noise = Math.Max(noise, last.Noise);
            if (!(next <= lowest + noise))
            {
                bool wasBeaten = lowest < towardsEnd.Value - (Gentle * noise);
                return wasBeaten ? new Outcome(SolveStatus.Failed, lowest, noise, Cause.NoConvergence) : null;
            }

            lowest = Math.Min(lowest, next);
        }

        if (lowest < towardsEnd.Value - noise)
        {
            return towardsEnd with { Value = lowest };
        }

        double rise = 0;
        point.CopyTo(trial);
        for (double step = 0, distance = point[i] - origin; step < MostSteps && rise <= noise; step++)
        {
            rise = ProfileAt(ref descent, trial, i, origin + (distance /= outwards)).Value - towardsEnd.Value;
        }

        return rise > noise && rise < Gentle * noise ? towardsEnd : null;
    }

    private static bool IsInRange(in Descent descent, int i, double value) => descent.Region.Box.Clamp(i, value) == value;

    // The least cost with one decision at a value; infinite outside its range.
    private static Outcome ProfileAt(scoped ref Descent descent, scoped Span<double> point, int i, double value)
    {
        point[i] = value;
        return IsInRange(descent, i, value) ? descent.Profile(point, i, rough: false) : Outcome.Infeasible(Cause.HeldOutsideRange, i);
    }
}
