namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses an integral cell by cell: by the five-point Gauss rule and its remainder where the body is smooth, by the body's
/// asymptote at an infinite or singular end, and otherwise by the cell's width times the body's range. The cell that has most to
/// gain is halved first.
/// </summary>
internal sealed class IntervalIntegral(ILoopBody body, Effort effort)
{
    // Halving stops once it could gain only this share of the width that the box itself causes.
    private const double ShareOfWidth = 0.1;

    // The rule misses the tenth Taylor coefficient somewhere in the cell, times width^11 over 11 (10 choose 5)^2.
    private const double RemainderDivisor = 698_544;

    private static readonly Interval MiddleWeight = (Interval)64 / 225;
    private static readonly (Interval Offset, Interval Weight)[] NodePairs = [NodePair(-1), NodePair(1)];

    private Interval _range;

    // Once some point may have no value, no halving can clear the integral of that doubt.
    private bool _staysDoubtful;

    // Nor can it bound the integral, once the body has no bound at single points.
    private bool _staysUnbounded;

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
        if (effort == Effort.Crude && new Interval(from.Upper, to.Lower) is { IsBounded: true } range)
            return ends + ByRanges(range, effort.Cells);
        _staysDoubtful = ends.MayBeUndefined;
        return ends + Total(Partition(new(from.Upper, to.Lower), ends.Width));
    }

    /// <summary>Cells that make up a range, halved until they are accurate beside a width that the result has anyway.</summary>
    public List<IntegralCell> Partition(Interval range, double otherWidth = 0)
    {
        _range = range;
        List<IntegralCell> cells = [Measure(range)];
        while (cells.Count < effort.Cells && !_staysUnbounded)
        {
            var (slack, allowed, loosest) = (0.0, ShareOfWidth * otherWidth, 0);
            for (var i = 0; i < cells.Count; i++)
            {
                slack += cells[i].Slack;
                allowed += (effort.IsBeyondDoubles ? 0 : ShareOfWidth * cells[i].Width) + effort.Accuracy * cells[i].Magnitude;
                loosest = cells[i].Slack > cells[loosest].Slack ? i : loosest;
            }

            var cell = cells[loosest].Range;
            if ((double.IsFinite(slack) && slack <= allowed) || double.IsNaN(allowed) || Cells.Split(cell) is not { } middle)
                break;
            cells[loosest] = Measure(cell with { Upper = middle });
            cells.Add(Measure(cell with { Lower = middle }));
        }

        return cells;
    }

    /// <summary>Two nodes of the rule on a cell of width 1, by their distance from its middle.</summary>
    private static (Interval, Interval) NodePair(int sign) =>
        (IntervalMaths.Sqrt(5 + 2 * sign * IntervalMaths.Sqrt((Interval)10 / 7)) / 6, (322 - 13 * sign * IntervalMaths.Sqrt(70)) / 1800);

    /// <summary>The integral over a stretch of the given signed length somewhere inside a cell.</summary>
    private Interval Stretch(Interval cell, Interval length)
    {
        var values = body.At(cell.Without(cell.Doubts));
        if (values.IsUndefined && length.Contains(0))
            return new(0, 0, Doubts.MayBeUndefined);

        // Without a bound, the integral may diverge.
        var integral = length * values;
        return integral.IsBounded ? integral : integral.With(Doubts.MayBeUndefined);
    }

    /// <summary>The integral from the body's ranges alone, on equal cells.</summary>
    private Interval ByRanges(Interval range, int cells) =>
        cells > 1
            ? ByRanges(range with { Upper = range.Middle }, cells / 2) + ByRanges(range with { Lower = range.Middle }, cells / 2)
            : Stretch(range, (Interval)range.Upper - range.Lower);

    /// <summary>Adds in pairs, since every sum may round outwards.</summary>
    private static Interval Total(List<IntegralCell> cells) =>
        cells.Count == 1 ? cells[0].Integral : Total(cells[..(cells.Count / 2)]) + Total(cells[(cells.Count / 2)..]);

    private IntegralCell Measure(Interval range)
    {
        var width = (Interval)range.Upper - range.Lower;
        var crude = Stretch(range, range.IsBounded ? width : new(0, double.PositiveInfinity));
        if (range.IsBounded && crude.IsContinuous && ByGauss(range, width, crude) is { } smooth)
            return smooth;
        if (crude.IsUndefined || (!range.IsBounded && crude.IsBounded))
            return new(range, crude, 0);
        if ((ByAsymptote(range.Lower, range, crude) ?? ByAsymptote(range.Upper, range, crude)) is { } end)
            return new(range, end, end.Width);

        // One point without a value, such as a removable singularity, does no harm, but the shortest stretch does.
        var atMiddle = body.At(range.Middle);
        var stretch = new Interval(range.Middle, Math.BitIncrement(range.Middle));
        if (atMiddle.IsUndefined && stretch.Upper <= range.Upper && body.At(stretch).IsUndefined)
            return new(range, Interval.Undefined, 0);
        var aside = range.Middle + width * NodePairs[0].Offset;
        if (!crude.IsBounded)
        {
            _staysUnbounded |= effort == Effort.Brief && range.IsBounded && !atMiddle.IsBounded && !body.At(aside).IsBounded;
            return new(range, crude, double.PositiveInfinity);
        }

        _staysDoubtful = _staysDoubtful || (atMiddle.MayBeUndefined && body.At(aside).MayBeUndefined);
        var mayClear = crude.MayBeUndefined && !_staysDoubtful;
        return new(range, crude, mayClear ? double.PositiveInfinity : double.MaxNumber(crude.Width - (width * atMiddle).Width, 0));
    }

    private IntegralCell? ByGauss(Interval range, Interval width, Interval crude)
    {
        if (body.At(Jet.Variable(range)) is not { IsSmooth: true } jet)
            return null;
        var middle = ((Interval)range.Lower + range.Upper) / 2;
        var mean = MiddleWeight * body.At(middle);
        foreach (var (offset, weight) in NodePairs)
            mean += weight * (body.At(middle - width * offset) + body.At(middle + width * offset));
        var gauss = width * mean;
        var remainder = IntervalMaths.Pow(width, Jet.Order + 1) * jet[Jet.Order] / RemainderDivisor;
        var fine = gauss + remainder;
        if (!fine.IsContinuous)
            return null;
        var integral = Interval.Intersect(crude, fine);
        var slack = effort.IsBeyondDoubles ? Math.Min(remainder.Width, integral.Width) : Math.Max(integral.Width - gauss.Width, 0);
        return new(range, integral, slack, remainder);
    }

    /// <summary>The integral over a cell, if one of its ends may be singular and the asymptote there tells.</summary>
    private Interval? ByAsymptote(double end, Interval range, Interval crude)
    {
        var mayBeSingular = end == _range.Lower || end == _range.Upper || (crude.MayBeUndefined && body.At(end).MayBeUndefined);
        if (!mayBeSingular || Cells.Towards(end, range) is not var (point, speed))
            return null;
        var integral = (body.At(point) * speed).Integral();
        if (integral.IsUndefined)
            return integral;
        if (integral.MayBeUndefined || !integral.IsBounded)
            return null;

        // A cell that is only rough is left to its range, unless this is better.
        return crude.MayBeUndefined || integral.Width < crude.Width / 2 ? integral : null;
    }
}
