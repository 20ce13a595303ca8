namespace ImperfectEpq.Runtime;

/// <summary>
/// Judges a point at which the cost may be infinite or 0/0. Its value there may be nothing but rounding, so the verdict comes from
/// the feasible points that lead to it.
/// </summary>
internal static class Singularity
{
    /// <summary>The distances tried, as shares of a decision's size. The last is still a few thousand doubles away.</summary>
    public const double Farthest = 1.0 / (1 << 10),
        Nearest = 1.0 / (1L << 40);

    /// <summary>A pole's place is known only to some roundings, which shifts the last fall of a logarithm by up to this share.</summary>
    public const double Tolerance = 0.02;

    /// <summary>Null if the point is an ordinary one. If its cost is an artefact of rounding, the point moves to where it is not.</summary>
    public static Outcome? Examine(in Region region, Span<double> point, Span<double> trial)
    {
        double cost = region.Evaluate(point);
        Outcome? found = null;
        for (int side = 0; side < 2 * point.Length; side++)
        {
            int i = side / 2;
            var costs = Approach(region, point, trial, side);
            var convergence = costs.Classify(Tolerance);

            // Zero is exact, so a value there is the formula's own: x^0.001 only seems to fall like a logarithm.
            if (convergence == Convergence.FallsWithoutLimit && (point[i] != 0 || double.IsNaN(cost)))
            {
                return Outcome.Unbounded(Cause.Pole);
            }

            if (convergence == Convergence.Rises && (costs.IsLost || costs.KeepsRising) && cost < costs.Cost)
            {
                found = new Outcome(SolveStatus.Failed, costs.Cost, costs.Noise, Cause.Rounding, side);
            }
            else if (costs.IsLost && convergence == Convergence.Converges)
            {
                found ??= new Outcome(SolveStatus.NotAttained, costs.Limit, costs.Noise, Cause.Undefined);
            }
        }

        if (found is not { Cause: Cause.Rounding, Index: var away })
        {
            return found;
        }

        point[away / 2] = region.Box.Clamp(away / 2, point[away / 2] + (Farthest * SignedSize(region, point, away)));
        return region.CostIfFeasible(point) is var inside and not double.NaN ? found.Value with { Value = inside, Noise = 0 } : found;
    }

    public static bool IsPole(in Region region, ReadOnlySpan<double> point, Span<double> trial)
    {
        bool isPole = false;
        for (int side = 0; side < 2 * point.Length && !isPole; side++)
        {
            isPole = Approach(region, point, trial, side).Classify(Tolerance) == Convergence.FallsWithoutLimit;
        }

        return isPole;
    }

    // A side is twice the number of a decision, plus 1 for below.
    private static double SignedSize(in Region region, ReadOnlySpan<double> point, int side) =>
        (side % 2 == 0 ? 1 : -1) * Math.Max(Math.Abs(point[side / 2]), region.TypicalSize[side / 2]);

    private static CostSequence Approach(in Region region, ReadOnlySpan<double> point, Span<double> trial, int side)
    {
        int i = side / 2;
        CostSequence costs = default;
        point.CopyTo(trial);
        for (double share = Farthest; share >= Nearest && !costs.IsLost; share /= AsymptoticStatus.Stride)
        {
            trial[i] = point[i] + (share * SignedSize(region, point, side));
            double cost = region.Box.Clamp(i, trial[i]) == trial[i] ? region.Evaluate(trial) : double.NaN,
                noise = Tolerances.EqualCost * Math.Abs(cost);
            if (double.IsNaN(cost) || !MeetsInequalities(region))
            {
                costs = default;
                continue;
            }

            double measured = costs.Differs(cost, noise) ? RoundingError.Measure(region, trial, i, point[i]) : 0;
            costs.Add(cost, noise, measured);
        }

        return costs;
    }

    // No step along an axis keeps an equation, and both of its sides lead to the same point.
    private static bool MeetsInequalities(in Region region)
    {
        for (int row = 1; row < region.RowCount; row++)
        {
            if (!region.IsEquality(row) && region.Violation(row) != 0)
            {
                return false;
            }
        }

        return true;
    }
}
