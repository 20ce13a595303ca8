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

    /// <summary>Rounding stops a descent along a slanting valley a little short of the cut.</summary>
    private const double NearlyFar = Box.Far / 100;

    /// <summary>The point must have been restored.</summary>
    public static Outcome OfFixedPoint(in Region region, ReadOnlySpan<double> point)
    {
        double cost = region.Evaluate(point);
        for (int row = 1; row < region.RowCount; row++)
        {
            if (!region.Holds(row) && region.MustHoldExactly(row))
            {
                return Outcome.Infeasible(Cause.RowUnmet, row);
            }
        }

        return new Outcome(SolveStatus.Optimal, cost, Tie * Math.Abs(cost));
    }

    /// <param name="step">The descent's last step.</param>
    /// <param name="restorer">Pinned to that step's working faces.</param>
    /// <param name="point">Where it rests; moved onto the right side of each row.</param>
    /// <param name="sharp">Whether Newton's method converged with positive curvature.</param>
    public static Outcome OfStationaryPoint(scoped in NewtonStep step, scoped ref Restorer restorer, scoped Span<double> point, bool sharp)
    {
        ref readonly var frame = ref step.Frame;
        ref readonly var region = ref frame.Region;
        double limit = region.Evaluate(point), noise = Tie * Math.Abs(limit);
        int edge = 0;
        bool level = !sharp;
        for (int face = 0; face < frame.Faces.Count; face++)
        {
            if (frame.Faces.Label(face) is > 0 and var row)
            {
                noise += OnEdge * Math.Abs(frame.Faces.Weight(face));
                level &= !region.IsStrict(row) || frame.Faces.Weight(face) <= OnEdge * Dense.Largest(step.Gradient[..frame.Size]);
            }
        }

        for (int row = 1; row < region.RowCount; row++)
        {
            edge = region.IsStrict(row) && region.Slack(row) <= OnEdge * frame.Norm[row] ? row : edge;
        }

        // Stepping inside a strict row tells an open edge from an empty regime, such as x > 1 with x <= 1.
        if (edge > 0)
        {
            restorer.Unpin();
        }

        SnapToBounds(frame, point);
        int failing = restorer.Land(point, edge == 0 ? 0 : level ? Clearance : NewtonStep.ActiveDistance);
        if (failing > 0 || (edge > 0 && !restorer.IsClearOf(edge, point)))
        {
            return Outcome.Infeasible(Cause.RowUnmet, failing > 0 ? failing : edge);
        }

        double cost = region.Evaluate(point);
        var runOff = RunOff(step, point, cost, sharp);
        return runOff?.Status == SolveStatus.Unbounded ? runOff.Value
            : edge > 0 && !(level && cost <= limit + noise) ? new Outcome(SolveStatus.NotAttained, limit, noise, Cause.StrictEdge, edge)
            : double.IsNaN(cost) ? new Outcome(SolveStatus.NotAttained, limit, noise, Cause.Undefined)
            : runOff ?? new Outcome(SolveStatus.Optimal, cost, noise, sharp ? Cause.None : Cause.Level);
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

    private static Outcome? RunOff(in NewtonStep step, Span<double> point, double cost, bool sharp)
    {
        ref readonly var frame = ref step.Frame;
        ref readonly var box = ref frame.Region.Box;
        Outcome? found = null;
        for (int side = 0; side < 2 * frame.Size; side++)
        {
            int i = frame.Free[side / 2];
            bool above = side % 2 == 0;
            double end = above ? box.Upper[i] : box.Lower[i];
            if (!(above ? box.IsCutAbove(i) : box.IsCutBelow(i)))
            {
                continue;
            }

            bool nearlyThere = !sharp && (above ? point[i] : -point[i]) >= NearlyFar && Math.Abs(end) >= Box.Far;
            if (point[i] == end || nearlyThere || (!sharp && Plateau.AlongAxis(frame.Region, point, i, end)))
            {
                var cause = above ? Cause.RunsToUpperEnd : Cause.RunsToLowerEnd;
                if ((nearlyThere && point[i] != end && cost < -1e-3 * NearlyFar) || KeepsFalling(step, point, side / 2, cost))
                {
                    return Outcome.Unbounded(cause, i);
                }

                found ??= new Outcome(SolveStatus.NotAttained, cost, Tie * Math.Abs(cost), cause, i);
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
}
