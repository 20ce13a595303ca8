using System.Numerics;
using ImperfectEpq.Runtime;
using static System.Math;

namespace ImperfectEpq.Tests;

public class SharedPanelTests
{
    private static readonly Dictionary<string, (Func<double, double> Body, double From, double To, double Expected)> Gentle = new()
    {
        ["eight nodes"] = (t => t * t * t, 1, 3, 20),
        ["twelve nodes"] = (Exp, 0, 0.5, Exp(0.5) - 1),
        ["all nodes"] = (t => Exp(3 * t), -1, 1, (Exp(3) - Exp(-3)) / 3),
        ["reversed"] = (Cos, 1, 0, -Sin(1)),
        ["empty"] = (Exp, 2, 2, 0),
        ["zero"] = (_ => 0, 0, 1, 0),
        ["a power at the lower end"] = (t => 1 + Pow(t, 1.5), 0, 4, 4 + 12.8),
        ["a root at the upper end"] = (t => Sqrt(1 - t), 0, 1, 2.0 / 3),
    };

    private static readonly Dictionary<string, (Func<double, double> Body, double From, double To)> Rough = new()
    {
        ["a pole at an end"] = (t => 1 / t, 0, 1),
        ["poles that cancel"] = (t => 1 / t - 1 / (1 - t), 0, 1),
        ["a singular end"] = (t => 1 / Sqrt(t), 0, 1),
        ["a pole in the middle"] = (t => 1 / t, -1, 1),
        ["a kink"] = (t => Abs(t - 0.3), 0, 1),
        ["a jump beside an end"] = (t => t > 1 - 1e-6 ? 2 : 1, 0, 1),
        ["no value on a stretch"] = (t => Sqrt(t - 0.01), 0, 1),
        ["an endless range"] = (t => Exp(-t), 0, double.PositiveInfinity),
        ["no end"] = (Exp, 0, double.NaN),
    };

    public static TheoryData<string> GentleNames => [.. Gentle.Keys];
    public static TheoryData<string> RoughNames => [.. Rough.Keys];

    [Theory]
    [MemberData(nameof(GentleNames))]
    public void AGentleIntegralIsAccurateInBothLayouts(string name)
    {
        var (body, from, to, expected) = Gentle[name];
        var integrands = new Integrands([_ => 1, body]);
        Assert.Equal(expected, SharedPanel.Integrate(integrands, from, to)[1], 1e-13 * Abs(expected));
        Assert.Equal(expected, SharedPanel.Integrate(integrands, new Vector<double>(from), new(to))[1][0], 1e-13 * Abs(expected));
    }

    [Theory]
    [MemberData(nameof(RoughNames))]
    public void OneRoughIntegralLeavesThePanelWithoutAnswers(string name)
    {
        var (body, from, to) = Rough[name];
        var parts = SharedPanel.Integrate(new Integrands([_ => 1, body, _ => 2]), from, to);
        Assert.All(parts[..3].ToArray(), part => Assert.Equal(double.NaN, part));
    }

    [Fact]
    public void AFeatureGivesAwayWhatNoNodeTouches()
    {
        static double Exponent(double t) => -1e12 * (t - 0.41) * (t - 0.41);
        static double Divisor(double t) => 1e-40 + (t - 0.41) * (t - 0.41);
        Assert.Equal(double.NaN, SharedPanel.Integrate(new Integrands([t => 1 + Exp(Exponent(t)), Exponent], exponents: 1), 0, 1)[0]);
        Assert.Equal(double.NaN, SharedPanel.Integrate(new Integrands([t => 1 + 1e-20 / Divisor(t), Divisor], bases: 1), 0, 1)[0]);
    }

    [Fact]
    public void ALaneThatFailsLeavesTheOthersTheirAnswers()
    {
        double[] ends = [.. Enumerable.Range(0, Vector<double>.Count).Select(lane => lane == 1 ? 5 : 0.1 + lane / 4.0)];
        var lanes = SharedPanel.Integrate(new Integrands([t => Sqrt(4 - t)]), Vector<double>.Zero, new(ends))[0];
        Assert.All(ends, (end, lane) => Assert.Equal((8 - Pow(4 - end, 1.5)) * 2 / 3, lanes[lane], 1e-13));
    }

    private readonly struct Integrands(Func<double, double>[] outputs, int exponents = 0, int bases = 0) : IIntegrands
    {
        public (int Integrands, int Exponents, int Bases) Counts => (outputs.Length - exponents - bases, exponents, bases);

        public void Values(Vector<double> x, Span<Vector<double>> values)
        {
            for (var k = 0; k < outputs.Length; k++)
            {
                for (var lane = 0; lane < Vector<double>.Count; lane++)
                    values[k] = values[k].WithElement(lane, outputs[k](x[lane]));
            }
        }
    }
}
