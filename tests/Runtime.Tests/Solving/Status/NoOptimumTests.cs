using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Problems within ranges that are unbounded, or whose limit is not attained.</summary>
public class NoOptimumTests
{
    [Fact]
    public void Unbounded()
    {
        Max(x => x[0], Positive).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => 1e6 + Ln(x[0]), Positive).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => Ln(x[0]), Positive).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => Exp(x[0]), Real).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => 1 / (1 - x[0]), Open(0, 1)).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => Sq(x[0]) - Sq(x[1]), Real, Real).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => Sq(x[0] - x[1]) - x[0], Real, Real).HasNoOptimum(SolveStatus.Unbounded);
    }

    [Fact]
    public void APoleIsNoOptimum()
    {
        Min(x => 1 / (x[0] - 1.1), Closed(0, 3)).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => 1 / x[0], Closed(0, 3)).HasNoOptimum(SolveStatus.Unbounded);
        Min(x => Ln(x[0] - 1.1) + Sq(x[1]), Closed(0, 3), Real).HasNoOptimum(SolveStatus.Unbounded);
        Max(x => 1 / Sq(x[0] - 1.1), Real).HasNoOptimum(SolveStatus.Unbounded);
    }

    [Fact]
    public void NotAttained()
    {
        Min(x => x[0], Open(0, 1)).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => x[0], Open(0, 1)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => Sq(x[0] - 1), Open(1, 2)).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 1e9 + (1 / x[0]), Positive).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 1e12 / x[0], Positive).HasNoOptimum(SolveStatus.NotAttained);
        Max(x => x[0] / (1 + x[0]), Positive).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => (1 / (x[0] * x[1])) + x[0], Positive, Positive).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => x[0] + (0 / x[0]), Closed(0, 1)).HasNoOptimum(SolveStatus.NotAttained);
    }

    [Fact]
    public void AnUnderflowIsNoOptimum()
    {
        Min(x => Exp(-x[0]), NonNegative).HasNoOptimum(SolveStatus.NotAttained);
        Min(x => 5 + Exp(-Sq(x[0])) + Sq(x[1] - 1), Real, Real).HasNoOptimum(SolveStatus.NotAttained);
    }
}
