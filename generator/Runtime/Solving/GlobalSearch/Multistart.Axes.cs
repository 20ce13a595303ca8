namespace ImperfectEpq.Runtime;

// The search along each axis through the best point, for other local minima.
internal ref partial struct Multistart
{
    /// <summary>Grid points between the samples of a profile, which take Newton steps and so cannot be as dense as others.</summary>
    private const int ProfileStride = 7;

    /// <summary>Two units in the last place: a cost that rises by no more is flat.</summary>
    private const double LastDigits = 5e-16;

    /// <summary>
    /// A slope that drops to this share between samples shows concavity. A smaller drop is common along a nearly straight cost.
    /// </summary>
    private const double SlopeDrop = 0.9;

    /// <summary>
    /// A profile this many times beyond the best value of its decision takes double steps, if its cost is high and rising.
    /// </summary>
    private const double Remote = 30;

    /// <summary>
    /// A prediction within this relative error is used as it is, since the error in the cost is of the order of its square.
    /// </summary>
    private const double Accurate = 0.05;

    /// <summary>A limit on work: the axes are scanned again only while the best point improves.</summary>
    private const int MostAxisRounds = 4;

    private void ScanAxes(int stride, bool profiles)
    {
        ref readonly var box = ref Descent.Region.Box;
        for (int round = 0; round < MostAxisRounds && double.IsFinite(best.Value); round++)
        {
            var before = best;
            flatRay = null;
            Point.CopyTo(center);
            for (int side = 0; side < 2 * center.Length; side++)
            {
                int i = side / 2,
                    sign = side % 2 == 0 ? 1 : -1;
                if (!box.IsFree(i))
                {
                    continue;
                }

                // A count is usually tied to a lot size, so its local minima show only when that adjusts.
                bool canProfile = freeCount is > 1 and <= MostProfiled,
                    profileAlone = canProfile && box.IsWhole(i) && !profiles && !hasActiveLimit;
                bool hasInflection = !profileAlone && ScanAxis(i, sign * stride, before.Value, profile: false);
                if (canProfile && (profiles || hasActiveLimit || hasInflection || box.IsWhole(i)))
                {
                    ScanAxis(i, sign * ProfileStride, before.Value, profile: true);
                }
            }

            if (!Differ(before, best))
            {
                return;
            }
        }
    }

    // Samples one axis away from the centre, and descends from each local minimum. A profile lets the other decisions adjust.
    // Returns whether the slope fell and then grew again: such an inflection may be a local minimum once the others adjust.
    private bool ScanAxis(int i, int stride, double centerCost, bool profile)
    {
        ref readonly var region = ref Descent.Region;
        double last = centerCost,
            lastAt = center[i],
            lastSlope = 0;
        bool falling = false,
            accurate = false,
            slopeFell = false,
            hasInflection = false,
            isFlat = !profile;
        bool isWhole = region.Box.IsWhole(i),
            predicts = profile && isWhole,
            inVectors = !profile && region.Vectors is not null;
        int batchStart = -1;
        double sign = Math.Sign(stride),
            leastMove = isWhole ? 0.5 : 0;
        var grid = new SampleGrid(region.Box, i);
        center.CopyTo(trial);
        predictor.StartAt(center);
        for (int index = stride > 0 ? 0 : SampleGrid.Length - 1; SampleGrid.Has(index); index += stride)
        {
            double at = grid[index];
            if ((at - lastAt) * sign <= leastMove)
            {
                continue;
            }

            if (predicts)
            {
                predictor.Extend(region.Box, trial, i, at);
            }

            // After an accurate prediction the next is taken as it is, provided that the cost goes on rising.
            trial[i] = at;
            int lane = inVectors ? LaneOf(grid, index, stride, ref batchStart) : 0;

            // The last digits tell whether the cost is flat, and those of a vector may not be the centre's.
            bool isBatched = inVectors && !(isFlat && batch.Cost[lane] <= centerCost + (Tolerances.InexactCost * Math.Abs(centerCost)));
            double cost =
                isBatched ? (batch.Violation[lane] == 0 ? batch.Cost[lane] : double.NaN)
                : !profile || accurate ? region.CostIfFeasible(trial)
                : double.NaN;
            isFlat =
                isFlat
                && !(cost > centerCost + (LastDigits * Math.Abs(centerCost)))
                && !((isBatched ? batch.Violation[lane] : region.Violation()) > 0);
            bool adjusts = profile && !(cost > last);
            cost = adjusts ? Descent.Profile(trial, i, rough: true).Value : cost;
            accurate = predicts && adjusts && cost > last && Descent.FirstStep < Accurate;
            bool blocked =
                !profile
                && double.IsNaN(cost)
                && double.IsFinite(last)
                && (isBatched ? batch.MissesConstraint[lane] != 0 : region.MissesConstraint());
            cost = double.IsNaN(cost) ? double.PositiveInfinity : cost;
            if (falling && cost >= last)
            {
                Descend();
            }

            if (blocked)
            {
                DescendFromConstraint(i);
            }

            falling = cost + (ClearFall * Math.Abs(cost)) < last || (falling && cost < last);
            double slope = (cost - last) / Math.Abs(at - lastAt);
            if (double.IsFinite(slope) && Math.Abs(cost - last) > ClearFall * Math.Abs(cost))
            {
                hasInflection |= slopeFell && slope > lastSlope;
                slopeFell |= slope < SlopeDrop * lastSlope;
                lastSlope = slope;
            }

            // Far above the best cost and still rising, a profile has a long way to fall before it matters.
            bool remote = profile && double.IsFinite(cost) && cost > last && Math.Abs(at) > Remote * Math.Abs(center[i]);
            index += remote && cost - centerCost > Math.Abs(centerCost) && SampleGrid.Has(index + (2 * stride)) ? stride : 0;
            (last, lastAt) = (cost, at);
            if (falling)
            {
                trial.CopyTo(start);
            }
            else if (profile && double.IsInfinity(cost))
            {
                center.CopyTo(trial);
                predictor.StartAt(center);
            }
        }

        if (falling)
        {
            Descend();
        }

        flatRay = isFlat && region.Box.CanTendToEnd(i, stride > 0) ? (i, stride > 0) : flatRay;
        return hasInflection;
    }

    // The lane of the batch that holds a sample of an axis. If none does, it evaluates this sample and the next few.
    private int LaneOf(in SampleGrid grid, int index, int stride, ref int batchStart)
    {
        if (batchStart >= 0 && (index - batchStart) / stride is var lane && lane < PointBatch.Width)
        {
            return lane;
        }

        batchStart = index;
        batch.Fill(center);
        var lanes = batch.Lanes(grid.Decision);
        for (int k = 0; k < lanes.Length; k++, index += stride)
        {
            lanes[k] = grid[Math.Clamp(index, 0, SampleGrid.Length - 1)];
        }

        batch.Evaluate(Descent.Region);
        return 0;
    }

    // A valley can run along a constraint, and show only once the other decisions have adjusted to it. A problem of only
    // two decisions leaves that to its scan, which covers a plane far better than a space.
    private void DescendFromConstraint(int i)
    {
        trial.CopyTo(start);
        bool worthwhile = freeCount > 1 && start.Length > 2;
        if (worthwhile && Descent.Restore(start) && Descent.Profile(start, i, rough: true).Value is var cost && !double.IsNaN(cost))
        {
            Descend();
        }
    }
}
