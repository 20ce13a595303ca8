using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Smooth problems within ranges, with optima known in closed form.</summary>
public class ContinuousTests
{
    [Fact]
    public void NoDecisions()
    {
        Min(_ => 3).HasOptimum(3);
        Min(_ => 3).Where(_ => -1).HasNoOptimum(SolveStatus.Infeasible);
        Min(_ => double.NaN).HasNoOptimum(SolveStatus.Infeasible);
    }

    [Fact]
    public void EqualAndCrossedEnds()
    {
        Min(x => Sq(x[0]) + Sq(x[1] - x[0]), Closed(2, 2), Real).HasOptimum(4, 2, 2);
        Min(x => x[0], Open(2, 2)).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => x[0], Closed(3, 2)).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => x[0], Closed(double.NaN, 2)).HasNoOptimum(SolveStatus.Infeasible);
    }

    [Fact]
    public void ClosedEndsAreHitExactly() =>
        Assert.Equal([0.1, 0.7], Min(x => x[0] - x[1], Closed(0.1, 0.3), Closed(-Inf, 0.7)).HasOptimum(-0.6));

    [Fact]
    public void OptimaOfAnySize()
    {
        foreach (double size in new[] { 1e-9, 1e-5, 1, 1e7, 1e12 })
        {
            Min(x => (size / x[0]) + (x[0] / size), Positive).HasOptimum(2, size);
            Min(x => (size / x[0]) + (x[0] / size), NonNegative).HasOptimum(2, size);
            Min(x => (size / x[0]) + (x[0] / size), Closed(0, 1e13)).HasOptimum(2, size);
            Min(x => 1 + Sq((x[0] / size) + 1), Real).HasOptimum(1, -size);
        }
    }

    [Fact]
    public void CoupledDecisionsOfVeryDifferentSize() =>
        Min(x => (1e-6 / x[0]) + (1e9 / x[1]) + (x[0] * x[1] / 1e3), Positive, Positive).HasOptimum(3, 1e-6, 1e9);

    [Fact]
    public void AHugeOffset()
    {
        Min(x => 1e15 + (4 / x[0]) + x[0] + Sq(x[1] - x[0]), Positive, Real).HasOptimum(1e15 + 4, 2, 2);
        Min(x => 1e15 + Sq(x[0] - 1) + (1e12 / x[1]) + (x[1] / 1e6), Positive, Positive).HasOptimum(1e15 + 2000, 1, 1e9);
    }

    [Fact]
    public void AValueWithQuadratureError() =>
        Min(x => 1e4 + (4 / x[0]) + x[0] + (1e-6 * Math.Sin(1e9 * x[0].Value)), Positive).HasOptimum(1e4 + 4, 2);

    [Fact]
    public void ANewsvendorWithAlmostCertainDemand() =>
        Min(x => x[0] + (0.5 * (5000 - x[0] + Sqrt(Sq(5000 - x[0]) + 1e-4)) * 5), NonNegative).HasOptimum(5000.02, 5000.0075);

    [Fact]
    public void ACurvedValley() => Min(x => (100 * Sq(x[1] - Sq(x[0]))) + Sq(1 - x[0]), Real, Real).HasOptimum(0, 1, 1);

    [Fact]
    public void ThirtyDecisions() =>
        Min(x => Sum(30, i => (Math.Pow(2, i) / x[i]) + (x[i] / Math.Pow(2, i))), [.. Enumerable.Repeat(Positive, 30)])
            .HasOptimum(60, 1, 2, 4);

    [Fact]
    public void LevelDirections()
    {
        Min(x => 1 + Sq(x[0] + x[1] - 1), Real, Real).HasOptimum(1);
        Min(x => (4 / x[0]) + x[0], Positive, Positive).HasOptimum(4, 2);
        Min(x => (4 / (x[0] * x[1])) + (x[0] * x[1]), Positive, Positive).HasOptimum(4);
        Min(_ => 7, Open(0, 1)).HasOptimum(7);
    }

    [Fact]
    public void AMinimumWithNoCurvature()
    {
        Min(x => Pow(x[0] - 3, 4), Real).HasOptimum(0, 3);
        Min(x => 1 + Pow(x[0], 4), Real).HasOptimum(1, 0);
    }

    [Fact]
    public void SaddlesAndInflectionsAreLeft()
    {
        Min(x => Sq(x[0]) - Sq(x[1]) + Pow(x[1], 4), Real, NonNegative).HasOptimum(-0.25, 0, Math.Sqrt(0.5));
        Min(x => Pow(x[0], 3), Closed(-1, 5)).HasOptimum(-1, -1);
        Min(x => -x[0] * x[1], Closed(0, 2), Closed(0, 3)).HasOptimum(-6, 2, 3);
    }

    [Fact]
    public void TheBestOfManyDips() =>
        Min(x => Sum(2, i => Sq(x[i] - 1) - (10 * Cos(2 * Math.PI * (x[i] - 1)))), Closed(-5, 5), Closed(-5, 5)).HasOptimum(-20, 1, 1);

    [Fact]
    public void InfiniteSlopeAtAClosedEnd()
    {
        Min(x => Sqrt(x[0]) + Sq(x[1] - 2) + 1, NonNegative, Real).HasOptimum(1, 0, 2);
        Min(x => x[0] - (0.002 * Sqrt(x[0])), NonNegative).HasOptimum(-1e-6, 1e-6);
        Min(x => Sqrt(1 - x[0]) + 1, Closed(0, 1)).HasOptimum(1, 1);
    }

    [Fact]
    public void AnOptimumNearWhereTheModelIsUndefined() =>
        Min(x => x[0] - (1e-7 * Ln(x[0] - 5)), Real).HasOptimum(5 + 1e-7 - (1e-7 * Math.Log(1e-7)), 5 + 1e-7);

    [Fact]
    public void AnOptimumOnTheEdgeOfWhereTheModelIsDefined()
    {
        Min(x => x[0] + Sqrt(x[0] - 5), Real).HasOptimum(5, 5);
        Min(x => x[0] + Pow(x[0] - 5, 1.5) + Sq(x[1] - 2), Positive, Real).HasOptimum(5, 5, 2);
        Min(x => Sq(x[0]) + Sq(x[1]) + Pow(x[0] + x[1] - 2, 1.5), Real, Real).HasOptimum(2, 1, 1);
    }

    [Fact]
    public void APeakBesideAFlatTail() => Max(x => (x[0] - 200) * 1e4 * Exp(-0.05 * x[0]), Positive).HasOptimum(2e5 * Math.Exp(-11), 220);
}
