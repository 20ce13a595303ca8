using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

internal sealed class NormalCdfValues() : FunctionValues(Function.NormalCdf)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Double(int order, double x) => Maths.NormalCdf(x);

    public override Interval Interval(int order, Interval x)
    {
        var values = Positive(Maths.NormalCdf(x.Lower), Maths.NormalCdf(x.Upper), NormalCdfError);
        return Rising(x, values with { Upper = Math.Min(values.Upper, 1) }, atZero: 0.5);
    }

    // The n-th derivative is the density times the Hermite polynomial He(n - 1) at -x.
    public override Jet Jet(int order, Jet x)
    {
        var density = Exp(-x[0].Square() / 2) / Sqrt(2 * Numerics.Interval.Pi);
        return x.Compose(n =>
        {
            Interval previous = 0,
                hermite = 1;
            for (var i = 0; i < n - 1; i++)
                (previous, hermite) = (hermite, -x[0] * hermite - i * previous);
            return n == 0 ? Interval(order, x[0]) : density * hermite / JetMaths.Factorials[n];
        });
    }

    // Beyond |x|, the normal law has at most e^(-x^2/2)/2.
    public override Asymptote Asymptote(int order, Asymptote x)
    {
        if (x.Rest.Growth.IsBounded || x.Range.Contains(0))
            return base.Asymptote(order, x);
        var beyond = new Interval(0, 0.5) * AsymptoteMaths.Exp((Interval)(-0.5) * AsymptoteMaths.ConstantPower(x, 2));
        return x.Range.Upper < 0 ? beyond : (Interval)1 - beyond;
    }

    public override Ball Ball(int order, Ball x) =>
        x.IsFinite ? BallMaths.Monotone(x, 0, end => end.Sign > 0 ? 1 - LowerTail(end) : LowerTail(-end))
        : x.Sign is { } sign ? Numerics.Ball.FromTruth(sign > 0).EstimatedIf(x.IsEstimated)
        : x;

    /// <summary>NormalCdf(-x) for x >= 0.</summary>
    private static Ball LowerTail(Ball x)
    {
        // The density is 2^-vanishing: the bits that the series loses, and the bits that the asymptotic series can give.
        var vanishing = Math.Pow(x.ToDouble(), 2) / (2 * Math.Log(2));
        var asymptotic = vanishing > x.Precision + BallMaths.GuardBits;
        x = x.WithPrecision(x.Precision + (asymptotic ? 0 : (int)vanishing));
        var square = x * x;
        var density = BallMaths.Exp(-square.Scale(-1)) / BallMaths.Pi(x.Precision).Scale(1).Sqrt();

        // 1/x - 1/x^3 + 3/x^5 - ... diverges in the end, but its remainder is always less than its next term.
        if (asymptotic)
            return density * BallMaths.Series(1 / x, (term, j) => term * (1 - 2 * j) / square);

        // x + x^3/3 + x^5/15 + ...: term j = x^2 is still above the first, so by the time they are negligible they halve.
        return ((Ball)1).Scale(-1) - density * BallMaths.Series(x, (term, j) => term * square / (2 * j + 1));
    }
}
