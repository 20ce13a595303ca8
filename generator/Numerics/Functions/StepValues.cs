using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

/// <summary>The floor for a direction of 1, and the ceiling for -1. Only doubles forgive rounding.</summary>
internal sealed class StepValues(Function function, int direction) : FunctionValues(function)
{
    public override double Double(int order, double x) => direction > 0 ? Maths.Floor(x) : Maths.Ceiling(x);

    public override Interval Interval(int order, Interval x)
    {
        var (lower, upper) = (Step(x.Lower), Step(x.Upper));
        return new(lower, upper, x.Doubts | (lower < upper ? Doubts.MayJump : Doubts.None));
    }

    public override Jet Jet(int order, Jet x) =>
        Interval(order, x[0]) is var value && (value.IsPoint || x.IsConstant) ? value : Numerics.Jet.Unknown.With(0, value);

    public override Ball Ball(int order, Ball x) =>
        !x.IsFinite ? x
        : x.SizeBits > 4 * x.Precision ? x.Widen(1)
        : BallMaths.Monotone(x, 0, end => direction * Numerics.Ball.FromInteger((direction * end).Floor(), end.Precision));

    public override Rational? Exactly(Rational x) => direction * (Rational)(direction * x).Floor();

    // Far out, a step differs from its argument by less than 1.
    public override Asymptote Asymptote(int order, Asymptote x) =>
        x.Range.IsBounded ? Interval(order, x.Range) : x + direction * new Interval(-1, 0, Doubts.MayJump);

    private double Step(double x) => (direction > 0 ? Math.Floor(x) : Math.Ceiling(x)) + 0.0;
}
