using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests;

public sealed class SearchAndProductTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void AProductOverflowsOnlyIfItsResultDoes()
    {
        Assert.Equal(1, Loops.Product(new Curve(i => i <= 40 ? Math.ScaleB(1, 100) : Math.ScaleB(1, -100), _ => 0), 1, 80));
        Assert.Equal(Infinity, Loops.Product(new Curve(_ => 1e100, _ => 0), 1, 4));
        Assert.Equal(120, Loops.Product(new Curve(i => i, _ => 0), 1, 0.5 / 0.1));
        Assert.Equal(1, Loops.Product(new Curve(_ => double.NaN, _ => 0), 1, 0));
    }

    [Fact]
    public void TheFirstOfEqualValleysIsTaken()
    {
        Assert.Equal(Math.PI, Loops.ArgMin(new Curve(Math.Cos, x => -Math.Sin(x)), 0, 40), 1e-14);
        Assert.Equal(2, Loops.ArgMin(new Curve(_ => 7, _ => 0), 2, 3));
    }

    [Fact]
    public void AValleyBesideAnEndBeatsThatEnd() =>
        Assert.Equal(1e-9, Loops.ArgMin(new Curve(x => 5 + ((x - 1e-9) * (x - 1e-9)), x => 2 * (x - 1e-9)), 0, 1), 1e-22);

    [Fact]
    public void ThereIsNoAnswerWhereTheLeastValueIsNotReachedOrNotSmooth()
    {
        Assert.Equal(double.NaN, Loops.ArgMin(new Curve(x => Math.Exp(-x), x => -Math.Exp(-x)), 0, Infinity));
        Assert.Equal(double.NaN, Loops.ArgMin(new Curve(x => (x * x) - (x * x * x), x => (2 * x) - (3 * x * x)), -1, Infinity));
        Assert.Equal(double.NaN, Loops.ArgMin(new Curve(x => -1 / ((x - 0.3) * (x - 0.3)), x => 2 / Math.Pow(x - 0.3, 3)), 0, 1));
        Assert.Equal(double.NaN, Loops.ArgMin(new Curve(x => Math.Abs(x - 0.3), x => x < 0.3 ? -1 : 1), 0, 1));
        Assert.Equal(double.NaN, Loops.ArgMin(new Curve(x => x, _ => 1), 1, 0));
    }

    private readonly struct Curve(Func<double, double> value, Func<double, double> slope) : IFunction, IEquation
    {
        public double Value(double x) => value(x);

        public (double Value, double Slope) Evaluate(double x) => (value(x), slope(x));
    }
}
