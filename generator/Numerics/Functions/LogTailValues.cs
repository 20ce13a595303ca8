using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class LogTailValues() : FunctionValues(Function.LogTail)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x) => Maths.LogTail(order, x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x, double a) => Maths.LogTail(order, x, next: a);

    public override Interval Interval(int order, Interval x)
    {
        x = NotBelow(x, -1, closed: false);
        var values = Positive(Maths.LogTail(order, x.Upper), Maths.LogTail(order, x.Lower), TailError(order));
        return Rising(-x, values, atZero: int.IsPow2(order) ? 1.0 / order : null);
    }

    // The n-th coefficient puts a factor (-u/(1 + x u))^n into the tail's integral, and u/(1 + x u) rises from 0 to 1/(1 + x).
    public override Jet Jet(int order, Jet x)
    {
        var value = Interval(order, x[0]);
        return x.Compose(n => value * Pow(new Interval(-1, 0) / (1 + x[0]), n));
    }

    public override Asymptote Asymptote(int order, Asymptote x)
    {
        if (x.Range is { IsBounded: true, Lower: > -1 } || x.Range.Contains(0))
            return base.Asymptote(order, x);
        var tail = AsymptoteMaths.Log(x + (Interval)1) / x;
        for (var k = 1; k < order; k++)
            tail = ((Interval)1 / k - tail) / x;
        return tail;
    }

    public override Ball Ball(int order, Ball x)
    {
        const int SeriesBits = 6;
        if (!x.IsFinite)
            return x.Sign < 0 ? Numerics.Ball.Undefined : 1 / x;
        return BallMaths.Monotone(
            x,
            SeriesBits * order,
            end =>
            {
                var one = Numerics.Ball.FromRational(1, end.Precision);
                if (end.SizeBits <= -SeriesBits)
                    return BallMaths.Series(one / order, (term, j) => term * end * (1 - order - j) / (order + j));
                var tail = BallMaths.Log(end + 1) / end;
                for (var k = 1; k < order; k++)
                    tail = (one / k - tail) / end;
                return tail;
            }
        );
    }
}
