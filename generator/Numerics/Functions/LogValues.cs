using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

internal sealed class LogValues() : FunctionValues(Function.Ln)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x) => Maths.Log(x);

    public override Interval Interval(int order, Interval x) => IntervalMaths.Log(x);

    public override Jet Jet(int order, Jet x) => JetMaths.Log(x);

    public override Ball Ball(int order, Ball x) => BallMaths.Log(x);

    public override Asymptote Asymptote(int order, Asymptote x) => AsymptoteMaths.Log(x);
}
