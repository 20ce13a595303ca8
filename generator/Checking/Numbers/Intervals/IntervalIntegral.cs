namespace ImperfectEpq.Checking;

/// <summary>Encloses an integral by cells, each bounded by its width times the body's range on it. The loosest cell is halved first.</summary>
internal static class IntervalIntegral
{
    private const int MaxCells = 256;

    public static Interval Enclose(Func<Interval, Interval> body, Interval from, Interval to)
    {
        if (from.IsPoint && to.IsPoint && from.Lower == to.Lower)
            return 0;
        if (to.Upper < from.Lower)
            return -Enclose(body, to, from);
        if (from.Upper >= to.Lower)
            return Stretch(body, Interval.Hull(from, to), to - from);

        var result = Between(body, from.Upper, to.Lower);
        foreach (var end in (ReadOnlySpan<Interval>)[from, to])
            result += end.IsPoint ? 0 : Stretch(body, end, new(0, end.Width));
        return result;
    }

    /// <summary>The integral over a stretch of the given signed length somewhere inside a cell.</summary>
    private static Interval Stretch(Func<Interval, Interval> body, Interval cell, Interval length)
    {
        var values = body(cell.Without(cell.Doubts));
        if (values.IsUndefined && length.Contains(0))
            return new(0, 0, Doubts.MayBeUndefined);
        var integral = length * values;
        return integral.IsBounded ? integral : integral.With(Doubts.MayBeUndefined);
    }

    private static Interval Between(Func<Interval, Interval> body, double from, double to)
    {
        var cells = new PriorityQueue<(Interval Cell, Interval Integral), double>();
        void Add(double lower, double upper)
        {
            var integral = Stretch(body, new(lower, upper), (Interval)upper - lower);
            cells.Enqueue((new(lower, upper), integral), integral.IsUndefined ? double.NegativeInfinity : -integral.Width);
        }

        Add(from, to);
        while (cells.Count < MaxCells && cells.Peek() is var (cell, integral) && !integral.IsUndefined && !integral.IsPoint
            && cell.Middle > cell.Lower && cell.Middle < cell.Upper)
        {
            cells.Dequeue();
            Add(cell.Lower, cell.Middle);
            Add(cell.Middle, cell.Upper);
        }

        return cells.UnorderedItems.Aggregate((Interval)0, (sum, item) => sum + item.Element.Integral);
    }
}
