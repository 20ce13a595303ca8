using System.Numerics;
using System.Runtime.Intrinsics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests;

public class MathsTests
{
    private const double Ulp = 2.220446049250313e-16;

    private static readonly double[] Special =
    [
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        0,
        -0.0,
        double.Epsilon,
        1e-310,
        -1,
        -2.5,
        1,
        2,
        3,
        0.01,
        709.7,
        710,
        -708.5,
        -745,
        -746,
        double.MaxValue,
    ];

    // The expected values are mpmath's hyp1f1, hyp2f1 and ncdf, from Shared/inline_values.py.
    [Theory]
    [InlineData("ExpTail", 1, 0, 1.0)]
    [InlineData("ExpTail", 1, 1e-300, 1.0)]
    [InlineData("ExpTail", 1, 1e-12, 1.0000000000005)]
    [InlineData("ExpTail", 1, -0.25, 0.8847968677143805)]
    [InlineData("ExpTail", 1, 0.26, 1.142038794868353)]
    [InlineData("ExpTail", 1, 1, 1.7182818284590453)]
    [InlineData("ExpTail", 1, -30, 0.03333333333333022)]
    [InlineData("ExpTail", 1, 712, 2.3184146982986436e+306)]
    [InlineData("ExpTail", 2, 1e-08, 0.5000000016666667)]
    [InlineData("ExpTail", 2, -1.9, 0.29073922970156096)]
    [InlineData("ExpTail", 2, 2.1, 1.148791363394025)]
    [InlineData("ExpTail", 2, -1000000000000.0, 9.99999999999e-13)]
    [InlineData("ExpTail", 3, 0.2, 0.17534477002122925)]
    [InlineData("ExpTail", 3, -3.1, 0.08928705976994536)]
    [InlineData("ExpTail", 3, 50, 4.147764422869658e+16)]
    [InlineData("ExpTail", 7, -0.01, 0.0001981649578375519)]
    [InlineData("ExpTail", 7, -6.9, 0.00010360671722127495)]
    [InlineData("ExpTail", 7, 7.5, 0.0008422909427731202)]
    [InlineData("ExpTail", 7, -800, 1.7231712526071384e-06)]
    [InlineData("ExpTail", 40, 0, 1.2256174391283858e-48)]
    [InlineData("ExpTail", 40, -39, 6.244671308287769e-49)]
    [InlineData("ExpTail", 40, 41, 1.1490786015873643e-47)]
    [InlineData("ExpTail", 40, -45, 5.803782374382258e-49)]
    [InlineData("ExpTail", 40, 900, 4.958306111580711e+272)]
    [InlineData("LogTail", 1, 0, 1.0)]
    [InlineData("LogTail", 1, 1e-300, 1.0)]
    [InlineData("LogTail", 1, 1e-12, 0.9999999999995)]
    [InlineData("LogTail", 1, 0.07, 0.9665521210544972)]
    [InlineData("LogTail", 1, -0.999999999999, 27.631043237920988)]
    [InlineData("LogTail", 1, 1000000000000.0, 2.7631021115929548e-11)]
    [InlineData("LogTail", 2, -0.0625, 0.5218614112182199)]
    [InlineData("LogTail", 2, -0.84, 1.4067197615480584)]
    [InlineData("LogTail", 2, -0.86, 1.4955555115911745)]
    [InlineData("LogTail", 2, 1.9, 0.23138206731511682)]
    [InlineData("LogTail", 2, 2.1, 0.21963670941244884)]
    [InlineData("LogTail", 7, 0.06, 0.13573665963853107)]
    [InlineData("LogTail", 7, -0.5, 0.25617244500633296)]
    [InlineData("LogTail", 7, -0.97, 1.5222908466474496)]
    [InlineData("LogTail", 7, 1, 0.07648051389327865)]
    [InlineData("LogTail", 7, 1000000000000.0, 1.6666666666646667e-13)]
    [InlineData("LogTail", 40, 0.3, 0.01934021897956616)]
    [InlineData("LogTail", 40, -0.99, 1.0574868616184008)]
    [InlineData("LogTail", 40, -0.999, 2.80279793840467)]
    [InlineData("LogTail", 40, 3, 0.00636864202693846)]
    [InlineData("NormalCdf", 0, 0, 0.5)]
    [InlineData("NormalCdf", 0, 1e-09, 0.5000000003989423)]
    [InlineData("NormalCdf", 0, -0.3, 0.3820885778110474)]
    [InlineData("NormalCdf", 0, 1.96, 0.9750021048517795)]
    [InlineData("NormalCdf", 0, -5.1, 1.6982674071476014e-07)]
    [InlineData("NormalCdf", 0, -20.7, 1.7318518790197378e-95)]
    [InlineData("NormalCdf", 0, -37.3, 8.205494844930773e-305)]
    [InlineData("NormalCdf", 0, 8, 0.9999999999999993)]
    public void MatchesReferenceWhateverTheOtherLanesHold(string function, int order, double x, double expected)
    {
        foreach (var neighbour in (double[])[x, 0, double.NaN, -0.9, 1e5, double.NegativeInfinity])
            Assert.All(EveryForm(function, order, x, neighbour), actual => AssertClose(expected, actual, 4 + order / 8.0));
    }

    [Theory]
    [InlineData("ExpTail", double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData("ExpTail", 1500, double.PositiveInfinity)]
    [InlineData("ExpTail", double.NegativeInfinity, 0)]
    [InlineData("ExpTail", double.NaN, double.NaN)]
    [InlineData("LogTail", double.PositiveInfinity, 0)]
    [InlineData("LogTail", -1, double.PositiveInfinity)]
    [InlineData("LogTail", -1.0001, double.NaN)]
    [InlineData("LogTail", double.NegativeInfinity, double.NaN)]
    [InlineData("LogTail", double.NaN, double.NaN)]
    [InlineData("NormalCdf", double.NegativeInfinity, 0)]
    [InlineData("NormalCdf", double.PositiveInfinity, 1)]
    [InlineData("NormalCdf", double.NaN, double.NaN)]
    public void TakesLimitsAtTheEdgesOfTheDomain(string function, double x, double expected)
    {
        foreach (var order in (int[])[1, 2, 9])
        {
            foreach (var neighbour in (double[])[0, 0.3, 0.5, 20])
                Assert.All(EveryForm(function, order, x, neighbour), actual => Assert.Equal(expected, actual));
        }
    }

    [Fact]
    public void VectorExpLogAndPowMatchTheScalarLibrary()
    {
        var random = new Random(1);
        for (var i = 0; i < 50_000; i++)
        {
            var x = (2 * random.NextDouble() - 1) * Math.Pow(10, 6 * random.NextDouble() - 3.1);
            CompareWithScalar(x, 1, 1);
            CompareWithScalar(Math.Exp(x), 64 * random.NextDouble() - 32, 1);
        }
    }

    [Fact]
    public void VectorExpLogAndPowKeepSpecialValuesInTheirOwnLane()
    {
        foreach (var (x, y, neighbour) in from x in Special from y in Special from other in Special select (x, y, other))
            CompareWithScalar(x, y, neighbour);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(65)]
    public void RefusesAnOrderOutOfRange(int order)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Maths.ExpTail(order, 0.1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Maths.LogTail(order, 0.1));
    }

    private static void CompareWithScalar(double x, double y, double neighbour)
    {
        var (narrow, wide) = Vectors(x, neighbour);
        AssertClose(Math.Exp(x), Maths.Exp(narrow)[1], 2);
        AssertClose(Math.Exp(x), Maths.Exp(wide)[1], 2);
        AssertClose(Math.Log(x), Maths.Log(narrow)[1], 3);
        AssertClose(Math.Log(x), Maths.Log(wide)[1], 3);
        var power = double.IsNaN(x) || double.IsNaN(y) ? double.NaN : Math.Pow(x, y);
        AssertClose(power, Maths.Pow(x, y), 0);
        AssertClose(power, Maths.Pow(narrow, Vector.Create(y))[1], 3);
        AssertClose(power, Maths.Pow(wide, Vector512.Create(y))[1], 3);
    }

    private static (Vector<double> Narrow, Vector512<double> Wide) Vectors(double x, double neighbour) =>
        (Vector.Create(neighbour).WithElement(1, x), Vector512.Create(neighbour).WithElement(1, x));

    private static double[] EveryForm(string function, int k, double x, double neighbour)
    {
        var (narrow, wide) = Vectors(x, neighbour);
        return function switch
        {
            "ExpTail" =>
            [
                Maths.ExpTail(k, x),
                Maths.ExpTail(k, narrow)[1],
                Maths.ExpTail(k, wide)[1],
                Maths.ExpTail(k, x, Maths.ExpTail(k + 1, x)),
                Maths.ExpTail(k, narrow, Maths.ExpTail(k + 1, narrow))[1],
                Maths.ExpTail(k, wide, Maths.ExpTail(k + 1, wide))[1],
            ],
            "LogTail" =>
            [
                Maths.LogTail(k, x),
                Maths.LogTail(k, narrow)[1],
                Maths.LogTail(k, wide)[1],
                Maths.LogTail(k, x, Maths.LogTail(k + 1, x)),
                Maths.LogTail(k, narrow, Maths.LogTail(k + 1, narrow))[1],
                Maths.LogTail(k, wide, Maths.LogTail(k + 1, wide))[1],
            ],
            _ => [Maths.NormalCdf(x), Maths.NormalCdf(narrow)[1], Maths.NormalCdf(wide)[1]],
        };
    }

    private static void AssertClose(double expected, double actual, double ulps)
    {
        if (!expected.Equals(actual) && !(double.IsFinite(expected) && Math.Abs(actual - expected) <= ulps * Ulp * Math.Abs(expected)))
            Assert.Fail($"Expected {expected:R}, got {actual:R}.");
    }
}
