using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

internal sealed class ExpValues() : FunctionValues(Function.Exp)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x) => Maths.Exp(x);

    public override Interval Interval(int order, Interval x) => IntervalMaths.Exp(x);

    public override Jet Jet(int order, Jet x) => JetMaths.Exp(x);

    public override Ball Ball(int order, Ball x) => BallMaths.Exp(x);

    public override Asymptote Asymptote(int order, Asymptote x) => AsymptoteMaths.Exp(x);
}
