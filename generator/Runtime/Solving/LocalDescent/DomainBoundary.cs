namespace ImperfectEpq.Runtime;

/// <summary>
/// Takes over where derivatives lead nowhere: at a pole, or on the boundary of the domain in which the model is defined. It
/// runs a compass search along that boundary, and keeps one decision on it by bisection.
/// </summary>
internal static class DomainBoundary
{
    /// <summary>
    /// How near, relative to a decision's size, the boundary has to be. A descent that it blocks stalls nearer than this.
    /// </summary>
    private const double BoundaryDistance = 1e-7;

    /// <summary>An unverified point may owe this share of its cost to missing a row by rounding.</summary>
    private const double Unverified = 1e-9;

    /// <summary>
    /// The factor by which a step grows or shrinks in search of its scale. It needs half the evaluations that doubling would.
    /// </summary>
    private const double StepRatio = 4;

    /// <summary>A limit on work. A compass search converges only linearly, so it is generous.</summary>
    private const int MostIterations = 2000;

    /// <summary>Bisection ends at neighbouring doubles, except towards zero, where that would take a thousand steps.</summary>
    private const int MostBisections = 100;

    /// <summary>The verdict on a feasible point, which moves to the best place on the boundary. The other spans are scratch.</summary>
    public static Outcome Examine(in Region region, Span<double> point, Span<double> trial, Span<double> spare)
    {
        if (Singularity.Examine(region, point, trial) is { } singular)
        {
            return singular;
        }

        double cost = region.Evaluate(point);
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            double outwards = side % 2 == 0 ? 1 : -1;
            if (double.IsNaN(Probe(region, point, trial, i, outwards * BoundaryDistance)))
            {
                if (
                    CompassSearch(region, point, trial, spare, (i, outwards), ref cost)
                    && Classify(region, point, trial, i, outwards) is { } outcome
                )
                {
                    return outcome;
                }

                break;
            }
        }

        return Kink.Examine(region, point, trial)
            ?? new Outcome(SolveStatus.Failed, cost, Unverified * Math.Abs(cost), Cause.NoConvergence);
    }

    private static Outcome? Classify(in Region region, Span<double> point, Span<double> trial, int pivot, double outwards)
    {
        if (Singularity.Examine(region, point, trial) is { } singular)
        {
            return singular;
        }

        double cost = region.Evaluate(point),
            end = outwards > 0 ? region.Box.Upper[pivot] : region.Box.Lower[pivot];
        var limit = new Outcome(SolveStatus.NotAttained, cost, Tolerances.EqualCost * Math.Abs(cost));
        if (Math.Abs(point[pivot] - end) <= Tolerances.OnBound * Size(region, point, pivot))
        {
            return limit with { Cause = Outcome.TendsTo(outwards > 0), Index = pivot };
        }

        if (!(Probe(region, point, trial, pivot, -outwards * BoundaryDistance) >= cost))
        {
            return null;
        }

        bool meetsRow = false;
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            if (point[i] == region.Box.Lower[i] ? region.Box.IsCutBelow(i) : point[i] == region.Box.Upper[i] && region.Box.IsCutAbove(i))
            {
                return null;
            }

            Probe(region, point, trial, i, side % 2 == 0 ? BoundaryDistance : -BoundaryDistance);
            for (int row = 1; row < region.RowCount; row++)
            {
                if (region.Violation(row) > 0 && (region.IsStrict(row) || region.IsEquality(row)))
                {
                    return region.IsStrict(row) ? limit with { Cause = Cause.StrictEdge, Index = row } : null;
                }

                meetsRow |= region.Violation(row) > 0;
            }
        }

        // Steps along the axes cannot follow the intersection of the boundary and a row, which exists from three decisions on.
        return meetsRow && region.Box.FreeCount > 2 ? null : Termination.OfFixedPoint(region, point);
    }

    private static double Size(in Region region, ReadOnlySpan<double> point, int i) => Math.Max(Math.Abs(point[i]), region.TypicalSize[i]);

    private static double Probe(in Region region, ReadOnlySpan<double> point, Span<double> trial, int i, double step)
    {
        point.CopyTo(trial);
        trial[i] = region.Box.Clamp(i, point[i] + (step * Size(region, point, i)));
        return region.Evaluate(trial) + (0 * region.Violation());
    }

    // A compass search in the other decisions.
    private static bool CompassSearch(
        in Region region,
        Span<double> point,
        Span<double> trial,
        Span<double> spare,
        (int Pivot, double Outwards) boundary,
        ref double cost
    )
    {
        var (pivot, outwards) = boundary;
        point.CopyTo(trial);
        double value = BisectToBoundary(region, trial, pivot, outwards),
            length = 1 / StepRatio;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (value <= cost)
            {
                cost = value;
                trial.CopyTo(point);
            }

            if (length < Tolerances.NegligibleStep)
            {
                return true;
            }

            value = cost;
            point.CopyTo(trial);
            for (int side = 0; side < 2 * point.Length; side++)
            {
                int i = side / 2;
                trial.CopyTo(spare);
                spare[i] = region.Box.Clamp(i, spare[i] + ((side % 2 == 0 ? length : -length) * Size(region, spare, i)));
                if (
                    i != pivot
                    && spare[i] != trial[i]
                    && BisectToBoundary(region, spare, pivot, outwards) is var projected
                    && projected < value
                )
                {
                    value = projected;
                    spare.CopyTo(trial);
                }
            }

            length = value < cost ? Math.Min(1, 2 * length) : length / StepRatio;
        }

        return false;
    }

    // Moves one decision to the last number inside the boundary. Returns the cost there, or NaN if there is no boundary.
    private static double BisectToBoundary(in Region region, Span<double> point, int i, double outwards)
    {
        bool startsInside = IsInside(region, point);
        double same = point[i],
            other = same,
            step = (startsInside ? outwards : -outwards) * BoundaryDistance * Size(region, point, i);
        for (; IsInside(region, point) == startsInside; step *= StepRatio)
        {
            same = other;
            point[i] = other = region.Box.Clamp(i, same + step);
            if (other == same)
            {
                return double.NaN;
            }
        }

        var (inside, outside) = startsInside ? (same, other) : (other, same);
        for (int halving = 0; halving < MostBisections && (point[i] = (inside + outside) / 2) != inside && point[i] != outside; halving++)
        {
            (inside, outside) = IsInside(region, point) ? (point[i], outside) : (inside, point[i]);
        }

        point[i] = inside;
        return region.Evaluate(point);
    }

    private static bool IsInside(in Region region, ReadOnlySpan<double> point) =>
        !double.IsNaN(region.Evaluate(point)) && region.Violation() == 0;
}
