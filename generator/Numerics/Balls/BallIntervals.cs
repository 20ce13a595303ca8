namespace ImperfectEpq.Numerics;

/// <summary>Turns balls into intervals and back, always outwards.</summary>
internal static class BallIntervals
{
    public static Interval ToInterval(this Ball ball) =>
        ball.IsFinite ? new(Below(ball.Lower), 0 - Below(-ball.Upper))
        : ball.Kind == BallKind.Unknown ? Interval.Unknown
        : ball.ToDouble();

    /// <summary>A finite ball promises a value, so an interval that may have none is unknown.</summary>
    public static Ball ToBall(this Interval interval, int precision) =>
        interval.IsUndefined ? Ball.Undefined
        : interval.MayBeUndefined || !interval.IsBounded ? Ball.Unknown
        : Ball.Hull(Ball.FromDouble(interval.Lower, precision), Ball.FromDouble(interval.Upper, precision));

    private static double Below(Ball exact)
    {
        var near = Math.Min(exact.ToDouble(), double.MaxValue);
        return (exact - Ball.FromDouble(near, exact.Precision)).Sign >= 0 ? near + 0.0 : Math.BitDecrement(near);
    }
}
