namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses an integral cell by cell: by the three-point Gauss rule and its remainder where the body is smooth, and otherwise by
/// the cell's width times the body's range. The cell that has most to gain is halved first.
/// </summary>
internal sealed class IntervalIntegral(Func<Interval, Interval> body, Func<Jet, Jet> derivatives)
{
    private const int MaxCells = 128;

    // Halving stops once it could gain only this share of the width that the box itself causes, or of the integral of |body|.
    private const double ShareOfWidth = 0.1;
    private const double ShareOfMagnitude = 1e-12;

    private static readonly Interval GaussNode = IntervalMaths.Sqrt((Interval)3 / 20);

    public Interval Enclose(Interval from, Interval to)
    {
        if (from.IsPoint && to.IsPoint && from.Lower == to.Lower)
            return 0;
        if (to.Upper < from.Lower)
            return -Enclose(to, from);
        if (from.Upper >= to.Lower)
            return Stretch(Interval.Hull(from, to), to - from);

        Interval ends = 0;
        foreach (var end in (ReadOnlySpan<Interval>)[from, to])
            ends += end.IsPoint ? 0 : Stretch(end, new(0, end.Width));
        return ends + Between(from.Upper, to.Lower, ends.Width);
    }

    /// <summary>The integral over a stretch of the given signed length somewhere inside a cell.</summary>
    private Interval Stretch(Interval cell, Interval length)
    {
        var values = body(cell.Without(cell.Doubts));
        if (values.IsUndefined && length.Contains(0))
            return new(0, 0, Doubts.MayBeUndefined);

        // Without a bound, the integral may diverge.
        var integral = length * values;
        return integral.IsBounded ? integral : integral.With(Doubts.MayBeUndefined);
    }

    private Interval Between(double from, double to, double widthAtEnds)
    {
        List<Cell> cells = [Measure(new(from, to))];
        while (true)
        {
            Interval total = 0;
            double slack = 0,
                magnitude = 0;
            var loosest = 0;
            for (var i = 0; i < cells.Count; i++)
            {
                total += cells[i].Integral;
                slack += cells[i].Slack;
                magnitude += cells[i].Integral.Magnitude;
                loosest = cells[i].Slack > cells[loosest].Slack ? i : loosest;
            }

            var range = cells[loosest].Range;
            var tight = total.IsBounded && slack <= ShareOfWidth * (total.Width + widthAtEnds) + ShareOfMagnitude * magnitude;
            if (tight || total.IsUndefined || cells.Count == MaxCells || !(range.Middle > range.Lower && range.Middle < range.Upper))
                return total;
            cells[loosest] = Measure(range with { Upper = range.Middle });
            cells.Add(Measure(range with { Lower = range.Middle }));
        }
    }

    private Cell Measure(Interval range)
    {
        var width = (Interval)range.Upper - range.Lower;
        var crude = Stretch(range, width);
        if (!crude.IsBounded)
            return new(range, crude, double.PositiveInfinity);

        var middle = ((Interval)range.Lower + range.Upper) / 2;
        var atMiddle = body(middle);
        if (!crude.IsContinuous || derivatives(Jet.Variable(range)) is not { IsSmooth: true } jet)
            return new(range, crude, double.MaxNumber(crude.Width - (width * atMiddle).Width, 0));

        // The rule misses width^7/2800 times the sixth Taylor coefficient somewhere in the cell.
        var gauss = width * (8 * atMiddle + 5 * (body(middle - width * GaussNode) + body(middle + width * GaussNode))) / 18;
        var fine = gauss + IntervalMaths.Pow(width, 7) * jet[6] / 2800;
        var integral = fine.IsContinuous ? Interval.Intersect(crude, fine) : crude;
        return new(range, integral, double.MaxNumber(integral.Width - gauss.Width, 0));
    }

    /// <summary>The slack is the part of the integral's width that halving the range could remove.</summary>
    private readonly record struct Cell(Interval Range, Interval Integral, double Slack);
}
