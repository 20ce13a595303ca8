using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>The branch of Lambert's W on one side of -1: above it for 1, and below it for -1.</summary>
internal sealed class LambertValues(Function function, int side) : FunctionValues(function)
{
    // The greatest double below -1/e.
    private const double BelowEnd = -0.36787944117144233;

    public override double Double(int order, double x) => side > 0 ? Maths.LambertW(x) : Maths.LowerLambertW(x);

    public override Interval Interval(int order, Interval x)
    {
        x = NotBelow(side > 0 ? x : NotAbove(x, 0, closed: false), BelowEnd, closed: false);
        if (x.IsUndefined)
            return x;
        var values = Numerics.Interval.Hull(At(x.Lower), At(x.Upper));
        return side > 0
            ? Rising(x, values with { Lower = Math.Max(values.Lower, -1) }, atZero: 0)
            : new(values.Lower, Math.Min(values.Upper, -1), x.Doubts);

        Interval At(double end) => side < 0 && end == 0 ? double.NegativeInfinity : Around(Double(order, end), SpecialError);
    }

    public override Jet Jet(int order, Jet x) =>
        JetMaths.Solving(x, Interval(order, x[0]), (_, w) => JetMaths.Exp(-w) * JetMaths.ConstantPower((Interval)1 + w, -1));

    // From e on, W lies between half the logarithm and the whole of it.
    public override Asymptote Asymptote(int order, Asymptote x) =>
        side > 0 && x.Range is { Lower: >= 3, IsBounded: false } ? new Interval(0.5, 1) * AsymptoteMaths.Log(x) : base.Asymptote(order, x);

    public override Ball Ball(int order, Ball x) =>
        BallMaths.Outside(Rise(x), closed: true)
        ?? (side < 0 ? BallMaths.Outside(-x, closed: false) : null)
        ?? (x.IsFinite ? BallMaths.Monotone(x, BallMaths.GuardBits, Solve) : x);

    private static Ball Rise(Ball x) => x * BallMaths.Exp(Numerics.Ball.FromRational(1, x.Precision + BallMaths.GuardBits)) + 1;

    private Ball Solve(Ball x)
    {
        if (x.IsZero)
            return x;
        var rise = Rise(x);
        var log = BallMaths.Log(x.Abs());
        var guess =
            rise.SizeBits < -20 ? side * rise.Scale(1).Sqrt() - 1
            : Math.Abs(x.SizeBits) < 1000 ? Numerics.Ball.FromDouble(Double(0, x.ToDouble()), x.Precision)
            : side > 0 && x.SizeBits < 0 ? x
            : log - BallMaths.Log(log.Abs());
        return BallMaths.Zero(w => w * BallMaths.Exp(w) - x, w => (w + 1) * BallMaths.Exp(w), guess);
    }
}
