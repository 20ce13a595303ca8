namespace ImperfectEpq.Runtime;

/// <summary>
/// Takes over where derivatives lead nowhere: at a pole, or against a wall beyond which the model is undefined. It slides along
/// the wall by comparing values, with one decision pushed against it.
/// </summary>
internal static class Wall
{
    /// <summary>How near, relative to a decision's size, the wall has to be.</summary>
    private const double Touching = 1e-7;

    private const double FinestSlide = 1e-10;
    private const int MostSlides = 2000;

    public static Outcome Examine(in Region region, Span<double> point, Span<double> trial, Span<double> kept)
    {
        double cost = region.Evaluate(point);
        int pivot = -1;
        double outwards = 0;
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            double sign = side % 2 == 0 ? 1 : -1;
            if (region.Box.IsFree(i) && Diverges(region, point, trial, i, -sign))
            {
                return Outcome.Unbounded(Cause.Pole);
            }

            if (region.Box.IsFree(i) && pivot < 0 && double.IsNaN(Probe(region, point, trial, i, sign * Touching)))
            {
                (pivot, outwards) = (i, sign);
            }
        }

        if (pivot >= 0 && Slide(region, point, trial, kept, pivot, outwards, ref cost))
        {
            double end = outwards > 0 ? region.Box.Upper[pivot] : region.Box.Lower[pivot];
            if (Diverges(region, point, trial, pivot, -outwards))
            {
                return Outcome.Unbounded(Cause.Pole);
            }

            if (Math.Abs(point[pivot] - end) <= 1e-15 * Size(region, point, pivot))
            {
                var cause = outwards > 0 ? Cause.RunsToUpperEnd : Cause.RunsToLowerEnd;
                return new Outcome(SolveStatus.NotAttained, cost, Ending.Tie * Math.Abs(cost), cause, pivot);
            }

            if (Probe(region, point, trial, pivot, -outwards * Touching) >= cost && IsClearOfRows(region, point, trial))
            {
                return Ending.OfFixedPoint(region, point);
            }
        }

        return new Outcome(SolveStatus.Failed, cost, 1e-10 * Math.Abs(cost), Cause.NoConvergence);
    }

    private static double Size(in Region region, ReadOnlySpan<double> point, int i) => Math.Max(Math.Abs(point[i]), region.Reach[i]);

    private static double Probe(in Region region, ReadOnlySpan<double> point, Span<double> trial, int i, double step)
    {
        point.CopyTo(trial);
        trial[i] = region.Box.Clamp(i, point[i] + (step * Size(region, point, i)));
        return region.Evaluate(trial) + (0 * region.Violation());
    }

    // Towards a pole each thousandfold approach gains at least as much as the one before.
    private static bool Diverges(in Region region, ReadOnlySpan<double> point, Span<double> trial, int i, double away)
    {
        double near = Probe(region, point, trial, i, away * 1e-11), middle = Probe(region, point, trial, i, away * 1e-8);
        double far = Probe(region, point, trial, i, away * 1e-5);
        return far - middle > 1e-12 * Math.Abs(far) && middle - near > 0.9 * (far - middle);
    }

    // Comparing values cannot follow a row and a wall at once.
    private static bool IsClearOfRows(in Region region, ReadOnlySpan<double> point, Span<double> trial)
    {
        for (int side = 0; side < 2 * point.Length; side++)
        {
            Probe(region, point, trial, side / 2, side % 2 == 0 ? Touching : -Touching);
            if (region.Violation() > 0)
            {
                return false;
            }
        }

        return true;
    }

    private static bool Slide(in Region region, Span<double> point, Span<double> trial, Span<double> kept, int pivot, double outwards, ref double cost)
    {
        point.CopyTo(trial);
        double value = Push(region, trial, pivot, outwards), length = 0.25;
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
                trial.CopyTo(kept);
                kept[i] = region.Box.Clamp(i, kept[i] + ((side % 2 == 0 ? length : -length) * Size(region, kept, i)));
                if (i != pivot && kept[i] != trial[i] && Push(region, kept, pivot, outwards) is var pushed && pushed < value)
                {
                    value = pushed;
                    kept.CopyTo(trial);
                }
            }

            length = value < cost ? Math.Min(1, 2 * length) : length / 4;
        }

        return false;
    }

    // Moves one decision to the last number before the wall. Returns the cost there, or NaN if that is no feasible point.
    private static double Push(in Region region, Span<double> point, int i, double outwards)
    {
        bool startsInside = IsDefined(region, point);
        double same = point[i], other = same, step = (startsInside ? outwards : -outwards) * Touching * Size(region, point, i);
        for (; IsDefined(region, point) == startsInside; step *= 4)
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
            (inside, outside) = IsDefined(region, point) ? (point[i], outside) : (inside, point[i]);
        }

        point[i] = inside;
        double cost = region.Evaluate(point);
        return region.Violation() == 0 ? cost : double.NaN;
    }

    private static bool IsDefined(in Region region, ReadOnlySpan<double> point) => !double.IsNaN(region.Evaluate(point) + region.Violation());
}
