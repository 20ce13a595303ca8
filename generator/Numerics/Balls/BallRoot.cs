using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

/// <summary>Locates a root with the runtime's search, refines it by Newton's method, and proves it by a change of sign.</summary>
internal readonly struct BallRoot(Func<Ball, (Ball Value, Ball Slope)> body, int precision) : IEquation
{
    private const int MaxNewtonSteps = 16;
    private const int MaxWidenings = 8;

    /// <summary>An estimate: that no smaller root exists, or none at all, rests on the search.</summary>
    public Ball Find(Ball from, Ball to, bool monotone)
    {
        var guess = Loops.Root(this, from.ToDouble(), to.ToDouble(), monotone);
        if (double.IsNaN(guess))
            return Ball.Undefined.EstimatedIf(true);

        var root = Refine(Ball.FromDouble(guess, precision));
        return (root - from).Sign < 0 || (to - root).Sign < 0 ? Ball.Unknown : root.EstimatedIf(true);
    }

    public (double Value, double Slope) Evaluate(double x)
    {
        var (value, slope) = body(Ball.FromDouble(x, precision));
        return (value.IsFinite && value.Sign is null ? 0 : value.ToDouble(), slope.ToDouble());
    }

    /// <summary>A ball near x across which the body changes sign, or unknown.</summary>
    public Ball Refine(Ball x)
    {
        for (var i = 0; i < MaxNewtonSteps; i++)
        {
            var (value, slope) = body(x);

            // A body that is flat there may have been zero a little earlier.
            if (value.IsZero && slope.Sign is 1 or -1)
                return x.EstimatedIf(value.IsEstimated);
            var step = value / slope;
            if (!step.IsFinite)
                break;
            if (step.Sign is null || step.SizeBits < x.SizeBits - precision + 4)
                return Prove(x, Math.Max(step.SizeBits, x.SizeBits - precision) + 2);
            x = (x - step).Middle;
        }

        return Ball.Unknown;
    }

    private Ball Prove(Ball x, long radiusBits)
    {
        for (var i = 0; i < MaxWidenings; i++, radiusBits += 4)
        {
            var root = x.Widen(((Ball)1).Scale(radiusBits));
            var product = body(root.Lower).Value * body(root.Upper).Value;

            // A pole between the ends would leave the body unknown on the whole ball.
            if (product.Sign < 0)
                return body(root).Value.IsFinite ? root.EstimatedIf(product.IsEstimated) : Ball.Unknown;
        }

        return Ball.Unknown;
    }
}
