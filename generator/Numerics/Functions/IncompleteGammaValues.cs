using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>A tail of the gamma distribution. The lower one has an order, which counts its derivatives in the shape a.</summary>
internal sealed class IncompleteGammaValues(Function function, bool isUpper) : BinaryValues(function)
{
    private const int BitsOfDerivatives = 96;

    private static FunctionValues Density => Of(Function.GammaDensity);

    public override double Double(int order, double x, double a) => isUpper ? Maths.UpperGamma(a, x) : Maths.LowerGamma(order, a, x);

    public override Interval Interval(int order, Interval x, Interval a)
    {
        (x, a) = (NotBelow(x, 0, closed: true), NotBelow(a, 0, closed: false));
        if (x.IsUndefined || a.IsUndefined)
            return Numerics.Interval.Undefined;
        if (order > 0)
            return Ball(order, x.ToBall(BitsOfDerivatives), a.ToBall(BitsOfDerivatives)).ToInterval().With(x.Doubts | a.Doubts)
                * Around(1, IncompleteGammaError);

        // The lower tail rises with x and falls with a.
        var (least, most) = (Double(order, x.Lower, a.Upper), Double(order, x.Upper, a.Lower));
        (least, most) = isUpper ? (most, least) : (least, most);
        var values = Positive(double.IsNaN(least) ? 0 : least, double.IsNaN(most) ? 1 : most, IncompleteGammaError);
        return x.Upper == 0
            ? ((Interval)(isUpper ? 1 : 0)).With(x.Doubts | a.Doubts)
            : new(values.Lower, Math.Min(values.Upper, 1), x.Doubts | a.Doubts);
    }

    public override Jet Jet(int order, Jet x, Jet a)
    {
        var value = Interval(order, x[0], a[0]);
        if (order > 0 || !a.IsConstant)
            return x.IsConstant && a.IsConstant ? value : Numerics.Jet.Unknown.With(0, value);
        var slope = Density.Jet(0, Numerics.Jet.Variable(x[0]), a);
        return x.Compose(n => n == 0 ? value : (isUpper ? -slope[n - 1] : slope[n - 1]) / n);
    }

    public override Ball Ball(int order, Ball x, Ball a) =>
        isUpper ? BallIncompleteGamma.Upper(a, x) : BallIncompleteGamma.Lower(order, a, x);

    // Beyond a, the upper tail is between 0 and x/(x - a) densities. Below 1, the lower one is x^a/gamma(a + 1) times some e^-t.
    public override Asymptote Asymptote(int order, Asymptote x, Asymptote a)
    {
        if (order > 0 || !a.Rest.IsZero || !(a.Offset.Lower > 0))
            return base.Asymptote(order, x, a);
        var (range, shape) = (x.Range, a.Offset);
        if (!range.IsBounded && range.Lower > shape.Upper)
            return Either(new Interval(0, 1) / (1 - shape / range) * Density.Asymptote(0, x, a), upper: true);
        return range is { Lower: 0, Upper: <= 1 }
            ? Either(Exp(-range) / IntervalGamma.Gamma(shape + 1) * AsymptoteMaths.ConstantPower(x, shape), upper: false)
            : base.Asymptote(order, x, a);

        Asymptote Either(Asymptote tail, bool upper) => upper == isUpper ? tail : (Interval)1 - tail;
    }
}
