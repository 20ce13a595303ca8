using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>The number of ways to choose x of a.</summary>
internal sealed class ChooseValues() : BinaryValues(Function.Choose)
{
    private const int LongestProduct = 2000;

    public override double Double(int order, double x, double a) => Maths.Choose(a, x);

    public override Interval Interval(int order, Interval x, Interval a)
    {
        if (x.IsPoint && a.IsPoint && Math.Max(x.Magnitude, a.Magnitude) <= GammaFunction.LargestPrecise)
            return Around(Maths.Choose(a.Lower, x.Lower), SpecialError).With(x.Doubts | a.Doubts);
        if ((x + 1).Lower > 0 && (a - x + 1).Lower > 0 && (a + 1).Lower > 0)
            return Exp(IntervalGamma.Log(a + 1) - IntervalGamma.Log(x + 1) - IntervalGamma.Log(a - x + 1));
        if (x.IsUndefined || a.IsUndefined)
            return Numerics.Interval.Undefined;

        // At a pole of the numerator a whole x still gives a value.
        return IntervalGamma.Gamma(a + 1) is { MayBeUndefined: false } above
            ? above * IntervalGamma.Reciprocal(x + 1) * IntervalGamma.Reciprocal(a - x + 1)
            : Numerics.Interval.Unknown;
    }

    public override Jet Jet(int order, Jet x, Jet a)
    {
        return Interval(order, x[0], a[0]) is var value && x.IsConstant && a.IsConstant
            ? value
            : (value * JetMaths.Exp(Change(a) - Change(x) - Change(a - x))).With(0, value);

        static Jet Change(Jet n) => IntervalGamma.Polygamma(-1, n + (Interval)1);
    }

    public override Ball Ball(int order, Ball x, Ball a)
    {
        if (!x.IsFinite || !a.IsFinite)
            return x.IsUndefined || a.IsUndefined ? Numerics.Ball.Undefined : Numerics.Ball.Unknown;
        var precision = Math.Max(x.Precision, a.Precision);
        (x, a) = (x.WithPrecision(precision), a.WithPrecision(precision));
        var isWhole = x.SizeBits < precision && (x - Numerics.Ball.FromInteger(x.Floor(), precision)).IsZero && x.Sign >= 0;
        if (isWhole && x.Floor() <= LongestProduct)
        {
            Work.Spend((int)x.Floor());
            return Enumerable.Range(0, (int)x.Floor()).Aggregate((Ball)1, (product, i) => product * (a - i) / (i + 1));
        }

        return isWhole && a.Sign < 0 ? (x.Floor().IsEven ? 1 : -1) * ByGamma(x - a - 1, x) : ByGamma(a, x);

        static Ball ByGamma(Ball n, Ball k) => BallGamma.Gamma(n + 1) * BallGamma.Reciprocal(k + 1) * BallGamma.Reciprocal(n - k + 1);
    }
}
