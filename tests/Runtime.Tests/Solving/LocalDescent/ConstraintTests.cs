using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Constraints, with optima known in closed form or from the Hock-Schittkowski collection.</summary>
public class ConstraintTests
{
    [Fact]
    public void ACornerOfALinearProgram() =>
        Max(x => (3 * x[0]) + (5 * x[1]), Closed(0, 4), NonNegative)
            .Where(x => 6 - x[1])
            .Where(x => 18 - (3 * x[0]) - (2 * x[1]))
            .HasOptimum(36, 2, 6);

    [Fact]
    public void ACurvedEquality() =>
        Min(x => x[0] + x[1], Real, Real).Where(x => Sq(x[0]) + Sq(x[1]) - 2, Signs.Zero).HasOptimum(-2, -1, -1);

    [Fact]
    public void DuplicateEqualities() =>
        Min(x => Sq(x[0]) + Sq(x[1]), Real, Real)
            .Where(x => x[0] + x[1] - 2, Signs.Zero)
            .Where(x => Pow(x[0] + x[1], 3) - 8, Signs.Zero)
            .HasOptimum(2, 1, 1);

    [Fact]
    public void TwoInequalitiesThatLeaveALine()
    {
        var problem = Min(x => Sq(x[0]) + Sq(x[1]), Real, Real).Where(x => x[0] + x[1] - 2).Where(x => 2 - x[0] - x[1]);
        Assert.All(Solver.Solve(problem, new()).Point, value => Assert.Equal(1, value, 1e-14));
    }

    [Fact]
    public void MoreActiveConstraintsThanDecisions() =>
        Max(x => x[0] + x[1], Closed(0, 1), Closed(0, 1)).Where(x => 2 - x[0] - x[1]).Where(x => 1 - (x[0] * x[1])).HasOptimum(2, 1, 1);

    [Fact]
    public void HockSchittkowski71() =>
        Min(x => (x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2], [.. Enumerable.Repeat(Closed(1, 5), 4)])
            .Where(x => (x[0] * x[1] * x[2] * x[3]) - 25)
            .Where(x => Sum(4, i => Sq(x[i])) - 40, Signs.Zero)
            .HasOptimum(17.0140172891563, 1, 4.7429996, 3.8211500, 1.3794083);

    [Fact]
    public void ASmallDiscFarAway() =>
        Min(x => x[0], Real, Real).Where(x => 1e-4 - Sq(x[0] - 700) - Sq(x[1] + 40)).HasOptimum(699.99, 699.99, -40);

    [Fact]
    public void ThirtyItemsShareABudget() =>
        Min(x => Sum(30, i => Sq(i + 1) / x[i]), [.. Enumerable.Repeat(Positive, 30)])
            .Where(x => 930 - Sum(30, i => x[i]))
            .HasOptimum(232.5, 2, 4, 6);

    [Fact]
    public void ABudgetOverVeryDifferentSizes() =>
        Min(x => (1e-5 / x[0]) + (1e6 / x[1]), Positive, Positive).Where(x => 2 - (1e5 * x[0]) - (x[1] / 1e6)).HasOptimum(2, 1e-5, 1e6);

    [Fact]
    public void AFeasibleSetInTwoPieces() =>
        Min(x => Sq(x[0] - 4.9), Closed(0, 10)).Where(x => (x[0] - 1) * (x[0] - 8)).HasOptimum(9.61, 8);

    [Fact]
    public void ConstraintsWithoutDecisions()
    {
        Min(x => Sq(x[0] - 1), Real).Where(_ => 0).Where(_ => 0, Signs.Zero).HasOptimum(0, 1);
        Min(x => Sq(x[0] - 1), Real).Where(_ => -1e-30).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => Sq(x[0] - 1), Real).Where(_ => 0, Signs.Positive).HasNoOptimum(SolveStatus.Infeasible);
    }

    [Fact]
    public void Contradictions()
    {
        Min(x => x[0], Real).Where(x => x[0] - 2).Where(x => 1 - x[0]).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => x[0], Real).Where(x => x[0] - 1, Signs.Positive).Where(x => 1 - x[0]).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => x[0], Real, Real).Where(x => Sq(x[0]) + Sq(x[1]) + 1, Signs.Zero).HasNoOptimum(SolveStatus.Infeasible);
        Min(x => 1 / x[0], Positive).Where(x => -x[0]).HasNoOptimum(SolveStatus.Infeasible);
    }

    [Fact]
    public void StrictConstraints()
    {
        Min(x => x[0], Real).Where(x => x[0] - 2, Signs.Positive).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => Sq(x[0] - 2), Real).Where(x => x[0] - 2, Signs.Positive).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => Sq(x[0] - 3), Real).Where(x => x[0] - 2, Signs.Positive).HasOptimum(0, 3);
        Min(x => Sq(x[1] - 3), Real, Real).Where(x => 1e-3 - Sq(x[0] - 77), Signs.Positive).HasOptimum(0);
    }

    [Fact]
    public void UnboundedAlongAConstraint() =>
        Max(x => x[1], Positive, Positive).Where(x => x[0] - (2 * x[1])).HasNoOptimum(SolveStatus.Unbounded);

    [Fact]
    public void APoleOnAConstraintIsNoOptimum()
    {
        Min(x => -1 / (x[0] - x[1]), Closed(0, 3), Closed(1, 2)).Where(x => x[0] - x[1]).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => Ln(x[0] - 1), Real).Where(x => x[0] - 1, Signs.Positive).HasNoOptimum(SolveStatus.Unbounded);
    }

    [Fact]
    public void BackorderingEverythingForEverIsNotAttained() =>
        Min(x => (1000 + (2 * Sq(x[0] - x[1])) + (5 * x[1])) / x[0], Positive, NonNegative)
            .Where(x => x[0] - x[1])
            .HasNoOptimum(SolveStatus.NotAttained);

    [Fact]
    public void AConstraintMeetsTheEdgeOfWhereTheModelIsDefined()
    {
        Min(x => x[0] + Pow(x[0] - 5, 1.5) + (3 / x[1]), Real, Positive).Where(x => 3 - x[1]).HasOptimum(6, 5, 3);
        Min(x => x.Above(0) ? 7 + Sqrt(x[0] - 2) : 9 - x[0], Positive).Switch(x => x[0] - 2).HasOptimum(7, 2);
    }

    [Fact]
    public void AConstraintJustInsideABoundHolds() =>
        Min(x => (1e15 * x[0]) + 1, NonNegative).Where(x => (Exp(1e-3 * x[0]) * x[0]) - 3e-15).HasOptimum(4, 3e-15);

    [Theory]
    [InlineData(1e11)]
    [InlineData(1e13)]
    [InlineData(1e15)]
    public void ALongStepToZeroDoesNotPassAConstraint(double start)
    {
        var problem = Min(x => x[0] + x[1] + (1 / x[1]), NonNegative, Positive).Where(x => 0.4 - (1 / (2 + x[0])));
        var report = Solver.Solve(problem, new SolveOptions { Start = [start, 1] });
        Assert.Equal(0.5, report.Point[0], 1e-9);
        Assert.Equal(2.5, report.Objective, 1e-9);
    }

    [Fact]
    public void AViolationBesideASingularityIsNotRounding()
    {
        var problem = Min(x => Ln(1 - x[0]), Closed(0, 2)).Where(x => Ln(1 - x[0]) + 5);
        var report = Solver.Solve(problem, new SolveOptions { Start = [1 - 1e-14] });
        Assert.Equal(SolveStatus.Optimal, report.Status);
        Assert.Equal(-5, report.Objective, 1e-9);
    }
}
