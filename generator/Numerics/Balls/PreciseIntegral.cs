namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses an integral to more digits than a double has. A remainder needs few digits of its own, so intervals still choose the cells
/// and bound what the Gauss rule misses. Only the rule itself is summed in balls.
/// </summary>
internal static class PreciseIntegral
{
    public static Ball Enclose(ILoopBody bounds, Func<Ball, Ball> body, Ball from, Ball to, int precision)
    {
        Interval start = from.ToInterval(),
            stop = to.ToInterval();
        if (stop.Upper < start.Lower)
            return -Enclose(bounds, body, to, from, precision);
        if (!(start.Upper < stop.Lower))
            return Ball.Unknown;

        var rule = Rule(precision);
        var cells = new IntervalIntegral(bounds, Effort.Precise).Partition(new(start.Upper, stop.Lower));
        return cells.Aggregate(Sliver(stop, stop.Lower, to) - Sliver(start, start.Upper, from), (sum, cell) => sum + Over(cell));

        // From the double at which the cells stop, on to the true end.
        Ball Sliver(Interval around, double near, Ball end) =>
            around.IsPoint ? 0 : (end - Ball.FromDouble(near, precision)) * bounds.At(around).ToBall(precision);

        Ball Over(IntegralCell cell)
        {
            if (cell.Remainder is not { } remainder || cell.Width <= remainder.Width)
                return cell.Integral.ToBall(precision);
            var lower = Ball.FromDouble(cell.Range.Lower, precision);
            var width = Ball.FromDouble(cell.Range.Upper, precision) - lower;
            return rule.Aggregate(remainder.ToBall(precision), (sum, node) => sum + width * node.Weight * body(lower + width * node.Place));
        }
    }

    /// <summary>The five-point Gauss rule on [0, 1].</summary>
    private static (Ball Place, Ball Weight)[] Rule(int precision)
    {
        var one = Ball.FromRational(1, precision);
        (Ball, Ball) Node(int side, int sign) =>
            (one / 2 + side * (5 + 2 * sign * (one * 10 / 7).Sqrt()).Sqrt() / 6, (322 - 13 * sign * (one * 70).Sqrt()) / 1800);
        return [Node(-1, 1), Node(-1, -1), (one / 2, one * 64 / 225), Node(1, -1), Node(1, 1)];
    }
}
