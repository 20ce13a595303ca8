using ImperfectEpq.Runtime;
using MathNet.Numerics;
using static System.Math;

namespace ImperfectEpq.Tests;

public class IntegralTests
{
    private const double Inf = double.PositiveInfinity;

    private static readonly Dictionary<string, (Func<double, double> Body, double From, double To, double Expected)> Cases = new()
    {
        ["reversed"] = (Exp, 1, 0, 1 - E),
        ["oscillating"] = (t => 1 + Sin(200 * t), 0, 1, 1 + (1 - Cos(200)) / 200),
        ["t^-0.9"] = (t => Pow(t, -0.9), 0, 1, 10),
        ["t^-0.99"] = (t => Pow(t, -0.99), 0, 1, 100),
        ["(1 - t)^-0.9"] = (t => Pow(1 - t, -0.9), 0, 1, 10),
        ["beta"] = (t => Pow(t - 2, -0.5) * Pow(5 - t, -0.7), 2, 5, SpecialFunctions.Beta(0.5, 0.3) * Pow(3, -0.2)),
        ["arcsine"] = (t => 1 / Sqrt(1 - t * t), -1, 1, PI),
        ["nearly singular"] = (t => 1 / Sqrt(t + 1e-9), 0, 1, 2 * (Sqrt(1 + 1e-9) - Sqrt(1e-9))),
        ["ln t"] = (Log, 0, 1, -1),
        ["ln(1 - t)"] = (t => Log(1 - t), 0, 1, -1),
        ["sqrt"] = (Sqrt, 0, 4, 16.0 / 3),
        ["Weibull"] = (t => 0.3 * Pow(t, -0.7) * Exp(-Pow(t, 0.3)), 0, Inf, 1),
        ["singular at zero inside"] = (t => 1 / Sqrt(Abs(t)), -1, 4, 6),
        ["removable in the middle"] = (t => (t * t - 1) / (t - 1), 0, 2, 4),
        ["logarithm inside"] = (t => Log(Abs(t - 0.3)), 0, 1, 0.3 * Log(0.3) + 0.7 * Log(0.7) - 1),
        ["normal, whole line"] = (Density, -Inf, Inf, 1),
        ["normal, wide range"] = (Density, -1e6, 3, SpecialFunctions.Erfc(-3 / Constants.Sqrt2) / 2),
        ["normal, from -300"] = (Density, -300, Inf, 1),
        ["normal, far tail"] = (Density, 20, Inf, 2.7536241186062337e-89),
        ["normal, far from the origin"] = (t => Density((t - 5000) / 10), 0, Inf, 10),
        ["normal, inside a wide range"] = (t => Density((t - 500) / 10), 0, 1e6, 10),
        ["normal, barely touched"] = (t => Density(t - 300), 0, 1000, 1),
        ["normal, between the nodes"] = (t => Density(t - 3333), 0, 1e4, 1),
        ["decay, vast range"] = (t => t * Exp(-t), 0, 1e30, 1),
        ["noisy pole inside"] = (t => 1 / (Exp(t - 0.3) - 1), 0, 1, double.NaN),
        ["normal on a plateau"] = (t => 1e-6 + Density(t), -1e6, 2e6, 4),
        ["decay, wide range"] = (t => Exp(-t), 0, 1e9, 1),
        ["decay on a plateau"] = (t => 1e-9 + Exp(-t), 0, 1e9, 2),
        ["slow decay"] = (t => Exp(-t / 1e12), 0, Inf, 1e12),
        ["fast decay"] = (t => t * Exp(-t * 1e12), 0, Inf, 1e-24),
        ["heavy tail"] = (t => Pow(t, -1.05), 1, Inf, 20),
        ["infinity times zero"] = (t => Exp(t / 2) * Exp(-t), 0, Inf, 2),
        ["power times zero"] = (t => Pow(t, 20) * Exp(-t), 0, Inf, SpecialFunctions.Factorial(20)),
        ["lognormal mean"] = (t => Exp(t) * Density(t), -Inf, Inf, Exp(0.5)),
        ["zero over zero"] = (t => Exp(-1 / t) / Pow(t, 3), 0, Inf, 1),
        ["kink at the very end"] = (t => Max(t - 0.9999, 0), 0, 1, 0.5e-8),
        ["pole at an end"] = (t => 1 / t, 0, 1, double.NaN),
        ["pole at a nonzero end"] = (t => 1 / (1 - t), 0, 1, double.NaN),
        ["faint pole"] = (t => 1 + 1e-8 / t, 0, 1, double.NaN),
        ["strong pole"] = (t => Pow(t, -3), 0, 1, double.NaN),
        ["pole inside"] = (t => 1 / (t - 0.3), 0, 1, double.NaN),
        ["pole in the middle"] = (t => 1 / t, -1, 1, double.NaN),
        ["double pole inside"] = (t => Pow(t - 0.3, -2), 0, 1, double.NaN),
        ["harmonic tail"] = (t => 1 / t, 1, Inf, double.NaN),
        ["slowest divergence"] = (t => 1 / (t * Log(t)), 2, Inf, double.NaN),
        ["growth"] = (Exp, 0, Inf, double.NaN),
        ["late growth"] = (t => Exp(-t) + Exp(t - 1e4), 0, Inf, double.NaN),
        ["endless oscillation"] = (Sin, 0, Inf, double.NaN),
        ["Cauchy mean"] = (t => t / (1 + t * t), -Inf, Inf, double.NaN),
        ["undefined at the start"] = (t => Sqrt(t - 1e-4), 0, 1, double.NaN),
        ["undefined at the end"] = (t => Exp(-t) * Sqrt(5 - t), 0, Inf, double.NaN),
        ["undefined on a sliver"] = (t => t < 1e-4 ? double.NaN : 1, 0, 1, double.NaN),
        ["undefined end"] = (Exp, 0, double.NaN, double.NaN),
        ["equal ends"] = (t => double.NaN, 2, 2, 0),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void MatchesTheClosedFormWithoutTouchingTheEnds(string name)
    {
        var (function, from, to, expected) = Cases[name];
        var body = new CountedBody(function);
        var actual = Loops.Integral(body, from, to);
        if (double.IsNaN(expected))
            Assert.Equal(expected, actual);
        else
            Assert.Equal(expected, actual, 1e-10 * Abs(expected));
        Assert.All(body.Points, t => Assert.True(t > Min(from, to) && t < Max(from, to)));
    }

    [Fact]
    public void ASmoothIntegrandTakesOnePanel()
    {
        var body = new CountedBody(t => t * Exp(-t));
        Assert.Equal(1 - 4 * Exp(-3), Loops.Integral(body, 0, 3), 1e-15);
        Assert.Equal(21, body.Points.Count);
    }

    [Fact]
    public void AFractionalPowerAtAnEndIsCheapEnoughToNest()
    {
        var body = new CountedBody(t => 1.5 * Sqrt(t) * Exp(-Pow(t, 1.5)));
        Assert.Equal(1 - 1 / E, Loops.Integral(body, 0, 1), 1e-14);
        Assert.InRange(body.Points.Count, 1, 180);
    }

    [Fact]
    public void PowersAtEitherEndAreRightAtAnyStrength()
    {
        var random = new Random(14);
        for (var i = 0; i < 1000; i++)
        {
            double a = 0.1 + 3 * random.NextDouble(),
                b = 0.1 + 3 * random.NextDouble(),
                expected = SpecialFunctions.Beta(a, b);
            Assert.Equal(expected, Loops.Integral(new CountedBody(t => Pow(t, a - 1) * Pow(1 - t, b - 1)), 0, 1), 1e-10 * expected);
        }
    }

    [Fact]
    public void FindsKinksAndJumpsWhereverTheyAre()
    {
        var random = new Random(2);
        for (var i = 0; i < 2000; i++)
        {
            var c = random.NextDouble();
            Assert.Equal((c * c + (1 - c) * (1 - c)) / 2, Loops.Integral(new CountedBody(t => Abs(t - c)), 0, 1), 2e-11);
            Assert.Equal(2 - c, Loops.Integral(new CountedBody(t => t < c ? 1 : 2), 0, 1), 1e-10);
            Assert.Equal(Exp(-9 * c), Loops.Integral(new CountedBody(t => Max(t - 9 * c, 0) * Exp(-t)), 0, Inf), 1e-10 * Exp(-9 * c));
        }
    }

    [Fact]
    public void ZeroAndNoiseEndQuickly()
    {
        foreach (var function in (Func<double, double>[])[t => 0, t => Exp(t) * Exp(-t) - 1, t => (Sqrt(t) * Sqrt(t) - t) * Exp(t)])
        {
            var body = new CountedBody(function);
            Assert.Equal(0, Loops.Integral(body, 0, 1), 1e-15);
            Assert.InRange(body.Points.Count, 1, 400);
        }
    }

    [Fact]
    public void NoiseOfAnyPatternIsNotTakenForDivergence()
    {
        var random = new Random(13);
        for (var i = 0; i < 200; i++)
        {
            double c = random.NextDouble(),
                to = 5 * random.NextDouble();
            Assert.Equal(0, Loops.Integral(new CountedBody(t => t + c - t - c), 0, to), 1e-14);
            Assert.Equal(0, Loops.Integral(new CountedBody(t => t * c / c - t), 0, to), 1e-14);
            Assert.Equal(0, Loops.Integral(new CountedBody(t => (3 * (t + c) - 3 * t - 3 * c) * Density(t)), -Inf, Inf), 1e-14);
        }
    }

    [Fact]
    public void RoundedNodesOnANarrowRangeAreNotChased()
    {
        const double from = 0.25,
            to = from + 1e-9;
        var body = new CountedBody(t => 0.3 * t - 0.3 * from);
        Assert.Equal(1, Loops.Integral(body, from, to) / (0.15 * (to - from) * (to - from)), 1e-6);
        Assert.InRange(body.Points.Count, 1, 40);
    }

    [Fact]
    public void SumsAreCompensatedAndBounded()
    {
        Assert.Equal(100_000, Loops.Sum(new CountedBody(i => 0.1), 1, 1e6));
        Assert.Equal(0.5 + 1.5 + 2.5, Loops.Sum(new CountedBody(i => i), 0.5, 3));
        Assert.Equal(0, Loops.Sum(new CountedBody(i => double.NaN), 1, 0));
        Assert.Equal(double.NaN, Loops.Sum(new CountedBody(i => 1), 1, Inf));
        Assert.Equal(double.NaN, Loops.Sum(new CountedBody(i => 1), 1, double.NaN));
    }

    private static double Density(double t) => Exp(-t * t / 2) / Constants.Sqrt2Pi;
}
