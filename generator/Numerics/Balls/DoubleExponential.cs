namespace ImperfectEpq.Numerics;

/// <summary>
/// The trapezoid rule after a change of variable that makes the integrand die away double-exponentially. It is much the cheapest rule
/// for a singular end or a light tail. Its error is taken as the change at the last halving of the step, about the square root of the
/// truth.
/// </summary>
internal sealed class DoubleExponential
{
    // Nodes are at t = i/FinestDivision for |t| up to 7, and the first pass takes every CoarsestStride-th.
    private const int FinestDivision = 32;
    private const int LastNode = 7 * FinestDivision;
    private const int CoarsestStride = 16;

    private readonly Lazy<(Ball Offset, Ball Weight)>[] _finite;
    private readonly Lazy<(Ball Offset, Ball Weight)>[] _endless;
    private readonly int _goalBits;

    public DoubleExponential(int precision, int goalBits)
    {
        Lazy<(Ball, Ball)>[] Table(Func<Ball, (Ball, Ball)> node) =>
            [
                .. Enumerable
                    .Range(-LastNode, 2 * LastNode + 1)
                    .Select(i => new Lazy<(Ball, Ball)>(() => node(Ball.FromRational(new(i, FinestDivision), precision)))),
            ];
        (_finite, _endless, _goalBits) = (Table(FiniteNode), Table(EndlessNode), goalBits);
    }

    /// <summary>The integral over a finite range, or null when the rule does not settle.</summary>
    public Ball? Between(Func<Ball, Ball> body, Ball from, Ball to) =>
        Trapezoid(i =>
        {
            var (offset, weight) = _finite[LastNode + Math.Abs(i)].Value;
            return weight * body(i < 0 ? from + (to - from) * offset : to - (to - from) * offset);
        }) * (to - from);

    /// <summary>The integral from the anchor to infinity in the direction of the unit, or null when the rule does not settle.</summary>
    public Ball? Outwards(Func<Ball, Ball> body, Ball anchor, Ball unit) =>
        Trapezoid(i =>
        {
            var (offset, weight) = _endless[LastNode + i].Value;
            return weight * body(anchor + unit * offset);
        }) * unit.Abs();

    // The offset from the nearer end is 1/(1 + exp(pi sinh t)).
    private static (Ball Offset, Ball Weight) FiniteNode(Ball t)
    {
        Ball rising = BallMaths.Exp(t),
            halfPi = BallMaths.Pi(t.Precision).Scale(-1);
        var offset = 1 / (1 + BallMaths.Exp(halfPi * (rising - 1 / rising)));
        return (offset, halfPi * (rising + 1 / rising) * offset * (1 - offset));
    }

    // The offset is exp(t - exp(-t)).
    private static (Ball Offset, Ball Weight) EndlessNode(Ball t)
    {
        var falling = BallMaths.Exp(-t);
        var offset = BallMaths.Exp(t - falling);
        return (offset, offset * (1 + falling));
    }

    private Ball? Trapezoid(Func<int, Ball> term)
    {
        var coarse = Enumerable.Range(0, 2 * LastNode / CoarsestStride + 1).Select(k => term(k * CoarsestStride - LastNode)).ToList();
        var peakBits = coarse.Max(value => value.IsFinite ? value.SizeBits : long.MinValue / 2);
        bool Matters(Ball value) => value.IsFinite && value.SizeBits > peakBits - _goalBits - 8;

        // The terms must be seen to vanish on both sides. Further out, precision may run out without harm.
        int first = coarse.FindIndex(Matters) - 1,
            last = coarse.FindLastIndex(Matters) + 1;
        if (first < 0 || last == coarse.Count || coarse.Exists(value => value.IsUndefined))
            return null;

        var sum = coarse[first..(last + 1)].Aggregate((a, b) => a + b);
        for (var stride = CoarsestStride; stride > 1 && sum.IsFinite; stride /= 2)
        {
            Ball between = 0;
            for (var i = first * CoarsestStride + stride / 2; i < last * CoarsestStride; i += stride)
                between += term(i - LastNode);
            var change = (between - sum) * stride / (2 * FinestDivision);
            sum += between;
            if (change.IsFinite && (change.Sign is null or 0 || change.SizeBits < peakBits - _goalBits) && stride < CoarsestStride)
                return (sum * stride / (2 * FinestDivision)).Widen(change).Widen(coarse[first]).Widen(coarse[last]);
        }

        return null;
    }
}
