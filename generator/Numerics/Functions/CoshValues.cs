using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class CoshValues() : FunctionValues(Function.Cosh)
{
    public static Ball Cosh(Ball x) => (BallMaths.Exp(x) + BallMaths.Exp(-x)).Scale(-1);

    public override double Double(int order, double x) => Maths.Cosh(x);

    public override Interval Interval(int order, Interval x) =>
        Rising(x.Abs(), Positive(Math.Cosh(x.Abs().Lower), Math.Cosh(x.Magnitude), SpecialError), atZero: 1);

    public override Jet Jet(int order, Jet x) =>
        x.Compose(n => (n % 2 == 0 ? Interval(order, x[0]) : RisingValues.Sinh.Interval(0, x[0])) / JetMaths.Factorials[n]);

    public override Ball Ball(int order, Ball x) => Cosh(x);

    public override Asymptote Asymptote(int order, Asymptote x) => (Interval)0.5 * (AsymptoteMaths.Exp(x) + AsymptoteMaths.Exp(-x));
}
