using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>What lies beyond the cuts and at singular edges. Every limit and optimum here is known in closed form.</summary>
public class AsymptoticStatusTests
{
    private static readonly Decide FromThree = Closed(3, Inf);

    [Theory]
    [InlineData(1e13)]
    [InlineData(1e20)]
    [InlineData(1e90)]
    public void ASaturationOnAnyScaleHasALimit(double scale)
    {
        Max(x => 5 * x[0] / (x[0] + scale), NonNegative).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => 1 / (x[0] + (1 / scale)), Positive).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => (5 * x[0] / (x[0] + scale)) - Sq(x[1] - 2), NonNegative, Real).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.05)]
    [InlineData(0.001)]
    public void ASlowPowerHasALimitOnlyIfItDecays(double b)
    {
        Max(x => 100 - (50 * Pow(x[0], -b)), FromThree).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 100 + Pow(x[0], b), Positive).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => 1e6 + Pow(x[0], b), FromThree).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => (50 * Pow(x[0], -b)) + (4 / x[1]) + x[1], FromThree, Positive).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void SlopesThatUnderflowMakeNoOptimum(double ratio)
    {
        var problem = Min(x => Sq(Ln(x[0] / x[1]) - ratio) + (1 / (1 + x[1])), Positive, Positive);
        Assert.Contains(Runtime.Solver.Solve(problem, [], new double[2]).Status, new[] { SolveStatus.NotAttained, SolveStatus.Failed });
    }

    [Fact]
    public void LogarithmsAreToldApart()
    {
        Max(x => Ln(Ln(x[0])), FromThree).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => Sqrt(Ln(x[0])), FromThree).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => 1e15 + Ln(x[0]), FromThree).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => 1 / Ln(x[0]), FromThree).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => Ln(x[0]) / (1000 + Ln(x[0])), FromThree).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void AnIndeterminateFormThatGrowsTooSlowlyToJudgeFails() =>
        Max(x => Ln(Ln(x[0])) * (x[0] / (1 + x[0])), FromThree).HasNoOptimum(SolveStatus.Failed);

    [Fact]
    public void ASlowLimitBeatsAnOptimumThatIsBetterAtTheCut() =>
        Min(x => (10 * Pow(x[0], -0.01)) - (4 * Exp(-Sq(x[0] - 5))), FromThree).HasNoOptimum(SolveStatus.NotAttained);

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e-20)]
    [InlineData(1e16)]
    [InlineData(1e60)]
    public void AnOptimumBeyondTheCutsIsFound(double size)
    {
        Min(x => (size / x[0]) + (x[0] / size), Positive).HasOptimum(2, size);
        Min(x => (size / x[0]) + (x[0] / size), NonNegative).HasOptimum(2, size);
        Min(x => (-size / x[0]) - (x[0] / size), Open(-Inf, 0)).HasOptimum(2, -size);
        Min(x => (size / x[0]) + (x[0] / size) + Sq(Ln(x[1] / x[0])), Positive, Positive).HasOptimum(2, size, size);
        Min(x => (size / x[0]) + (x[0] / size) + (size / x[1]) + (x[1] / size), Positive, Positive).HasOptimum(4, size, size);
    }

    [Fact]
    public void ATurnFarOutIsFound()
    {
        Max(x => x[0] * Exp(-x[0] / 1e20), Positive).HasOptimum(1e20 / Math.E, 1e20);
        Max(x => x[0] - Exp(x[0] / 1e20), Positive).HasOptimum(1e20 * (Math.Log(1e20) - 1), 1e20 * Math.Log(1e20));
        Max(x => x[0], Positive).Where(x => 1e20 - x[0]).HasOptimum(1e20, 1e20);
        Min(x => 5 + (1 / x[0]) + (1e-40 * x[0]), Positive).HasOptimum(5, 1e20);
    }

    [Fact]
    public void AnOverflowIsNoTurn()
    {
        Max(x => x[0] / Sqrt(1 + Sq(x[0])), Positive).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => Pow(x[0], 1.5) / Sqrt(1 + Sq(x[0])), Positive).HasNoOptimum(SolveStatus.Unbounded);
    }

    [Theory]
    [InlineData(0.00167)]
    [InlineData(3.64)]
    [InlineData(3.79e9)]
    public void ALogisticCurveLevelsOutJustBeforeItOverflows(double scale) =>
        Max(x => 5530 * Exp((x[0] / scale) - 7) / (1 + Exp((x[0] / scale) - 7)), NonNegative).HasNoOptimum(SolveStatus.NotAttained);

    [Fact]
    public void AnOptimumBeyondTheDoublesIsNotCalledUnbounded()
    {
        Max(x => Pow(x[0], 0.999) - (0.4 * x[0]), Positive).HasNoOptimum(SolveStatus.Failed);
        Max(x => (800 * x[0]) - (x[0] * Ln(x[0])), Positive).HasNoOptimum(SolveStatus.Failed);
        Max(x => Exp(100 * x[0]), Closed(0, 10)).HasNoOptimum(SolveStatus.Failed);
        Max(x => (x[0] * Ln(x[0])) - x[0], FromThree).HasNoOptimum(SolveStatus.Unbounded);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(2.7)]
    public void CancellationAtAnEndIsNoPole(double a)
    {
        Min(x => (Exp(a + x[0]) - Math.Exp(a / 2) * Math.Exp(a / 2)) / x[0], Open(0, 5)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => (Exp(a * x[0]) - 1 - (a * x[0])) / Sq(x[0]), Open(0, 5)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => Sq(x[0] + a) - Sq(x[0]) - (2 * a * x[0]) + (1 / x[0]), Positive).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void APoleOutsideTheFeasibleSetIsNoPole()
    {
        // A lot x - y with a fixed cost, of which the stock y is kept.
        Min(x => (4 / (Sq(Sqrt(x[0])) - x[1])) + x[0] - x[1] + Sq(x[1] - 3), Positive, NonNegative)
            .Where(x => x[0] - x[1])
            .HasOptimum(4, 5, 3);
    }

    [Fact]
    public void ACountThatBendsAtItsLimitIsNotCalledUnbounded()
    {
        Max(x => x[0] - (1e-9 * Sq(x[0])), Discrete(1)).HasNoOptimum(SolveStatus.Failed);
        Max(x => Ln(x[0]), Discrete(1)).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => 100 - (50 * Pow(x[0], -0.05)), Discrete(1)).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void AWholeOptimumBeyondExactNumbersFails() =>
        Min(x => (1e20 / x[0]) + (x[0] / 1e20), Whole(1)).HasNoOptimum(SolveStatus.Failed);
}
