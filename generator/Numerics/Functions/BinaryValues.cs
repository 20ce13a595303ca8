using ImperfectEpq.Algebra;

namespace ImperfectEpq.Numerics;

/// <summary>The values of a function that has a parameter a beside its argument x. Without the parameter it has none.</summary>
internal abstract class BinaryValues(Function function) : FunctionValues(function)
{
    public sealed override double Double(int order, double x) => double.NaN;

    public sealed override Interval Interval(int order, Interval x) => Numerics.Interval.Undefined;

    public sealed override Jet Jet(int order, Jet x) => Numerics.Interval.Undefined;

    public sealed override Ball Ball(int order, Ball x) => Numerics.Ball.Undefined;

    public abstract override double Double(int order, double x, double a);

    public abstract override Interval Interval(int order, Interval x, Interval a);

    public abstract override Jet Jet(int order, Jet x, Jet a);

    public abstract override Ball Ball(int order, Ball x, Ball a);

    public override Asymptote Asymptote(int order, Asymptote x, Asymptote a) =>
        (a.Rest.IsZero ? x.Through(jet => Jet(order, jet, a.Offset)) : null) ?? Interval(order, x.Range, a.Range);
}
