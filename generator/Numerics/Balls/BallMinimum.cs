using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

/// <summary>Locates where a body is least with the runtime's search, and refines that as a root of the slope.</summary>
internal readonly struct BallMinimum(Func<Ball, (Ball Value, Ball Slope)> body, int precision) : IEquation
{
    /// <summary>An estimate: that no other place is lower rests on the search.</summary>
    public Ball Find(Ball from, Ball to) =>
        Loops.ArgMin(this, from.ToDouble(), to.ToDouble()) switch
        {
            double.NaN => Ball.Unknown,
            var guess when guess == from.ToDouble() => from.EstimatedIf(true),
            var guess when guess == to.ToDouble() => to.EstimatedIf(true),
            var guess => Refine(guess).EstimatedIf(true),
        };

    public (double Value, double Slope) Evaluate(double x)
    {
        var (value, slope) = body(Ball.FromDouble(x, precision));
        return (value.ToDouble(), slope.ToDouble());
    }

    /// <summary>A ball near x across which the slope changes sign, or unknown.</summary>
    public Ball Refine(double x)
    {
        var (function, start) = (body, Ball.FromDouble(x, precision));
        var step = Ball.FromDouble(1, precision).Scale((x == 0 ? 0 : start.SizeBits) - precision / 3);
        return new BallRoot(SlopeAndCurvature, precision).Refine(start);

        (Ball, Ball) SlopeAndCurvature(Ball at) =>
            function(at).Slope is var slope ? (slope, ((function(at + step).Slope - slope) / step).Middle) : default;
    }
}
