using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class NormalQuantileValues() : FunctionValues(Function.NormalQuantile)
{
    public override double Double(int order, double x) => Maths.NormalQuantile(x);

    public override Interval Interval(int order, Interval x)
    {
        x = NotAbove(NotBelow(x, 0, closed: false), 1, closed: false);
        var lower = x.Lower == 0 ? double.NegativeInfinity : Around(Maths.NormalQuantile(x.Lower), SpecialError).Lower;
        var upper = x.Upper == 1 ? double.PositiveInfinity : Around(Maths.NormalQuantile(x.Upper), SpecialError).Upper;
        return Rising(x - 0.5, new(lower, upper), atZero: 0);
    }

    public override Jet Jet(int order, Jet x) =>
        JetMaths.Solving(x, Interval(order, x[0]), (_, z) => Sqrt(2 * Numerics.Interval.Pi) * JetMaths.Exp((Interval)0.5 * z.Square()));

    // The tail beyond z holds at most e^(-z^2/2), so z^2 is at most -2 ln(tail).
    public override Asymptote Asymptote(int order, Asymptote x) =>
        x.Offset == 0 && x.Range.Upper <= 0.5 ? -Bound(x)
        : x.Offset == 1 && x.Range.Lower >= 0.5 ? Bound((Interval)1 - x)
        : base.Asymptote(order, x);

    public override Ball Ball(int order, Ball x) =>
        BallMaths.Outside(x * (1 - x), closed: false)
        ?? BallMaths.Monotone(x, 0, q => (q.Scale(1) - 1).Sign > 0 ? -InLowerHalf(1 - q) : InLowerHalf(q));

    private static Asymptote Bound(Asymptote tail) =>
        new Interval(0, 1) * AsymptoteMaths.ConstantPower((Interval)(-2) * AsymptoteMaths.Log(tail), 0.5);

    private static Ball InLowerHalf(Ball q)
    {
        var offset = q - ((Ball)1).Scale(-1);
        if (offset.IsZero)
            return offset;

        var (rootTwo, rootTwoPi) = (Numerics.Ball.FromRational(2, q.Precision).Sqrt(), BallMaths.Pi(q.Precision).Scale(1).Sqrt());
        var depth = -2 * BallMaths.Log(q).ToDouble();
        var isCentral = offset.SizeBits < -30;
        var guess = q.ToDouble() > 1e-300 ? Maths.NormalQuantile(q.ToDouble()) : -Math.Sqrt(depth - Math.Log(2 * Math.PI * depth));
        return BallMaths.Zero(
            z => isCentral ? RisingValues.Erf.Ball(0, z / rootTwo).Scale(-1) - offset : Of(Function.NormalCdf).Ball(0, z) - q,
            z => BallMaths.Exp(-(z * z).Scale(-1)) / rootTwoPi,
            isCentral ? offset * rootTwoPi : Numerics.Ball.FromDouble(guess, q.Precision)
        );
    }
}
