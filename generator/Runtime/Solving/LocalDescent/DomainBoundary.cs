namespace ImperfectEpq.Runtime;

/// <summary>
/// Takes over where derivatives lead nowhere: at a pole, or against a wall beyond which the model is undefined. It slides along
/// the wall by comparing values, with one decision pushed against it.
/// </summary>
internal static class Wall
{
    /// <summary>How near, relative to a decision's size, the wall has to be.</summary>
    private const double Touching = 1e-7;

    /// <summary>An unverified point may owe this share of its cost to missing a row by rounding.</summary>
    private const double Unverified = 1e-9;

    private const double FinestSlide = 1e-11;
    private const int MostSlides = 2000;

    /// <summary>The verdict on a feasible point, which moves to the best place on the wall. The other spans are scratch space.</summary>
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
            if (double.IsNaN(Probe(region, point, trial, i, outwards * Touching)))
            {
                if (Slide(region, point, trial, spare, (i, outwards), ref cost) && Judge(region, point, trial, i, outwards) is { } outcome)
                {
                    return outcome;
                }

                break;
            }
        }

        return Kink.Examine(region, point, trial)
            ?? new Outcome(SolveStatus.Failed, cost, Unverified * Math.Abs(cost), Cause.NoConvergence);
    }

    private static Outcome? Judge(in Region region, Span<double> point, Span<double> trial, int pivot, double outwards)
    {
        if (Singularity.Examine(region, point, trial) is { } singular)
        {
            return singular;
        }

        double cost = region.Evaluate(point),
            end = outwards > 0 ? region.Box.Upper[pivot] : region.Box.Lower[pivot];
        var limit = new Outcome(SolveStatus.NotAttained, cost, Ending.Tie * Math.Abs(cost));
        if (Math.Abs(point[pivot] - end) <= 1e-15 * Size(region, point, pivot))
        {
            return limit with { Cause = Outcome.RunsTo(outwards > 0), Index = pivot };
        }

        if (!(Probe(region, point, trial, pivot, -outwards * Touching) >= cost))
        {
            return null;
        }

        bool cornered = false;
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            if (point[i] == region.Box.Lower[i] ? region.Box.IsCutBelow(i) : point[i] == region.Box.Upper[i] && region.Box.IsCutAbove(i))
            {
                return null;
            }

            Probe(region, point, trial, i, side % 2 == 0 ? Touching : -Touching);
            for (int row = 1; row < region.RowCount; row++)
            {
                if (region.Violation(row) > 0 && (region.IsStrict(row) || region.IsEquality(row)))
                {
                    return region.IsStrict(row) ? limit with { Cause = Cause.StrictEdge, Index = row } : null;
                }

                cornered |= region.Violation(row) > 0;
            }
        }

        // Steps along the axes cannot follow the crease between a wall and a row, which exists from three decisions on.
        return cornered && region.Box.FreeCount > 2 ? null : Ending.OfFixedPoint(region, point);
    }

    private static double Size(in Region region, ReadOnlySpan<double> point, int i) => Math.Max(Math.Abs(point[i]), region.Reach[i]);

    private static double Probe(in Region region, ReadOnlySpan<double> point, Span<double> trial, int i, double step)
    {
        point.CopyTo(trial);
        trial[i] = region.Box.Clamp(i, point[i] + (step * Size(region, point, i)));
        return region.Evaluate(trial) + (0 * region.Violation());
    }

    // A compass search in the other decisions.
    private static bool Slide(
        in Region region,
        Span<double> point,
        Span<double> trial,
        Span<double> spare,
        (int Pivot, double Outwards) wall,
        ref double cost
    )
    {
        var (pivot, outwards) = wall;
        point.CopyTo(trial);
        double value = Push(region, trial, pivot, outwards),
            length = 0.25;
        for (int slide = 0; slide < MostSlides; slide++)
        {
            if (value <= cost)
            {
                cost = value;
                trial.CopyTo(point);
            }

            if (length < FinestSlide)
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
                if (i != pivot && spare[i] != trial[i] && Push(region, spare, pivot, outwards) is var pushed && pushed < value)
                {
                    value = pushed;
                    spare.CopyTo(trial);
                }
            }

            length = value < cost ? Math.Min(1, 2 * length) : length / 4;
        }

        return false;
    }

    // Moves one decision to the last number before the wall. Returns the cost there, or NaN if there is no wall.
    private static double Push(in Region region, Span<double> point, int i, double outwards)
    {
        bool startsInside = IsInside(region, point);
        double same = point[i],
            other = same,
            step = (startsInside ? outwards : -outwards) * Touching * Size(region, point, i);
        for (; IsInside(region, point) == startsInside; step *= 4)
        {
            same = other;
            point[i] = other = region.Box.Clamp(i, same + step);
            if (other == same)
            {
                return double.NaN;
            }
        }

        var (inside, outside) = startsInside ? (same, other) : (other, same);
        for (int halving = 0; halving < 100 && (point[i] = (inside + outside) / 2) != inside && point[i] != outside; halving++)
        {
            (inside, outside) = IsInside(region, point) ? (point[i], outside) : (inside, point[i]);
        }

        point[i] = inside;
        return region.Evaluate(point);
    }

    private static bool IsInside(in Region region, ReadOnlySpan<double> point) =>
        !double.IsNaN(region.Evaluate(point)) && region.Violation() == 0;
}
