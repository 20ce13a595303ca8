using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class GammaDensityValues() : BinaryValues(Function.GammaDensity)
{
    public override double Double(int order, double x, double a) => Maths.GammaDensity(a, x);

    public override Interval Interval(int order, Interval x, Interval a)
    {
        (x, a) = (NotBelow(x, 0, closed: true), NotBelow(a, 0, closed: false));
        if (!(x.Lower > 0) || a.IsUndefined)
            return Pow(x, a - 1) * Exp(-x - IntervalGamma.Log(a));
        if (!a.IsPoint || a.Upper > GammaFunction.LargestPrecise)
            return Exp((a - 1) * Log(x) - x - IntervalGamma.Log(a));

        // It rises up to a - 1, and then falls. Rounding that place changes the peak only to second order.
        var (first, last) = (Double(order, x.Lower, a.Lower), Double(order, x.Upper, a.Lower));
        var peak = Double(order, Math.Clamp(a.Lower - 1, x.Lower, x.Upper), a.Lower);
        return Positive(Math.Min(first, last), peak, SpecialError).With(x.Doubts | a.Doubts);
    }

    public override Jet Jet(int order, Jet x, Jet a)
    {
        var value = Interval(order, x[0], a[0]);
        if (!(x[0].Lower > 0))
            return (JetMaths.Pow(x, a - (Interval)1) * JetMaths.Exp(-x - IntervalGamma.Log(a))).With(0, value);
        return value * JetMaths.Exp(((a - (Interval)1) * JetMaths.Log(x) - x - IntervalGamma.Log(a)).With(0, 0));
    }

    public override Ball Ball(int order, Ball x, Ball a) => BallIncompleteGamma.Density(a, x);

    public override Asymptote Asymptote(int order, Asymptote x, Asymptote a) =>
        a.Rest.IsZero && x.Range.Lower >= 0
            ? AsymptoteMaths.ConstantPower(x, a.Offset - 1) * AsymptoteMaths.Exp(-x - IntervalGamma.Log(a.Offset))
            : AsShapeGrows(x.Range, a) ?? base.Asymptote(order, x, a);

    // The logarithm's slope in a is ln(x) - digamma(a), which is below ln(x/(a - 1)). So Poisson probabilities fall at least geometrically.
    private Asymptote? AsShapeGrows(Interval x, Asymptote a)
    {
        var (step, growth) = a.Rest;
        var first = (a.Offset + step).Lower;
        if (!(step.Lower > 0 && (growth / growth.Linear).Range.Lower == 1 && x.Lower >= 0 && first - 1 > x.Upper))
            return null;
        var rate = Log(Math.Max(x.Upper, 1e-200) / ((Interval)first - 1)) * step.Lower;
        var size = new Interval(0, Interval(0, x, first).Upper, x.Doubts | a.Offset.Doubts);
        return new Term(size, new(rate.Upper, 0, 0, growth.LogUnit));
    }
}
