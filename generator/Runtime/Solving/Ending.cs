namespace ImperfectEpq.Runtime;

/// <summary>Decides what a point is at which a descent has come to rest: an optimum, or only the limit of ever better points.</summary>
internal static class Ending
{
    /// <summary>Costs within this share of their terms are equal.</summary>
    public const double Tie = 1e-13;

    /// <summary>A point nearer than this to a strict row is on it.</summary>
    private const double OnEdge = 1e-12;

    /// <summary>How far inside a strict row a level cost is sampled.</summary>
    private const double Clearance = 1e-4;

    /// <summary>The point must have been restored.</summary>
    public static Outcome OfFixedPoint(in Region region, ReadOnlySpan<double> point)
    {
        double cost = region.Evaluate(point);
        for (int row = 1; row < region.RowCount; row++)
        {
            if (!region.Holds(row) && (region.IsStrict(row) || region.IsSwitch(row)))
            {
                return Outcome.Infeasible(Cause.RowUnmet, row);
            }
        }

        return new Outcome(SolveStatus.Optimal, cost, Tie * Math.Abs(cost));
    }

    /// <param name="descent">The descent, with its last step.</param>
    /// <param name="point">Where it rests; moved onto the right side of each row.</param>
    /// <param name="sharp">Whether Newton's method converged with positive curvature.</param>
    public static Outcome OfStationaryPoint(scoped ref Descent descent, scoped Span<double> point, bool sharp)
    {
        ref readonly var frame = ref descent.Step.Frame;
        ref readonly var region = ref frame.Region;
        double cost = region.Evaluate(point), noise = Tie * Math.Abs(cost);
        int edge = 0;
        bool pressed = false;
        for (int face = 0; face < frame.Faces.Count; face++)
        {
            int row = frame.Faces.Label(face);
            noise += row > 0 ? OnEdge * Math.Abs(frame.Faces.Weight(face)) : 0;
            pressed |= row > 0 && region.IsStrict(row) && frame.Faces.Weight(face) > OnEdge * Dense.Largest(descent.Step.Gradient[..frame.Size]);
        }

        for (int row = 1; row < region.RowCount; row++)
        {
            edge = region.IsStrict(row) && region.Slack(row) <= OnEdge * frame.Norm[row] ? row : edge;
        }

        if (edge > 0)
        {
            // Stepping inside tells an open edge from an empty regime, such as x > 1 with x <= 1.
            descent.Restorer.Unpin();
            var limit = new Outcome(SolveStatus.NotAttained, cost, noise, Cause.StrictEdge, edge);
            bool level = !sharp && !pressed;
            if (descent.Restorer.Land(point, level ? Clearance : NewtonStep.ActiveDistance) > 0 && !region.Holds(edge)
                || double.IsNaN(descent.Restorer.Restore(point, 0)))
            {
                return Outcome.Infeasible(Cause.RowUnmet, edge);
            }

            if (!level || region.Evaluate(point) > cost + noise)
            {
                return limit;
            }
        }

        if (RunOff(descent.Step, point, cost, noise, sharp) is { } runOff)
        {
            return runOff;
        }

        SnapToBounds(frame, point);
        int failing = descent.Restorer.Land(point, 0);
        double landed = region.Evaluate(point);
        return failing > 0 && (region.IsSwitch(failing) || region.IsStrict(failing)) ? Outcome.Infeasible(Cause.RowUnmet, failing)
            : double.IsNaN(landed) ? new Outcome(SolveStatus.NotAttained, cost, noise, Cause.Undefined)
            : new Outcome(SolveStatus.Optimal, landed, noise);
    }

    private static void SnapToBounds(in Frame frame, Span<double> point)
    {
        ref readonly var box = ref frame.Region.Box;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double near = 1e-15 * frame.Scale[a];
            point[i] = point[i] - box.Lower[i] <= near ? box.Lower[i] : box.Upper[i] - point[i] <= near ? box.Upper[i] : point[i];
        }
    }

    private static Outcome? RunOff(in NewtonStep step, Span<double> point, double cost, double noise, bool sharp)
    {
        ref readonly var frame = ref step.Frame;
        ref readonly var box = ref frame.Region.Box;
        Outcome? found = null;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            bool below = box.IsCutBelow(i) && (point[i] == box.Lower[i] || (!sharp && IsPlateau(frame.Region, point, i, box.Lower[i], noise)));
            bool above = box.IsCutAbove(i) && (point[i] == box.Upper[i] || (!sharp && IsPlateau(frame.Region, point, i, box.Upper[i], noise)));
            if (below || above)
            {
                var cause = above ? Cause.RunsToUpperEnd : Cause.RunsToLowerEnd;
                if (KeepsFalling(step, point, a, cost))
                {
                    return Outcome.Unbounded(cause, i);
                }

                found ??= new Outcome(SolveStatus.NotAttained, cost, noise, cause, i);
            }
        }

        return found;
    }

    // A cost with a finite limit has levelled out by the cut; one that still falls as fast as a logarithm has none.
    private static bool KeepsFalling(in NewtonStep step, ReadOnlySpan<double> point, int axis, double cost)
    {
        ref readonly var frame = ref step.Frame;
        double fall = 0;
        for (int face = 0; face < frame.Faces.Count; face++)
        {
            fall = frame.Faces.Label(face) == ~axis ? frame.Faces.Weight(face) : fall;
        }

        int i = frame.Free[axis];
        frame.Region.Differentiate(point, 0);
        var objective = frame.Region.Row(0);
        double outwards = frame.Anchor[axis] != 0 ? frame.Anchor[axis] : Math.Sign(point[i]);
        double power = 1 + (outwards * frame.Scale[axis] * objective[frame.Region.HessianIndex(i, i)] / objective[1 + i]);
        power *= Math.Abs(point[i]) >= Box.Far ? 1 : -1;
        bool alone = fall > 0 && Math.Abs(fall - Math.Abs(step.Gradient[axis])) <= 1e-6 * fall;
        return (cost < -1 && fall > -1e-3 * cost) || (alone && power is > -1e-3 and < 10);
    }

    // exp(-x) is level in floating point long before x reaches its end, unlike a cost that does not depend on x at all.
    private static bool IsPlateau(in Region region, Span<double> point, int i, double end, double noise)
    {
        double kept = point[i], cost = region.Evaluate(point);
        bool level = true, varies = false;
        for (int part = 1; part <= 2; part++)
        {
            point[i] = part == 1 ? kept + ((end - kept) * Math.Min(0.5, Math.Abs(kept / (end - kept)))) : end;
            double value = region.Evaluate(point);
            level &= (value <= cost + noise && region.Violation() == 0) || (part == 2 && double.IsNaN(value));
        }

        for (int tick = 0; level && !varies && tick < Ladder.Ticks; tick += 8)
        {
            point[i] = Ladder.At(region.Box, i, tick);
            varies = region.Evaluate(point) > cost + noise;
        }

        point[i] = kept;
        return level && varies;
    }
}
