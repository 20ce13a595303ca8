using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class ExpTailValues() : FunctionValues(Function.ExpTail)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x) => Maths.ExpTail(order, x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x, double a) => Maths.ExpTail(order, x, next: a);

    public override Interval Interval(int order, Interval x)
    {
        var values = Positive(Maths.ExpTail(order, x.Lower), Maths.ExpTail(order, x.Upper), TailError(order));
        return Rising(x, values, atZero: order <= 2 ? 1.0 / order : null);
    }

    // The tail is an integral of e^(x u) with a positive weight on [0, 1], and each derivative puts a factor u into it.
    public override Jet Jet(int order, Jet x)
    {
        var value = Interval(order, x[0]);
        return x.Compose(n => n == 0 ? value : new Interval(0, 1) * value / JetMaths.Factorials[n]);
    }

    public override Asymptote Asymptote(int order, Asymptote x)
    {
        if (x.Rest.Growth.IsBounded || x.Range.Contains(0))
            return base.Asymptote(order, x);
        var tail = AsymptoteMaths.Exp(x);
        Interval inverseFactorial = 1;
        for (var k = 1; k <= order; inverseFactorial /= k++)
            tail = (tail - inverseFactorial) / x;
        return tail;
    }

    public override Ball Ball(int order, Ball x)
    {
        if (!x.IsFinite)
            return BallMaths.Exp(x);
        return BallMaths.Monotone(
            x,
            2 * order,
            end =>
            {
                var inverseFactorial = Numerics.Ball.FromRational(1, end.Precision);
                var useSeries = (end.Abs().Scale(1) - order).Sign <= 0;
                var tail = useSeries ? 0 : BallMaths.Exp(end);
                for (var k = 1; k <= order; inverseFactorial /= k++)
                    tail = useSeries ? tail : (tail - inverseFactorial) / end;
                return useSeries ? BallMaths.Series(inverseFactorial, (term, j) => term * end / (order + j)) : tail;
            }
        );
    }
}
