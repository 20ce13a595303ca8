using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>A price that runs up to where demand is zero. Were demand -1e-15 there, tiny lots would earn without limit.</summary>
public sealed class RangeEndTests
{
    [Fact]
    public void DemandWithNumbersIsZeroAtTheEnd() =>
        Assert.Equal(
            SolveStatus.NotAttained,
            Case.Of("decide p in [10, 30]; decide Q in (0, inf); d = 20*(1 - p/30); maximize f = (p - 18)*d - 100*d/Q - 2*Q")
                .Solve()
                .Report.Status
        );

    [Fact]
    public void DemandWithParametersIsZeroAtTheEnd()
    {
        var model = Case.Of(
            """
            param a = 20, b = 0.7, K = 100, c = 18; assume a, b, K, c > 0, a > b*c
            decide p in [c, a/b]; decide Q in (0, inf); d = a - b*p
            maximize f = (p - c)*d - K*d/Q - 2*Q
            """
        );
        for (var b = 0.3; b < 1; b += 0.03)
        {
            // With the best lot, the profit is (p - c)*d - sqrt(8*K*d). It is 0 at d = 0, where no lot attains it.
            var best = Enumerable
                .Range(1, 5000)
                .Select(i => i / 5000.0 * (20 - 18 * b))
                .Max(d => ((20 - d) / b - 18) * d - Math.Sqrt(800 * d));
            var report = model.With("b", b).Solve().Report;
            Assert.Equal(best > 0 ? SolveStatus.Optimal : SolveStatus.NotAttained, report.Status);
            Assert.Equal(best > 0 ? best : double.NaN, report.Objective, 1e-4);
        }
    }

    [Theory]
    [InlineData("decide p in [0, a/b]")]
    [InlineData("decide p in [0, inf); require sold: d >= 0")]
    [InlineData("decide p in [0, inf); require sold: d > 0")]
    [InlineData("decide p in [0, inf); require sold: p <= a/b")]
    public void DemandInSeveralTermsIsZeroAtItsLimit(string price)
    {
        var model = Case.Of(
            $"""
            param a = 500, b = 9, K = 60, F = 20, c = 50; assume a, b, K, F, c > 0
            {price}; decide Q in (0, inf); d = a - b*p
            maximize f = (p - c)*d - K*d/Q - F*d/Q - 1.5*Q
            """
        );
        for (var b = 7.99; b < 9.9; b += 0.23)
        {
            // With the best lot, the profit is (p - c)*d - sqrt(480*d). A local optimum at a loss is beaten as d and Q fall to 0.
            var best = Enumerable.Range(1, 50000).Select(i => i / 500.0).Max(d => ((500 - d) / b - 50) * d - Math.Sqrt(480 * d));
            var report = model.With("b", b).Solve().Report;
            Assert.Equal(best > 0 ? SolveStatus.Optimal : SolveStatus.NotAttained, report.Status);
            Assert.Equal(best > 0 ? best : double.NaN, report.Objective, 1e-4);
        }
    }

    [Fact]
    public void ManyShipmentsOfNoDemandEarnNothing()
    {
        // At the top price the cost is 8*Q/n + 60*sqrt(Q), and no term of it is ever negative.
        var model = Case.Of(
            """
            param a = 5000, b = 90, K = 80, F = 50; assume a, b, K, F > 0
            decide p in [0, a/b]; decide Q in (0, inf); decide n integer in [1, inf); d = a - b*p
            minimize f = n*F*d/Q + K*d/Q + 8*Q/n + 60*sqrt(Q)
            """
        );
        for (var b = 87; b < 94; b++)
            Assert.Equal(SolveStatus.NotAttained, model.With("b", b).Solve().Report.Status);
    }
}
