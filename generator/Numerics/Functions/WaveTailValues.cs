using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Numerics;

/// <summary>
/// A part of the exponential tail of a + ix. That is an integral of e^((a + ix) u) with a positive weight on [0, 1], so the real tail of
/// a bounds it and each of its derivatives.
/// </summary>
internal sealed class WaveTailValues(Function function, bool isReal) : BinaryValues(function)
{
    public override double Double(int order, double x, double a) => isReal ? Maths.CosTail(order, a, x) : Maths.SinTail(order, a, x);

    public override Interval Interval(int order, Interval x, Interval a)
    {
        if (x.IsUndefined || a.IsUndefined)
            return Numerics.Interval.Undefined;
        var size = Size(order, a);
        var middle = Double(order, x.Middle, a.Middle);
        var reach = (x - x.Middle).Abs() + (a - a.Middle).Abs() + 4 * IntervalMaths.TailError(order);
        var near = double.IsFinite(middle) ? Numerics.Interval.Intersect(size, middle + size * reach) : size;

        // Far from zero the terms of the written form decay, which the bound does not.
        var (real, imaginary) = (IntervalMaths.Exp(a) * SineValues.Sine(x, 1), IntervalMaths.Exp(a) * SineValues.Sine(x, 0));
        Interval inverseFactorial = 1,
            square = a.Square() + x.Square();
        for (var k = 1; k <= order; inverseFactorial /= k++)
            (real, imaginary) = (
                ((real - inverseFactorial) * a + imaginary * x) / square,
                (imaginary * a - (real - inverseFactorial) * x) / square
            );
        return (square.Lower > 0 ? Numerics.Interval.Intersect(near, isReal ? real : imaginary) : near).With(x.Doubts | a.Doubts);
    }

    public override Jet Jet(int order, Jet x, Jet a)
    {
        var value = Interval(order, x[0], a[0]);
        return x.IsConstant && a.IsConstant ? value : (Size(order, a[0]) * Majorant(x) * Majorant(a)).With(0, value);

        static Jet Majorant(Jet own) => own.Compose(n => new Interval(-1, 1) / JetMaths.Factorials[n]);
    }

    public override Ball Ball(int order, Ball x, Ball a)
    {
        if (!x.IsFinite || !a.IsFinite)
            return x.IsUndefined || a.IsUndefined ? Numerics.Ball.Undefined : Numerics.Ball.Unknown;
        var precision = Math.Max(x.Precision, a.Precision) + 4 * order + BallMaths.GuardBits;
        (x, a) = (x.WithPrecision(precision), a.WithPrecision(precision));
        var (real, imaginary) = Math.Max(x.SizeBits, a.SizeBits) < -1 ? Series(order, x, a) : Climb(order, x, a);
        return isReal ? real : imaginary;
    }

    private static Interval Size(int order, Interval a) => new Interval(-1, 1) * Of(Function.ExpTail).Interval(order, a);

    // Each term is less than half of the one before it.
    private static (Ball, Ball) Series(int order, Ball x, Ball a)
    {
        (Ball Real, Ball Imaginary) term = (Numerics.Ball.FromRational(1 / Combinatorics.Factorial(order), x.Precision), 0);
        var (sum, negligible) = (term, term.Real.SizeBits - x.Precision);
        for (var j = 1; j < 4 || Math.Max(term.Real.SizeBits, term.Imaginary.SizeBits) > negligible; j++)
        {
            term = ((term.Real * a - term.Imaginary * x) / (order + j), (term.Real * x + term.Imaginary * a) / (order + j));
            sum = (sum.Real + term.Real, sum.Imaginary + term.Imaginary);
        }

        var rest = term.Real.Abs() + term.Imaginary.Abs();
        return (sum.Real.Widen(rest), x.IsZero ? x : sum.Imaginary.Widen(rest));
    }

    private static (Ball, Ball) Climb(int order, Ball x, Ball a)
    {
        var (real, imaginary) = (BallMaths.Exp(a) * SineValues.Sine(x, 1), BallMaths.Exp(a) * SineValues.Sine(x, 0));
        var (inverseFactorial, square) = (Numerics.Ball.FromRational(1, x.Precision), a * a + x * x);
        for (var k = 1; k <= order; inverseFactorial /= k++)
            (real, imaginary) = (
                ((real - inverseFactorial) * a + imaginary * x) / square,
                (imaginary * a - (real - inverseFactorial) * x) / square
            );
        return (real, imaginary);
    }
}
