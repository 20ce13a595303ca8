using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

internal sealed class GammaValues() : FunctionValues(Function.Gamma)
{
    public override double Double(int order, double x) => Maths.Gamma(x);

    public override Interval Interval(int order, Interval x) => IntervalGamma.Gamma(x);

    public override Jet Jet(int order, Jet x) => Interval(order, x[0]) * JetMaths.Exp(IntervalGamma.Polygamma(-1, x));

    public override Ball Ball(int order, Ball x) => BallGamma.Gamma(x);
}

internal sealed class LogGammaValues() : FunctionValues(Function.LogGamma)
{
    public override double Double(int order, double x) => Maths.LogGamma(x);

    public override Interval Interval(int order, Interval x) => IntervalGamma.Log(x);

    public override Jet Jet(int order, Jet x) => IntervalGamma.Log(x);

    public override Ball Ball(int order, Ball x) => BallGamma.Log(x);
}

internal sealed class PolygammaValues() : FunctionValues(Function.Polygamma)
{
    public override double Double(int order, double x) => Maths.Polygamma(order, x);

    public override Interval Interval(int order, Interval x) => IntervalGamma.Polygamma(order, x);

    public override Jet Jet(int order, Jet x) => IntervalGamma.Polygamma(order, x);

    public override Ball Ball(int order, Ball x) => BallGamma.Polygamma(order, x);
}

internal sealed class PolygammaRiseValues() : BinaryValues(Function.PolygammaRise)
{
    public override double Double(int order, double x, double a) => Maths.PolygammaRise(order, a, x);

    public override Interval Interval(int order, Interval x, Interval a) =>
        IntervalGamma.Polygamma(order, a) - IntervalGamma.Polygamma(order, a - x);

    public override Jet Jet(int order, Jet x, Jet a) => IntervalGamma.Polygamma(order, a) - IntervalGamma.Polygamma(order, a - x);

    public override Ball Ball(int order, Ball x, Ball a) => BallGamma.Polygamma(order, a) - BallGamma.Polygamma(order, a - x);
}
