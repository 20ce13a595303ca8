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
}
