using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Balls that are never estimated. Intervals enclose each integral and root, and what they cannot enclose is unknown.</summary>
/// <param name="precision">The precision in bits.</param>
/// <param name="intervals">Encloses the integrals and roots.</param>
/// <param name="beyondDoubles">Whether an integral should have more digits than a double, which is far dearer.</param>
internal sealed class EnclosingArithmetic(int precision, Arithmetic<Interval> intervals, bool beyondDoubles = false)
    : BallArithmetic(precision)
{
    protected override Ball Integral(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured)
    {
        var enclosure = Enclose(step, body, from, to, captured).ToBall(Precision);
        if (!beyondDoubles || !enclosure.IsFinite || body.Program.HasLoops)
            return enclosure;
        var precise = PreciseIntegral.Enclose(IntervalBody.Of(body.Twin(intervals), Box(captured)), body.ValueAt, from, to, Precision);
        return precise.IsFinite && precise.Radius.SizeBits < enclosure.Radius.SizeBits ? precise : enclosure;
    }

    protected override Ball Root(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured)
    {
        var enclosure = Enclose(step, body, from, to, captured);
        var ball = enclosure.ToBall(Precision);

        // A root that is continuous is the only one in its interval, so any root found in there is the same.
        if (!enclosure.IsContinuous || ball.IsExact || (body.Program.HasLoops && !beyondDoubles))
            return ball;
        var refined = new BallRoot(body.ValueAndSlopeAt, Precision).Refine(Ball.FromDouble(enclosure.Middle, Precision));
        return refined.ToInterval() is var around && enclosure.Contains(around.Lower) && enclosure.Contains(around.Upper) ? refined : ball;
    }

    protected override Ball EndlessSum(in Step step, Interpreter<Ball> body, Ball from, Span<Ball> captured) =>
        Enclose(step, body, from, Ball.Infinity, captured).ToBall(Precision);

    protected override Ball ArgMin(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured)
    {
        var enclosure = Enclose(step, body, from, to, captured);
        var ball = enclosure.ToBall(Precision);

        // A least point that is continuous lies where the body is strictly convex, so it is the only zero of the slope there.
        if (!enclosure.IsContinuous || ball.IsExact || body.Program.HasLoops)
            return ball;
        var refined = new BallMinimum(body.ValueAndSlopeAt, Precision).Refine(enclosure.Middle);
        return refined.ToInterval() is var around && enclosure.Contains(around.Lower) && enclosure.Contains(around.Upper) ? refined : ball;
    }

    private static Interval[] Box(Span<Ball> captured) => Array.ConvertAll(captured.ToArray(), value => value.ToInterval());

    private Interval Enclose(in Step step, Interpreter<Ball> body, Ball from, Ball to, Span<Ball> captured) =>
        intervals.Loop(step, body.Twin(intervals), from.ToInterval(), to.ToInterval(), Box(captured));
}
