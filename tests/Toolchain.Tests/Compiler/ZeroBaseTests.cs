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

    [Theory]
    [InlineData(1.73, 18.6, 0.141, 1.61, 0.574, 1.16)]
    [InlineData(4.91, 219, 2.95, 0.116, 0.592, 1.08)]
    [InlineData(0.581, 3.78, 1.6, 0.17, 0.259, 8.83)]
    [InlineData(0.142, 0.205, 0.0314, 1.08, 0.219, 2.67)]
    public void ADescentLeavesTheEdgeAtWhichAPenaltyStarts(double a, double c, double h, double k, double m, double u)
    {
        var model = Case.Of(
            FormattableString.Invariant($"decide x in (0, inf); minimize f = {k}/x + {h}*x + {a}*abs(x - {m}) + {c}*max({u} - x, 0)^1.5")
        );
        var least = Enumerable
            .Range(1, 100_000)
            .Select(i => u * i / 100_000)
            .Min(x => k / x + h * x + a * Math.Abs(x - m) + c * Math.Pow(Math.Max(u - x, 0), 1.5));
        Assert.Equal(least, model.Solve().Objective, 1e-6);
    }
}
