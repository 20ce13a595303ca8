namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses the smallest root for every point of a box. Ruling out cells from the left gives the lower end. A change of sign
/// across a continuous stretch proves that there is a root, and gives the upper end.
/// </summary>
internal sealed class IntervalRoot(ILoopBody body, Effort effort)
{
    private const int MaxWidenings = 40;
    private const int MaxNewtonSteps = 30;

    // A cell is not worth halving when its values are hardly wider than those at its middle alone.
    private const double HardlyWider = 1.02;

    private int _cellsLeft;

    public Interval Enclose(Interval from, Interval to)
    {
        if (!(from.Lower <= to.Upper) || Outermost(new(from.Lower, to.Upper), lowest: true) is not { } lower)
            return Interval.Undefined;

        var bracket = Bracket(lower, from.Upper, to.Lower);
        if (Outermost(new(lower, bracket?.Upper ?? to.Upper), lowest: false) is not { } upper)
            return Interval.Undefined;
        var root = new Interval(lower, upper);
        if (bracket is not { } proven)
            return root.With(Doubts.MayBeUndefined | Doubts.MayJump);

        // The smallest root moves continuously if it is the only one in the bracket and none lies before that.
        var (value, slope) = body.WithSlopeAt(proven);
        return proven.Lower <= lower && IsStrictlyMonotone(value, slope) ? root : root.With(Doubts.MayJump);
    }

    private static bool IsStrictlyMonotone(Interval value, Interval slope) =>
        value.IsContinuous && !slope.MayBeUndefined && !slope.Contains(0);

    /// <summary>A bound on the lowest or highest root in a range, or null when there is certainly none.</summary>
    private double? Outermost(Interval range, bool lowest)
    {
        _cellsLeft = effort.RootCells;
        return Search(range, lowest);
    }

    private double? Search(Interval cell, bool lowest)
    {
        for (var step = 0; ; step++)
        {
            var (value, slope) = body.WithSlopeAt(cell);
            var isSingular = value.MayBeUndefined || !cell.IsBounded;
            if (!value.Contains(0) || (isSingular && (KeepsSignTowards(cell.Lower, cell) || KeepsSignTowards(cell.Upper, cell))))
                return null;
            if (--_cellsLeft < 0 || Cells.Split(cell) is not { } middle)
                return Unresolved(cell, value, lowest);

            var atMiddle = body.At(middle);
            if (step < MaxNewtonSteps && IsStrictlyMonotone(value, slope) && !atMiddle.MayBeUndefined)
            {
                // By the mean value theorem every root in the cell is in Newton's image of it.
                var narrowed = Interval.Intersect(cell, (middle - atMiddle / slope).Without(Doubts.MayJump));
                if (narrowed.IsUndefined)
                    return null;
                if (narrowed.Width < cell.Width / 2)
                {
                    cell = narrowed;
                    continue;
                }
            }
            else if (value.IsContinuous && !slope.MayBeUndefined && !(atMiddle + slope * (cell - middle)).Contains(0))
            {
                return null;
            }

            if (atMiddle.Contains(0) && value.Width <= HardlyWider * atMiddle.Width)
                return Unresolved(cell, value, lowest);
            Interval left = new(cell.Lower, middle),
                right = new(middle, cell.Upper);
            return Search(lowest ? left : right, lowest) ?? Search(lowest ? right : left, lowest);
        }
    }

    /// <summary>Whether the asymptote at an end that is infinite or has no value shows that a cell has no root.</summary>
    private bool KeepsSignTowards(double end, Interval cell) =>
        (double.IsInfinity(end) || body.At(end).IsUndefined)
        && Cells.Towards(end, cell) is var (point, _)
        && !body.At(point).Signs.Contains(0);

    /// <summary>The outer end of a cell that halving cannot clear, unless the body only jumps across zero there.</summary>
    private double? Unresolved(Interval cell, Interval value, bool lowest) =>
        !value.IsContinuous && !body.CasesAt(cell).Any(side => side.Contains(0)) ? null
        : lowest ? cell.Lower
        : cell.Upper;

    /// <summary>A stretch of [from, to] near a point that holds a root for every point of the box, if one can be found.</summary>
    private Interval? Bracket(double near, double from, double to)
    {
        if (!double.IsFinite(near) || from > to)
            return null;
        var (value, slope) = body.WithSlopeAt(near);
        var reach = value.Magnitude / slope.Magnitude;
        reach = Math.Max(double.IsFinite(reach) ? reach : 0, Math.Max(1e-15 * Math.Abs(near), 1e-300));

        // The left end stays as close as it can, so that it does not run into the edge of the domain.
        var left = Math.Clamp(near, from, to);
        var atLeft = body.At(left);
        for (var i = 0; i < MaxWidenings && double.IsFinite(near + reach); i++, reach *= i < MaxWidenings / 2 ? 2 : 16)
        {
            if (atLeft.Lower < 0 && atLeft.Upper > 0)
                atLeft = body.At(left = Math.Clamp(near - reach, from, to));
            var right = Math.Clamp(near + reach, from, to);
            var atRight = body.At(right);

            // A root that only touches zero has no change of sign.
            if (atRight == 0 && double.IsFinite(right) && !body.At(new Interval(left, right)).IsContinuous)
                return right;
            if ((atLeft.Upper <= 0 && atRight.Lower >= 0) || (atLeft.Lower >= 0 && atRight.Upper <= 0))
                return double.IsFinite(left) && body.At(new Interval(left, right)).IsContinuous ? new Interval(left, right) : null;
        }

        return null;
    }
}
