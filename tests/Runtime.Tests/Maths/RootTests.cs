using ImperfectEpq.Runtime;
using static System.Math;
using Function = System.Func<double, double>;

namespace ImperfectEpq.Tests;

public class RootTests
{
    private const double Inf = double.PositiveInfinity;
    private const double None = double.NaN;

    private static readonly Dictionary<string, (Function Value, Function Slope, double From, double To, bool Monotone, double Root)> Cases =
        new()
        {
            ["whole line"] = (t => Exp(t) - 5, Exp, -Inf, Inf, true, Log(5)),
            ["overflow"] = (t => Exp(t) - 1e200, Exp, -Inf, Inf, true, Log(1e200)),
            ["tiny"] = (t => Log(t) + 100, t => 1 / t, -Inf, Inf, true, Exp(-100)),
            ["huge"] = (t => Sqrt(t) - 1e20, t => 0.5 / Sqrt(t), 0, Inf, true, 1e40),
            ["undefined at first"] = (t => Sqrt(t - 1000) - 2, t => 0.5 / Sqrt(t - 1000), 0, Inf, true, 1004),
            ["undefined later"] = (t => Log(3 - t) + 5, t => -1 / (3 - t), 0, Inf, true, 3 - Exp(-5)),
            ["edge of the domain"] = (t => Sqrt(t - 0.3), t => 0.5 / Sqrt(t - 0.3), 0, 1, true, 0.3),
            ["island"] = (t => Sqrt((t - 5) * (6 - t)) - 0.3, t => (5.5 - t) / Sqrt((t - 5) * (6 - t)), 0, Inf, false, 5.1),
            ["left end"] = (t => t - 1, t => 1, 1, 2, true, 1),
            ["right end"] = (t => t - 2, t => 1, 1, 2, true, 2),
            ["end but for rounding"] = (t => t * t - 2, t => 2 * t, Sqrt(2), 5, true, Sqrt(2)),
            ["zero"] = (t => t * Exp(t), t => (1 + t) * Exp(t), -Inf, Inf, false, 0),
            ["flat"] = (t => t * t * t, t => 3 * t * t, -1, 2, true, 0),
            ["smaller of two"] = (t => t * t - 2, t => 2 * t, -Inf, Inf, false, -Sqrt(2)),
            ["first of many"] = (Sin, Cos, 1, 1e4, false, PI),
            ["close pair"] = (t => (t - 7.3) * (t - 7.3000001), t => 2 * t - 14.6000001, 0, Inf, false, 7.3),
            ["tangent"] = (t => Pow(t * t - 2, 2), t => 4 * t * (t * t - 2), 0, Inf, false, Sqrt(2)),
            ["after a pole"] = (t => 1 / (t - 1.1) - 2, t => -Pow(t - 1.1, -2), 0, Inf, false, 1.6),
            ["just after a pole"] = (t => 1 / (t - 1.1) - 1000, t => -Pow(t - 1.1, -2), 0, Inf, false, 1.101),
            ["tangent function"] = (Tan, t => Pow(Cos(t), -2), 1, 4, false, PI),
            ["only a pole"] = (t => 1 / (t - 1.1), t => -Pow(t - 1.1, -2), -Inf, Inf, true, None),
            ["only a jump"] = (t => t < 1.1 ? t - 2 : t, t => 1, 0, 5, true, None),
            ["near miss"] = (t => Pow(t - 3.3, 2) + 1e-12, t => 2 * (t - 3.3), -Inf, Inf, false, None),
            ["underflow"] = (t => Exp(-t), t => -Exp(-t), 0, Inf, true, None),
            ["asymptote"] = (t => 1 - Exp(-t) - 1, t => Exp(-t), 0, Inf, true, None),
            ["outside the range"] = (t => t - 3, t => 1, 0, 2, true, None),
            ["empty range"] = (t => t - 1, t => 1, 2, 0, true, None),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void FindsTheSmallestRoot(string name)
    {
        var (value, slope, from, to, monotone, expected) = Cases[name];
        foreach (var promise in (bool[])[monotone, false])
        {
            var actual = Loops.Root(new CountedBody(value, slope), from, to, promise);
            if (double.IsNaN(expected))
                Assert.Equal(expected, actual);
            else
                Assert.Equal(expected, actual, (name == "tiny" ? 2e-14 : 1e-15) * Abs(expected));
        }
    }

    [Fact]
    public void AMonotoneRootTakesAHandfulOfEvaluations()
    {
        var body = new CountedBody(t => Exp(0.1 * t) - 1 + t - 0.3, t => 0.1 * Exp(0.1 * t) + 1);
        var root = Loops.Root(body, 0, Inf, monotone: true);
        Assert.InRange(body.Points.Count, 1, 7);
        Assert.Equal(0, body.Value(root), 5e-16);
    }

    [Fact]
    public void FindsTheFirstRootOfRandomCubicsAtAnyScale()
    {
        var random = new Random(3);
        for (var i = 0; i < 3000; i++)
        {
            var scale = Pow(10, random.Next(-5, 9));
            double Draw() => scale * (4 * random.NextDouble() - 1);
            var (a, b, c) = (Draw(), Draw(), Draw());
            var body = new CountedBody(t => (t - a) * (t - b) * (t - c), t => (t - a) * (t - b) + (t - c) * (2 * t - a - b));
            Assert.Equal(Min(a, Min(b, c)), Loops.Root(body, -Inf, Inf, monotone: false), 1e-14 * scale);
        }
    }
}
