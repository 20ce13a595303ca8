using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Whole decisions, with and without derivatives.</summary>
public class WholeNumberTests
{
    [Fact]
    public void AnOptimumFarOut()
    {
        Min(x => (1e12 / x[0]) + x[0], Whole(1)).HasOptimum(2e6, 1e6);
        Min(x => (1e12 / x[0]) + x[0], Discrete(1)).HasOptimum(2e6, 1e6);
    }

    [Fact]
    public void NoLowerEnd()
    {
        Min(x => Sq(x[0] + 1234.4), Whole(-Inf)).HasOptimum(0.16, -1234);
        Min(x => Sq(x[0] + 1234.4), Discrete(-Inf)).HasOptimum(0.16, -1234);
    }

    [Fact]
    public void OpenAndFractionalEnds()
    {
        Min(x => x[0] - x[1], new(2, 9, DecisionTraits.Whole | DecisionTraits.LowerOpen), Whole(0.5, 7.5)).HasOptimum(-4, 3, 7);
        Min(x => x[0], Whole(0.2, 0.8)).HasNoOptimum(SolveStatus.Infeasible);
    }

    [Fact]
    public void ADipPastARise()
    {
        Min(x => (0.01 * Sq(x[0] - 20)) - (3 * Exp(-Sq(x[0] - 2))) - Cos(Math.PI * x[0]), Whole(1)).HasOptimum(-1, 20);
        Min(x => x[0].Value == 17 ? -1 : x[0], Discrete(1)).HasOptimum(-1, 17);
    }

    [Theory]
    [InlineData(0.1, 0.1, 40)]
    [InlineData(0.3, 0.16, 10)]
    public void TheRegimeWithTheBestRelaxationCanLoseInRounding(double floor, double cost, double nearest)
    {
        // Below the switch the relaxation reaches 0, and whole values only 0.16.
        Min(x => x.Above(0) ? floor + Sq(x[0] - 40) : Sq(x[0] - 10.4), Whole(1)).Switch(x => x[0] - 25).HasOptimum(cost, nearest);
    }

    [Fact]
    public void APoleBetweenWholeValues() => Min(x => 1 / (x[0] - 40.5), Whole(1)).HasOptimum(-2, 40);

    [Fact]
    public void TendingToAnEnd()
    {
        Min(x => 1 + (1 / x[0]), Whole(1)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 1 + (1 / x[0]), Discrete(1)).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => x[0], Whole(1)).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => x[0], Discrete(1)).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => (100 / (x[0] * x[1])) + (x[0] * (1 + x[1])), Positive, Whole(1)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 1e4 + (100 / (x[0] * x[1])) + (x[0] * (1e-4 + x[1])), Positive, Whole(1)).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void ADecisionThatDoesNotMatter()
    {
        Min(x => Sq(x[0] - 1), Real, Whole(1)).HasOptimum(0, 1);
        Min(x => Sq(x[0] - 1), Real, Discrete(1)).HasOptimum(0, 1);
    }

    [Fact]
    public void FeasibleOnlyFarOut()
    {
        Min(x => x[0], Whole(1)).Where(x => x[0] - 5000.5).HasOptimum(5001, 5001);
        Min(x => x[0], Discrete(1)).Where(x => x[0] - 5000.5).HasOptimum(5001, 5001);
    }

    [Fact]
    public void AStrictLimitOnAWholeValue()
    {
        Max(x => x[0], Whole(1)).Where(x => 100 - x[0], Signs.Positive).HasOptimum(99, 99);
        Min(x => x.Above(0) ? x[0] : 1000, Whole(1)).Switch(x => x[0] - 100, strict: true).HasOptimum(101, 101);
        Max(x => x[0] + x[1], Whole(1), Whole(1)).Where(x => 100 - x[0] - x[1], Signs.Positive).HasOptimum(99);
    }

    [Fact]
    public void NoWholePoint() => Min(x => x[0], Whole(1)).Where(x => (2 * x[0]) - 41, Signs.Zero).HasNoOptimum(SolveStatus.Infeasible);

    [Fact]
    public void AnIntegerProgramWhoseRelaxationRoundsBadly() =>
        Max(x => (5 * x[0]) + (8 * x[1]), Whole(0), Whole(0))
            .Where(x => 6 - x[0] - x[1])
            .Where(x => 45 - (5 * x[0]) - (9 * x[1]))
            .HasOptimum(40, 0, 5);

    [Fact]
    public void AnEqualityAmongWholeValues() =>
        Min(x => x[0] + x[1], Whole(0), Whole(0)).Where(x => (7 * x[0]) + (11 * x[1]) - 1000, Signs.Zero).HasOptimum(92, 3, 89);

    [Fact]
    public void RoundingDoesNotExcludeAWholeValue() =>
        Assert.Equal([3], Solver.Solve(Max(x => x[0], Whole(0)).Where(x => 0.3 - (0.1 * x[0])), new()).Point);
}
