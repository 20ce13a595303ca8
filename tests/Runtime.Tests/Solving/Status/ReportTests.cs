using ImperfectEpq.Runtime;
using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>The options of a solve, and what it reports.</summary>
public class ReportTests
{
    private const double Free = double.NaN;

    [Fact]
    public void HeldDecisionsStayAndTheRestAreOptimised()
    {
        var point = new double[3];
        Assert.Equal(SolveStatus.Optimal, Solver.Solve(Papers.Ouyang(), [0.05, Free, Free], point, out double cost));
        Assert.Equal(1714.53622195907, cost, 1e-9);
        Assert.Equal([0.05, 252.371944905, 3], point.Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [InlineData(0, Free)]
    [InlineData(0.06, Free)]
    [InlineData(Free, 2.5)]
    [InlineData(Free, Inf)]
    public void AValueHeldOutsideItsRangeIsInfeasible(double lambda, double m) =>
        Assert.Equal(SolveStatus.Infeasible, Solver.Solve(Papers.Ouyang(), [lambda, Free, m], new double[3], out _));

    [Fact]
    public void SpansOfTheWrongLengthAreRefused()
    {
        Assert.Throws<ArgumentException>("point", () => Solver.Solve(Papers.Teng(), [], new double[3], out _));
        Assert.Throws<ArgumentException>("held", () => Solver.Solve(Papers.Teng(), [1], new double[2], out _));
    }

    [Fact]
    public void AGridLimitsOneDecision()
    {
        var grids = new Dictionary<int, IReadOnlyList<double>> { [0] = [.. Enumerable.Range(-5, 2100).Select(r => (double)r)] };
        int compared = 0;
        var report = Solver.Solve(Papers.Teng(), new() { Grids = grids, Observer = _ => compared++ });
        Assert.Equal((1090, 2001), (report.Point[0], compared));
        Assert.Equal(701298.711, report.Objective, 1e-3);
    }

    [Fact]
    public void ARelaxedConstraintIsIgnored() =>
        Assert.Equal([0], Solver.Solve(Min(x => x[0], NonNegative).Where(x => Ln(x[0])), new() { Relaxed = [0] }).Point);

    [Fact]
    public void AStartingPointLeadsIntoANarrowDip()
    {
        var problem = Min(x => Sq(x[0]) - (100 * Exp(-1e8 * Sq(x[0] - 7.123))), Real);
        Assert.Equal(7.123, Solver.Solve(problem, new() { Start = [7.12301] }).Point[0], 1e-6);
    }

    [Fact]
    public void TheObserverSeesEachRegimeAtTheFirstWholeValues()
    {
        var seen = new List<Candidate>();
        var report = Solver.Solve(Papers.Ouyang(), new() { Observer = seen.Add });
        double Cost(int regime, int m) => seen.First(candidate => candidate.Regime == regime && candidate.Point[2] == m).Objective;
        Assert.Equal([1581.3854, 1443.7973, 1423.0947, 1434.2618], Enumerable.Range(1, 4).Select(m => Math.Round(Cost(1, m), 4)));
        Assert.Equal(1683.857, Cost(0, 3), 2e-3);
        Assert.Equal((1, -1), (report.Regime, report.Sides.Single()));
    }

    [Fact]
    public void ShadowPricesAreTheRatesOfChangeOfTheOptimum()
    {
        var problem = Max(
                x => (3 * x[0]) + Ln(x[1]) - (7 * x[2]) + (x.Above(0) ? -2 * x[3] : -99),
                Closed(0, 4),
                Positive,
                Closed(1, 2),
                Real
            )
            .Where(x => 10 - (2 * x[1]))
            .Where(x => x[0] - 1)
            .Switch(x => x[3] - 5);
        ActiveLimit[] expected =
        [
            new(LimitKind.Constraint, 0, -0.1),
            new(LimitKind.RegimeEdge, 0, -2),
            new(LimitKind.LowerBound, 2, -7),
            new(LimitKind.UpperBound, 0, 3),
        ];
        Assert.Equal(
            expected,
            Solver.Solve(problem, new()).Active.Select(limit => limit with { Multiplier = Math.Round(limit.Multiplier, 12) })
        );
    }

    [Fact]
    public void DependentConstraintsAreAllListed() =>
        Assert.Equal([0, 3], Solver.Solve(Papers.Tai(complete: false, beta: 0.8), new()).Active.Select(limit => limit.Index));

    [Fact]
    public void TheSecondOrderTestTellsAPeakFromARidge()
    {
        var peak = Solver.Solve(Max(x => -Sq(x[0] - 1) - (3 * Sq(x[1] - 1)), Real, Real), new()).SecondOrder!;
        Assert.True(peak.IsStrict);
        Assert.Equal([-6, -2], peak.Eigenvalues.Select(value => Math.Round(value, 9)));
        Assert.False(Solver.Solve(Max(x => -Sq(x[0] - x[1]), Real, Real), new()).SecondOrder!.IsStrict);
    }

    [Fact]
    public void ReasonsNameTheCause()
    {
        static string? Reason(Problem problem) =>
            Solver.Solve(problem, new() { DecisionNames = ["q"], ConstraintNames = ["spare", "budget"] }).Reason;
        Assert.Equal("the objective improves without limit as q rises towards infinity", Reason(Max(x => x[0], Positive)));
        Assert.Equal("the objective keeps improving as q falls towards 0.5, which it cannot reach", Reason(Min(x => x[0], Open(0.5, 1))));
        Assert.Contains("meets budget", Reason(Min(x => x[0], Positive).Where(x => x[0] + 1).Where(x => -1 - x[0])));
        Assert.Null(Reason(Min(x => x[0], NonNegative)));
    }

    [Fact]
    public void SolvingAllocatesNothing()
    {
        var problem = new LotSize();
        var point = new double[2];
        Solver.Solve(problem, [], point, out _);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Solver.Solve(problem, [], point, out double cost);
        Assert.Equal((before, 29), (GC.GetAllocatedBytesForCurrentThread(), Math.Round(cost, 9)));
    }

    [Fact]
    public void ThreadsGetTheSameResult()
    {
        var problem = Papers.Ouyang();
        Assert.Single(Enumerable.Range(0, 8).AsParallel().Select(_ => Solver.Solve(problem, new()).Point[1]).Distinct());
    }

    // 100/q + q + (m - 2)^2 with q <= 4 and a whole m.
    private sealed class LotSize : IProblem
    {
        public ProblemShape Shape { get; } =
            new(
                false,
                [DecisionTraits.LowerOpen, DecisionTraits.Whole],
                [Signs.Zero | Signs.Positive],
                [
                    [],
                ]
            );

        public void Bounds(Span<double> lower, Span<double> upper) => (lower[0], lower[1], upper[0], upper[1]) = (0, 1, Inf, Inf);

        public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
            (rows[0], rows[1]) = (Cost(point), 4 - point[0]);

        public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
        {
            double q = point[0];
            ReadOnlySpan<double> entries =
            [
                Cost(point),
                1 - (100 / q / q),
                2 * (point[1] - 2),
                200 / q / q / q,
                0,
                2,
                4 - q,
                -1,
                0,
                0,
                0,
                0,
            ];
            entries.CopyTo(rows);
        }

        private static double Cost(ReadOnlySpan<double> point) => (100 / point[0]) + point[0] + ((point[1] - 2) * (point[1] - 2));
    }
}
