using ImperfectEpq.Algebra;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>An odd function that rises on the whole line. Its values and its differential equation give the rest.</summary>
/// <param name="function">The function.</param>
/// <param name="inDoubles">Its value, to within <see cref="SpecialError"/>.</param>
/// <param name="exactly">Its value at an exact ball that is not negative, or at infinity.</param>
/// <param name="slope">Its slope, from its argument and its value.</param>
/// <param name="limit">A bound on its size.</param>
internal sealed class RisingValues(
    Function function,
    Func<double, double> inDoubles,
    Func<Ball, Ball> exactly,
    Func<Jet, Jet, Jet> slope,
    double limit
) : FunctionValues(function)
{
    private static readonly Jet One = (Interval)1;

    public static RisingValues Atan { get; } =
        new(
            Function.Atan,
            Math.Atan,
            BallMaths.Atan,
            (x, _) => JetMaths.ConstantPower(One + x.Square(), -1),
            Math.BitIncrement(Math.PI / 2)
        );

    public static RisingValues Sinh { get; } =
        new(Function.Sinh, Math.Sinh, SinhOf, (_, y) => JetMaths.ConstantPower(One + y.Square(), 0.5), double.PositiveInfinity);

    public static RisingValues Tanh { get; } = new(Function.Tanh, Math.Tanh, TanhOf, (_, y) => One - y.Square(), 1);

    public static RisingValues Erf { get; } =
        new(Function.Erf, Runtime.Maths.Erf, ErfOf, (x, _) => 2 / Sqrt(Numerics.Interval.Pi) * JetMaths.Exp(-x.Square()), 1);

    public override double Double(int order, double x) => inDoubles(x);

    public override Interval Interval(int order, Interval x)
    {
        var (lower, upper) = (Around(inDoubles(x.Lower), SpecialError).Lower, Around(inDoubles(x.Upper), SpecialError).Upper);
        return Rising(x, new(Math.Max(lower, -limit), Math.Min(upper, limit)), atZero: 0);
    }

    public override Jet Jet(int order, Jet x) => JetMaths.Solving(x, Interval(order, x[0]), slope);

    public override Ball Ball(int order, Ball x) =>
        x.Kind > BallKind.Infinite ? x
        : x.IsFinite ? BallMaths.Monotone(x, 0, Signed)
        : Signed(x);

    public override Asymptote Asymptote(int order, Asymptote x) =>
        Function == Function.Sinh && !x.Rest.Growth.IsBounded
            ? (Interval)0.5 * (AsymptoteMaths.Exp(x) - AsymptoteMaths.Exp(-x))
            : base.Asymptote(order, x);

    private static Ball SinhOf(Ball x) =>
        x.IsFinite && x.SizeBits <= 0
            ? BallMaths.Series(x, (term, j) => term * x * x / (2 * j * (2 * j + 1)))
            : (BallMaths.Exp(x) - BallMaths.Exp(-x)).Scale(-1);

    private static Ball TanhOf(Ball x) =>
        x.IsFinite && x.SizeBits <= 0 ? SinhOf(x) / CoshValues.Cosh(x) : 2 / (1 + BallMaths.Exp(-x.Scale(1))) - 1;

    private static Ball ErfOf(Ball x) =>
        x.IsFinite && x.SizeBits < 0
            ? 2 / BallMaths.Pi(x.Precision).Sqrt() * BallMaths.Series(x, (term, j) => -term * x * x * (2 * j - 1) / (j * (2 * j + 1)))
            : 2 * Of(Function.NormalCdf).Ball(0, x * Numerics.Ball.FromRational(2, x.Precision).Sqrt()) - 1;

    private Ball Signed(Ball x) => x.Sign < 0 ? -exactly(-x) : exactly(x);
}
