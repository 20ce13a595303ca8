namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses the smallest root for every point of a box. Ruling out cells from the left gives the lower end. A change of sign
/// across a continuous stretch proves that there is a root, and gives the upper end.
/// </summary>
internal sealed class IntervalRoot(Func<Interval, (Interval Value, Interval Slope)> body)
{
    private const int CellsPerSearch = 300;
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
        var (value, slope) = body(proven);
        return proven.Lower <= lower && IsStrictlyMonotone(value, slope) ? root : root.With(Doubts.MayJump);
    }

    private static bool IsStrictlyMonotone(Interval value, Interval slope) =>
        value.IsContinuous && !slope.MayBeUndefined && !slope.Contains(0);

    /// <summary>A point that halves a cell, by ratio where it spans many scales.</summary>
    private static double Split(Interval cell)
    {
        if (cell.Lower < 0 && cell.Upper > 0)
            return 0;
        var size = cell.Abs();
        var near = Math.Max(size.Lower, 1);
        if (size.Upper <= 16 * near)
            return cell.Middle;
        var point = Math.Min(Math.Min(4 * near * near, Math.Sqrt(near) * Math.Sqrt(size.Upper)), double.MaxValue);
        return cell.Upper > 0 ? point : -point;
    }

    /// <summary>A bound on the lowest or highest root in a range, or null when there is certainly none.</summary>
    private double? Outermost(Interval range, bool lowest)
    {
        _cellsLeft = CellsPerSearch;
        return Search(range, lowest);
    }

    private double? Search(Interval cell, bool lowest)
    {
        for (var step = 0; ; step++)
        {
            var (value, slope) = body(cell);
            if (!value.Contains(0))
                return null;
            var middle = Split(cell);
            if (--_cellsLeft < 0 || !(middle > cell.Lower && middle < cell.Upper))
                return lowest ? cell.Lower : cell.Upper;

            var atMiddle = body(middle).Value;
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
                return lowest ? cell.Lower : cell.Upper;
            Interval left = new(cell.Lower, middle),
                right = new(middle, cell.Upper);
            return Search(lowest ? left : right, lowest) ?? Search(lowest ? right : left, lowest);
        }
    }

    /// <summary>A stretch of [from, to] near a point that holds a root for every point of the box, if one can be found.</summary>
    private Interval? Bracket(double near, double from, double to)
    {
        if (!double.IsFinite(near) || from > to)
            return null;
        var (value, slope) = body(near);
        var reach = value.Magnitude / slope.Magnitude;
        reach = Math.Max(double.IsFinite(reach) ? reach : 0, Math.Max(1e-15 * Math.Abs(near), 1e-300));

        // The left end stays as close as it can, so that it does not run into the edge of the domain.
        var left = Math.Clamp(near, from, to);
        var atLeft = body(left).Value;
        for (var i = 0; i < MaxWidenings && double.IsFinite(near + reach); i++, reach *= i < MaxWidenings / 2 ? 2 : 16)
        {
            if (atLeft.Lower < 0 && atLeft.Upper > 0)
                atLeft = body(left = Math.Clamp(near - reach, from, to)).Value;
            var right = Math.Clamp(near + reach, from, to);
            var atRight = body(right).Value;
            if ((atLeft.Upper <= 0 && atRight.Lower >= 0) || (atLeft.Lower >= 0 && atRight.Upper <= 0))
                return double.IsFinite(left) && body(new(left, right)).Value.IsContinuous ? new Interval(left, right) : null;
        }

        return null;
    }
}
