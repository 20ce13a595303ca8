namespace ImperfectEpq.Numerics;

/// <summary>The cells into which an integral or a root parts its range.</summary>
internal static class Cells
{
    /// <summary>A point that halves a cell, by ratio where it spans many scales. Null when the cell has no double inside.</summary>
    public static double? Split(Interval cell)
    {
        if (cell.Lower < 0 && cell.Upper > 0)
            return 0;
        var size = cell.Abs();
        var near = Math.Max(size.Lower, 1);
        var far = Math.Min(Math.Min(4 * near * near, Math.Sqrt(near) * Math.Sqrt(size.Upper)), double.MaxValue);
        var point = size.Upper <= 16 * near ? cell.Middle : Math.CopySign(far, cell.Middle);
        return point > cell.Lower && point < cell.Upper ? point : null;
    }

    /// <summary>
    /// A point that runs through all of a cell but one end, and the size of its derivative. Null when the other end is infinite,
    /// or no multiple of it leads to this one.
    /// </summary>
    public static (Asymptote Point, Asymptote Speed)? Towards(double end, Interval cell)
    {
        var start = end == cell.Lower ? cell.Upper : cell.Lower;
        if (!double.IsFinite(start) || start == end)
            return null;
        if (double.IsInfinity(end))
            return start * end > 0 ? (Asymptote.Leaving(start), (Interval)Math.Abs(start)) : null;
        var point = Asymptote.Nearing(end, start);
        return (point, new Term(point.Rest.Factor.Abs(), point.Rest.Growth.Pow(2)));
    }
}
