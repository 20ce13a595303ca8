namespace ImperfectEpq.Runtime;

/// <summary>Brings a point into the feasible set by damped Newton steps, each the shortest that meets the linearised rows.</summary>
internal ref struct FeasibilityRestoration
{
    /// <summary>Steps allowed from an arbitrary point, which may be many orders of magnitude away.</summary>
    public const int ColdSteps = 80;

    /// <summary>Steps allowed from a point that has just left the feasible set, where Newton's method converges quadratically.</summary>
    public const int WarmSteps = 10;

    /// <summary>The distance from a row that is accepted when no step reduces it, as where terms of the row cancel.</summary>
    private const double Tolerable = 1e-10;

    /// <summary>The first margin by which a point is moved inside its rows: one rounding. It doubles until they hold.</summary>
    private const double LeastMargin = 1e-16;

    /// <summary>
    /// A failed step is halved a few times and then cut by tenths, since the tangent of a flat row overshoots by many orders.
    /// </summary>
    private const int Halvings = 4,
        MostBacktracks = 24;

    private Span<double> step,
        trial,
        fallback;
    private Span<int> workingRows,
        workingBounds;
    private Frame frame;
    private bool hasWorkingSet;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        frame.Init(region, ref arena);
        step = arena.Take(region.Size);
        trial = arena.Take(region.Size);
        fallback = arena.Take(region.Size);
        workingRows = arena.Take<int>(region.RowCount);
        workingBounds = arena.Take<int>(region.Size);
    }

    /// <summary>The row that was furthest from holding, or 0 if the rows were undefined.</summary>
    public int WorstRow { get; private set; }

    public void ClearWorkingSet()
    {
        if (hasWorkingSet)
        {
            workingRows.Clear();
            workingBounds.Clear();
            hasWorkingSet = false;
        }
    }

    /// <summary>Keeps later points on the working faces of another frame.</summary>
    public void KeepWorkingSet(scoped in Frame other)
    {
        ClearWorkingSet();
        for (int face = 0; face < other.Faces.Count; face++)
        {
            int label = other.Faces.Label(face);
            if (other.Faces.IsWorking(face))
            {
                (label > 0 ? ref workingRows[label] : ref workingBounds[other.Free[~label]]) = 1;
                hasWorkingSet = true;
            }
        }
    }

    /// <summary>Makes the point feasible and returns its cost, or NaN if that fails or the cost is undefined.</summary>
    /// <param name="point">The point.</param>
    /// <param name="mostSteps">The most Newton steps to take.</param>
    /// <param name="worthwhile">With no working rows, an infeasible point that already costs more than this is given up.</param>
    public double Restore(scoped Span<double> point, int mostSteps, double worthwhile = double.PositiveInfinity)
    {
        ref readonly var region = ref frame.Region;
        double cost = region.Evaluate(point),
            violation = region.Violation();
        WorstRow = 0;
        if ((violation == 0 || cost > worthwhile) && !(hasWorkingSet && workingRows.Contains(1)))
        {
            return violation == 0 ? cost : double.NaN;
        }

        for (int count = 0; !double.IsNaN(violation) && region.Differentiate(point, 1); count++)
        {
            frame.Center(point);
            double error = Error(point);
            if (
                error <= Tolerances.SumRounding
                || count == mostSteps
                || double.IsInfinity(error)
                || !Improve(point, error <= Tolerable ? 1 : MostBacktracks)
            )
            {
                WorstRow = error <= Tolerable ? ViolationCheck.Unexplained(frame, point, trial) : WorstRow;
                return error <= Tolerable && WorstRow == 0 ? region.Evaluate(point) : double.NaN;
            }
        }

        return double.NaN;
    }

    /// <summary>Whether the rows hold at a point to within rounding, and one of them by more than rounding.</summary>
    public bool IsClearOf(int row, scoped ReadOnlySpan<double> point)
    {
        if (!frame.Region.Differentiate(point, 1))
        {
            return false;
        }

        frame.Center(point);
        return Error(point) <= Tolerable && frame.Distance[row] > 2 * Tolerable;
    }

    /// <summary>
    /// Moves a restored point by a few roundings so that every inequality holds in floating point, and at least
    /// <paramref name="clearance"/> inside the strict ones. Opposed constraints may be left to miss by rounding, and so may a
    /// kink on which no double lies. A strict row may not, and is returned if it does. Otherwise returns 0.
    /// </summary>
    public int RoundToFeasible(scoped Span<double> point, double clearance)
    {
        ref readonly var region = ref frame.Region;
        bool settle = clearance > 0 || (hasWorkingSet && workingRows.Contains(1)),
            hasFallback = false,
            isBetweenDoubles = false;
        for (double margin = 0; ; margin = Math.Max(2 * margin, LeastMargin), settle = false)
        {
            bool exact = !double.IsNaN(region.Evaluate(point));
            int failing = 0;
            for (int row = 1; row < region.RowCount; row++)
            {
                failing = !region.Holds(row) && region.MustHoldExactly(row) ? row : failing;
                exact &= region.Holds(row) || (region.IsEquality(row) && !region.IsSwitch(row));
            }

            if (exact && !settle)
            {
                return 0;
            }

            if (failing == 0 && !hasFallback && !(settle && clearance > 0))
            {
                point.CopyTo(fallback);
                hasFallback = true;
            }

            // A row can pass so near to a bound that both seemed active. The row must hold, so the bound is released.
            if (margin > Tolerable && hasWorkingSet && workingBounds.Contains(1))
            {
                workingBounds.Clear();
                margin = 0;
            }

            if (margin > Tolerable || !region.Differentiate(point, 1))
            {
                (hasFallback || isBetweenDoubles ? fallback : point).CopyTo(point);
                return hasFallback || isBetweenDoubles ? 0 : failing;
            }

            frame.Center(point);
            if (!hasFallback && !isBetweenDoubles && !(settle && clearance > 0) && MissesOnlyClosedEdges(point))
            {
                point.CopyTo(fallback);
                isBetweenDoubles = true;
            }

            ComputeStep(point, margin, clearance);
            Move(point, 1);
            trial.CopyTo(point);
        }
    }

    // Whether each switch or strict row that fails is a closed edge a few roundings away, as x^2 = 2 is from the nearest double.
    private readonly bool MissesOnlyClosedEdges(scoped ReadOnlySpan<double> point)
    {
        ref readonly var region = ref frame.Region;
        bool only = !double.IsNaN(region.Evaluate(point));
        for (int row = 1; row < region.RowCount; row++)
        {
            only &=
                region.Holds(row)
                || !region.MustHoldExactly(row)
                || (!region.IsStrict(row) && frame.Norm[row] > 0 && MissInOwnSizes(row, point) <= Tolerances.SumRounding);
        }

        return only;
    }

    // The greatest distance from a row; infinite if a row fails that no free decision can move.
    private double Error(scoped ReadOnlySpan<double> point)
    {
        ref readonly var region = ref frame.Region;
        double worst = 0;
        for (int row = 1; row < region.RowCount; row++)
        {
            double error =
                frame.Norm[row] > 0 ? MissInOwnSizes(row, point)
                : FailsOutright(row, point) ? double.PositiveInfinity
                : 0;
            (worst, WorstRow) = error > worst ? (error, row) : (worst, WorstRow);
        }

        return worst;
    }

    private readonly double MissInOwnSizes(int row, scoped ReadOnlySpan<double> point) =>
        Miss(row, frame.Distance[row]) is > 0 and var miss ? miss * ViolationCheck.Magnification(frame, row, point) : 0;

    // Held values may miss by rounding alone, as in 0.1*m <= 0.3 at m = 3.
    private readonly bool FailsOutright(int row, scoped ReadOnlySpan<double> point)
    {
        var entries = frame.Region.Row(row);
        double size = 0,
            slack = frame.Region.Orientation[row] * entries[0];
        for (int i = 0; i < point.Length; i++)
        {
            size += Math.Abs(entries[1 + i] * point[i]);
        }

        return frame.Region.Orientation[row] != 0 && Miss(row, slack) > (frame.Region.IsSwitch(row) ? 0 : Tolerances.SumRounding * size);
    }

    private readonly bool IsTight(int row) => workingRows[row] != 0 || frame.Region.IsEquality(row);

    private readonly double Miss(int row, double distance) =>
        distance < 0 ? -distance
        : IsTight(row) ? distance
        : 0;

    private bool Improve(scoped Span<double> point, int backtracks)
    {
        ref readonly var region = ref frame.Region;
        double before = 0;
        for (int row = 1; row < region.RowCount; row++)
        {
            before += frame.Norm[row] > 0 ? Miss(row, frame.Distance[row]) : 0;
        }

        ComputeStep(point, 0, 0);
        double length = 1;
        for (int count = 0; count < backtracks && Move(point, length); count++, length *= count < Halvings ? 0.5 : 0.1)
        {
            region.Evaluate(trial);
            double after = 0 * region.Violation();
            for (int row = 1; row < region.RowCount; row++)
            {
                after += frame.Norm[row] > 0 ? Miss(row, region.Slack(row) / frame.Norm[row]) : 0;
            }

            if (after < before * (1 - Tolerable))
            {
                trial.CopyTo(point);
                return true;
            }
        }

        return false;
    }

    private void ComputeStep(scoped ReadOnlySpan<double> point, double margin, double clearance)
    {
        ref readonly var region = ref frame.Region;
        for (int row = 1; row < region.RowCount; row++)
        {
            if (frame.Norm[row] > 0)
            {
                double inside =
                    region.IsEquality(row) ? 0
                    : region.IsStrict(row) ? margin + clearance
                    : margin;
                frame.AddRow(row, inside - frame.Distance[row], margin > 0 ? region.IsEquality(row) : IsTight(row));
            }
        }

        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            bool stays = workingBounds[i] != 0;
            frame.AddBound(a, 1, stays ? 0 : (region.Box.Lower[i] - point[i]) / frame.Scale[a], stays);
            frame.AddBound(a, -1, (point[i] - region.Box.Upper[i]) / frame.Scale[a], false);
        }

        step.Clear();
        frame.Faces.Project(step[..frame.Size]);
        for (int face = frame.Faces.Count - (2 * frame.Size); face < frame.Faces.Count; face++)
        {
            // Overshoot a bound that the step reaches, so that clamping lands on it exactly.
            step[~frame.Faces.Label(face)] *= frame.Faces.IsWorking(face) ? 1 + Tolerable : 1;
        }
    }

    private readonly bool Move(scoped ReadOnlySpan<double> point, double length)
    {
        point.CopyTo(trial);
        bool moved = false;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            if (workingBounds[i] == 0 && Math.Abs(step[a]) > 0)
            {
                trial[i] = frame.Region.Box.Step(i, point[i], point[i] + (length * step[a] * frame.Scale[a]));
                moved |= trial[i] != point[i];
            }
        }

        return moved;
    }
}
