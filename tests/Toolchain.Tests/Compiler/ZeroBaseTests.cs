using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>Fractional powers whose base reaches zero, where their curvature is infinite.</summary>
public sealed class ZeroBaseTests
{
    [Fact]
    public void ADescentLeavesTheEndAtWhichASquareRootIsZero()
    {
        // With y = 0, Cauchy and Schwarz give the maximum sqrt(U*(A^2 + B^2)).
        var model = Case.Of(
            """
            param A = 1.02, B = 0.233, U = 0.233; assume A, B, U > 0
            decide x in [0, U]; decide y in [0, 0.722]
            maximize f = A*sqrt(x + y) + B*sqrt(U - x) - 1.28*y
            """
        );
        foreach (var b in new[] { 0.001, 0.01, 0.1, 0.233, 0.3 })
        {
            var found = model.With("B", b).Solve();
            Assert.True(found.Report.IsGlobal);
            Assert.Equal(Math.Sqrt(0.233 * (1.02 * 1.02 + b * b)), found.Objective, 1e-12);
        }
    }

    [Theory]
    [InlineData("3*max(Q - 5, 0)^1.5")]
    [InlineData("3*max(0, 1 - Q)^n")]
    [InlineData("sqrt(3*max(Q - 5, 0)/Q)")]
    [InlineData("(if Q < 5 then 0 else Q)^0.7")]
    public void APenaltyIsLevelWhereItIsNotCharged(string penalty)
    {
        var found = Case.Of($"param n = 1.2; decide Q in (0, inf); minimize c = 9/Q + Q + {penalty}").Solve();
        Assert.Equal(SolveStatus.Optimal, found.Status);
        Assert.Equal(3, found.Decisions[0], 1e-9);
    }
}
