using ImperfectEpq.Models;
using MathNet.Numerics.Distributions;

namespace ImperfectEpq.Tests;

/// <summary>The expected profit of the stochastic models and variants is the long-run profit of simulated cycles.</summary>
public sealed class SimulationTests
{
    private const double R = 100,
        T1 = 0.1;

    private static readonly Simulation Teng = new(R, T1);
    private static readonly Simulation Hsu = Teng with { DemandAfter = _ => 40_000, Decay = _ => 0.4 };

    [Fact]
    public void TengWithFastScreening() => Agrees(Teng, new Teng2013().Value(R, T1));

    [Fact]
    public void TengWithSlowScreening() => Agrees(Teng with { Screening = 60_000 }, new Teng2013(new() { x = 60_000 }).Value(R, T1));

    [Fact]
    public void HsuWithFastScreening() => Agrees(Hsu, new Hsu2009(new() { theta = 0.4 }).Value(R, T1));

    [Fact]
    public void HsuWithSlowScreening() =>
        Agrees(Hsu with { Screening = 60_000 }, new Hsu2012Exact(new() { theta = 0.4, x = 60_000 }).Value(R, T1));

    [Fact]
    public void HsuWithoutDeterioration() => Agrees(Hsu with { Decay = _ => 0 }, new Hsu2012().Value(R, T1));

    [Fact]
    public void TriangularDefects() =>
        Agrees(Teng with { Share = random => Triangular.Sample(random, 0, 1, 0.25) }, Variant(nameof(TriangularDefects)));

    [Fact]
    public void BetaDefects() => Agrees(Teng with { Share = random => Beta.Sample(random, 2, 5) }, Variant(nameof(BetaDefects)));

    [Fact]
    public void ExponentialInvestment() =>
        Agrees(Teng with { Largest = 0.1 * Math.Exp(-0.01 * R) }, Variant(nameof(ExponentialInvestment)));

    [Fact]
    public void DecliningDemand() =>
        Agrees(Hsu with { DemandAfter = t => 40_000 * Math.Exp(-0.5 * (t - T1)) }, Variant(nameof(DecliningDemand), "--set", "theta=0.4"));

    [Fact]
    public void WeibullDecay() =>
        Agrees(Hsu with { Decay = t => t <= T1 ? 0.8 * t : 0.4 }, Variant(nameof(WeibullDecay), "--set", "theta=0.4"));

    // Variants are private, so they have no class and the tool evaluates them.
    private static double Variant(string name, params string[] options) =>
        Epq.Run(["eval", name, "--at", "r=100", "--at", "t1=0.1", "--format", "json", .. options])
            .Exits(0)
            .Json.GetProperty("value")
            .GetDouble();

    // The standard error is about 400, or 0.06 % of the profit; the models differ from one another by thousands.
    private static void Agrees(Simulation simulation, double expected)
    {
        var (rate, error) = simulation.Run(4000);
        Assert.InRange(error, 1, 500);
        Assert.Equal(expected, rate, 3.5 * error);
    }
}
