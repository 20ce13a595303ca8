namespace ImperfectEpq.Runtime;

/// <summary>
/// Tells a cost that is truly level from one that only looks level in floating point, as exp(-x) does long before x reaches its end.
/// </summary>
internal static class Plateau
{
    /// <summary>Stand in for the index of the decision that may lie on a plateau.</summary>
    public const int NoDecision = -1,
        EveryDecision = -2;

    /// <summary>The ratio between the values tried along a valley, and how many are tried.</summary>
    private const double Ratio = 4;

    private const int MostSteps = 30;

    /// <summary>A valley's floor that first rises by less than this many roundings is fading out, not ending.</summary>
    private const double Gentle = 1e4;

    /// <summary>A decision this small is no longer on its way to infinity.</summary>
    private const double LeastRetreat = 1e4;

    /// <summary>Where the cost is zero its rounding says nothing, and changes below this count as none.</summary>
    private const double LeastRise = 1e-20;

    /// <summary>Whether the cost is level from the point to one end of a decision's range, but depends on that decision.</summary>
    public static bool Reaches(in Region region, Span<double> point, int i, bool upwards)
    {
        double kept = point[i],
            end = upwards ? region.Box.Upper[i] : region.Box.Lower[i],
            cost = region.Evaluate(point),
            ceiling = cost + (Ending.Tie * Math.Abs(cost));
        point[i] = kept + ((end - kept) * Math.Min(0.5, Math.Abs(kept / (end - kept))));
        bool level = region.Evaluate(point) <= ceiling && region.Violation() == 0,
            varies = false;
        point[i] = end;
        level &= !(region.Evaluate(point) > ceiling || region.Violation() > 0);
        var ladder = new Ladder(region.Box, i);
        for (int tick = 0; level && !varies && tick < Ladder.Ticks; tick += 8)
        {
            point[i] = ladder[tick];
            varies = region.Evaluate(point) > ceiling;
        }

        point[i] = kept;
        return level && varies;
    }

    /// <summary>
    /// A decision so extreme, with a curvature so slight beside the cost, that its convergence may be an accident of rounding; or
    /// <see cref="NoDecision"/>.
    /// </summary>
    public static int Suspect(in Frame frame, double cost)
    {
        var objective = frame.Region.Row(0);
        for (int a = 0; a < frame.Size; a++)
        {
            double scale = frame.Scale[a],
                curvature = objective[frame.Region.HessianIndex(frame.Free[a], frame.Free[a])] * scale * scale;
            if (scale is > 1e6 or < 1e-10 && Math.Abs(curvature) < 1e-10 * Math.Abs(cost))
            {
                return frame.Free[a];
            }
        }

        return NoDecision;
    }

    public static bool IsSuspected(int suspect, int i) => suspect == EveryDecision || suspect == i;

    /// <summary>
    /// Follows a seemingly level valley from its optimum, with the other decisions optimised, as for 1/(q*m) + q*(1 + m). The
    /// optimum is only where rounding hid the slope if the floor falls towards an end, or is level there and rises gently behind.
    /// </summary>
    public static Outcome AlongValleys(
        scoped ref Descent descent,
        Outcome optimum,
        scoped ReadOnlySpan<double> point,
        scoped Span<double> trial
    )
    {
        ref readonly var box = ref descent.Region.Box;

        // The rounding that a huge decision brings makes the cost look level in the others too.
        double least = optimum.IsNoisy && Dense.Largest(point) > LeastRetreat ? LeastRetreat : 0;
        for (int side = 0; side < 2 * point.Length && optimum.IsOptimal; side++)
        {
            int i = side / 2;
            bool above = side % 2 == 0;
            double end = above ? box.UpperEnd[i] : box.LowerEnd[i];
            bool onlyBlurred = Math.Abs(point[i]) < least;
            if (!onlyBlurred && IsSuspected(optimum.Index, i) && box.CanRunOff(i, above) && (double.IsFinite(end) || point[i] * end > 0))
            {
                optimum = Follow(ref descent, optimum.RunningOff(i, above), point, trial, end) ?? optimum;
            }
        }

        return optimum;
    }

    private static Outcome? Follow(
        scoped ref Descent descent,
        Outcome runOff,
        scoped ReadOnlySpan<double> point,
        scoped Span<double> trial,
        double end
    )
    {
        // Distances are measured from a finite end, which they shrink towards, or else from zero.
        int i = runOff.Index;
        double origin = double.IsFinite(end) ? end : 0,
            outwards = double.IsFinite(end) ? 1 / Ratio : Ratio;
        double noise = runOff.Noise + LeastRise,
            floor = runOff.Value;
        point.CopyTo(trial);
        var last = runOff;
        for (double distance = (point[i] - origin) * outwards; IsInRange(descent, i, origin + distance); distance *= outwards)
        {
            if (last.IsNoisy)
            {
                break;
            }

            last = Floor(ref descent, trial, i, origin + distance);
            double next = last.Value;
            noise = Math.Max(noise, last.Noise);
            if (!(next <= floor + noise))
            {
                bool wasBeaten = floor < runOff.Value - (Gentle * noise);
                return wasBeaten ? new Outcome(SolveStatus.Failed, floor, noise, Cause.NoConvergence) : null;
            }

            floor = Math.Min(floor, next);
        }

        if (floor < runOff.Value - noise)
        {
            return runOff with { Value = floor };
        }

        double rise = 0;
        point.CopyTo(trial);
        for (double step = 0, distance = point[i] - origin; step < MostSteps && rise <= noise; step++)
        {
            rise = Floor(ref descent, trial, i, origin + (distance /= outwards)).Value - runOff.Value;
        }

        return rise > noise && rise < Gentle * noise ? runOff : null;
    }

    private static bool IsInRange(in Descent descent, int i, double value) => descent.Region.Box.Clamp(i, value) == value;

    // The least cost with one decision at a value; infinite outside its range.
    private static Outcome Floor(scoped ref Descent descent, scoped Span<double> point, int i, double value)
    {
        point[i] = value;
        return IsInRange(descent, i, value) ? descent.Profile(point, i, rough: false) : Outcome.Infeasible(Cause.HeldOutsideRange, i);
    }
}
