namespace ImperfectEpq.Runtime;

/// <summary>Decides what a point is at which a descent has stopped: an optimum, or only the limit of ever better points.</summary>
internal static class Termination
{
    /// <summary>A point nearer than this to a strict row is on it. Restoration aims a hundred times nearer.</summary>
    private const double OnEdge = 1e-12;

    /// <summary>How far inside a strict row a flat cost is sampled: far enough for a slope to show above rounding.</summary>
    private const double Clearance = 1e-4;

    /// <summary>
    /// A multiplier this many times the cost is worth a test for a pole on its row, near which that ratio grows without limit.
    /// </summary>
    private const double Steep = 1e2;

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

        return new Outcome(SolveStatus.Optimal, cost, Tolerances.EqualCost * Math.Abs(cost));
    }

    /// <param name="line">The line search, with the descent's last step.</param>
    /// <param name="point">Where it stopped; moved onto the right side of each row.</param>
    /// <param name="isStrict">Whether Newton's method converged with positive curvature.</param>
    public static Outcome OfStationaryPoint(scoped ref LineSearch line, scoped Span<double> point, bool isStrict)
    {
        ref readonly var step = ref line.Step;
        ref readonly var frame = ref step.Frame;
        ref readonly var region = ref frame.Region;
        ref var restoration = ref line.Restoration;
        double limit = region.Evaluate(point),
            noise = Tolerances.EqualCost * Math.Abs(limit);
        int edge = 0,
            flat = isStrict ? FlatDirection.FindFlatDecision(frame, limit) : FlatDirection.EveryDecision;
        bool isFlat = !isStrict,
            steep = false;
        for (int face = 0; face < frame.Faces.Count; face++)
        {
            if (frame.Faces.Label(face) is > 0 and var row)
            {
                noise += OnEdge * Math.Abs(frame.Faces.Weight(face));
                steep |= Math.Abs(frame.Faces.Weight(face)) > Steep * Math.Abs(limit);
                edge = region.IsStrict(row) && frame.Faces.IsWorking(face) ? row : edge;
                isFlat &= !region.IsStrict(row) || frame.Faces.Weight(face) <= OnEdge * Dense.Largest(step.Gradient[..frame.Size]);
            }
        }

        for (int row = 1; row < region.RowCount; row++)
        {
            edge = region.IsStrict(row) && region.Slack(row) <= OnEdge * frame.Norm[row] ? row : edge;
        }

        // The descent may stop just short of its working rows. The limit, or a pole, is on them.
        if (steep || edge > 0)
        {
            point.CopyTo(line.Accepted);
            double onRows = restoration.Restore(line.Accepted, FeasibilityRestoration.WarmSteps);
            limit = double.IsNaN(onRows) ? limit : onRows;
            if (steep && Singularity.Examine(region, line.Accepted, line.Trial) is { } singular)
            {
                line.Accepted.CopyTo(point);
                return singular;
            }
        }

        // Stepping inside a strict row tells an open edge from an empty regime, such as x > 1 with x <= 1.
        if (edge > 0)
        {
            restoration.ClearWorkingSet();
        }

        SnapToBounds(frame, point);
        int failing = restoration.RoundToFeasible(
            point,
            edge == 0 ? 0
                : isFlat ? Clearance
                : NewtonStep.ActiveDistance
        );
        if (failing > 0 || (edge > 0 && !restoration.IsClearOf(edge, point)))
        {
            return Outcome.Infeasible(Cause.RowUnmet, failing > 0 ? failing : edge);
        }

        double cost = region.Evaluate(point);
        var towardsEnd = AtEndOfRange(frame, point, cost, noise, flat);
        if (towardsEnd is null && RowActiveAtOpenEnd(frame, point) is > 0 and var limiting)
        {
            return Outcome.Infeasible(Cause.RowUnmet, limiting);
        }

        return towardsEnd is null && edge > 0 && !(isFlat && cost <= limit + noise)
                ? new Outcome(SolveStatus.NotAttained, limit, noise, Cause.StrictEdge, edge)
            : double.IsNaN(cost) ? new Outcome(SolveStatus.NotAttained, limit, noise, Cause.Undefined)
            : towardsEnd ?? new Outcome(SolveStatus.Optimal, cost, noise, flat == FlatDirection.NoDecision ? Cause.None : Cause.Flat, flat);
    }

    // A working row at a point all but on the cut of an open end, or 0. Such a row holds only in the limit, and here by rounding.
    private static int RowActiveAtOpenEnd(in Frame frame, ReadOnlySpan<double> point)
    {
        ref readonly var box = ref frame.Region.Box;
        bool atEnd = false;
        foreach (int i in frame.Free[..frame.Size])
        {
            atEnd |= box.IsCutBelow(i) && box.LowerEnd[i] == 0 && point[i] <= box.Lower[i] * (1 + Clearance);
        }

        for (int face = 0; atEnd && face < frame.Faces.Count; face++)
        {
            if (frame.Faces.Label(face) > 0 && frame.Faces.IsWorking(face))
            {
                return frame.Faces.Label(face);
            }
        }

        return 0;
    }

    private static void SnapToBounds(in Frame frame, Span<double> point)
    {
        ref readonly var box = ref frame.Region.Box;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double near = Tolerances.OnBound * frame.Scale[a];
            point[i] =
                point[i] - box.Lower[i] <= near ? box.Lower[i]
                : box.Upper[i] - point[i] <= near ? box.Upper[i]
                : point[i];
        }
    }

    private static Outcome? AtEndOfRange(in Frame frame, Span<double> point, double cost, double noise, int flat)
    {
        ref readonly var box = ref frame.Region.Box;
        for (int side = 0; side < 2 * frame.Size; side++)
        {
            int i = frame.Free[side / 2];
            bool above = side % 2 == 0,
                mayBeFlat = FlatDirection.MayBeFlat(flat, i);
            double end = above ? box.Upper[i] : box.Lower[i];
            if (!box.CanTendToEnd(i, above))
            {
                continue;
            }

            bool nearlyThere = mayBeFlat && (above ? point[i] : -point[i]) >= NearlyFar && Math.Abs(end) >= Box.Far;
            if (point[i] == end || nearlyThere || (mayBeFlat && FlatDirection.ExtendsToEnd(frame.Region, point, i, above)))
            {
                return new Outcome(SolveStatus.NotAttained, cost, noise, Outcome.TendsTo(above), i);
            }
        }

        return null;
    }
}
