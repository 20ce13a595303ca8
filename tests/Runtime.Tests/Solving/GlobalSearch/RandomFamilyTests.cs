using static ImperfectEpq.Tests.Decide;
using static ImperfectEpq.Tests.Dual;
using static ImperfectEpq.Tests.Problem;

namespace ImperfectEpq.Tests;

/// <summary>Seeded families of problems over wide ranges, each against brute force or a closed form.</summary>
public class RandomFamilyTests
{
    private const int Cases = 64;

    [Fact]
    public void Teng() =>
        Check(random =>
        {
            double a = 80000 * Between(random, 0.05, 0.98),
                limit = Wide(random, 10, 1e7);
            double beta1 = Wide(random, 1e-5, 10),
                beta2 = Between(random, 0.001, 0.9);
            var problem = Papers.Teng(a, Wide(random, 1, 1e5), Wide(random, 0.01, 100), limit, beta1, beta2);
            double least = Math.Max(0, ((beta2 / (1 - (a / 80000))) - 1) / beta1 * (1 + 1e-12));
            return (problem, least > limit ? Inf : Least(r => Ridge(t => -problem.TrueValue(r, t)), least, limit));
        });

    [Fact]
    public void Ouyang() =>
        Check(random =>
        {
            double edge = Wide(random, 1e-4, 0.04);
            var problem = Papers.Ouyang(
                Wide(random, 1e-4, 1),
                Wide(random, 0.01, 3),
                Wide(random, 0.1, 300),
                Wide(random, 1, 1e4),
                Wide(random, 0.1, 10),
                edge
            );
            double Cost(double lambda) => LeastWhole(m => Ridge(q => problem.TrueValue(lambda, q, m)));
            double atEdge = Cost(Math.BitIncrement(edge));
            double best = Math.Min(Least(Cost, 1e-9, edge, 10), Least(Cost, Math.BitIncrement(edge), 0.05, 10));
            return (problem, atEdge <= best * (1 + 1e-13) ? double.NaN : best);
        });

    [Fact]
    public void Hsu() =>
        Check(
            random =>
            {
                double a = Between(random, 41000, 78000),
                    beta2 = Between(random, 0.01, 0.6);
                var problem = Papers.Hsu(a, Between(random, 10, 35), Between(random, 0, 25), beta2, Wide(random, 1e-3, 0.5));
                double least = Math.Max(0, ((beta2 / (1 - (a / 80000))) - 1) * 100);
                return (problem, Least(r => Least(t => -problem.TrueValue(r, t), 1e-3, 30, 10), least, 1e6, 16));
            },
            Cases / 8
        );

    [Fact]
    public void Tai() =>
        Check(
            random =>
            {
                var problem = Papers.Tai(
                    random.Next(2) == 0,
                    Between(random, 0.5, 1),
                    Wide(random, 10, 100),
                    Wide(random, 0.1, 1e3),
                    Wide(random, 1, 3000)
                );
                return (problem, Least(t => Least(share => problem.TrueValue(share * t, t), 1e-3, 1, 12), 1e-3, 30, 12));
            },
            Cases / 4
        );

    [Fact]
    public void QuantityDiscounts() =>
        Check(random =>
        {
            double demand = Wide(random, 1, 1e7),
                order = Wide(random, 1, 1e3),
                rate = Wide(random, 0.05, 0.5),
                first = Wide(random, 1, 1e5);
            double[] breaks = [0, first, first * Wide(random, 1.01, 30)],
                prices = [10, Between(random, 9, 10), Between(random, 8, 9)];
            Dual Cost(Dual q, int tier) => (demand * (prices[tier] + (order / q))) + (rate * prices[tier] * q / 2);
            var problem = Min(
                    x =>
                        Cost(
                            x[0],
                            x.Above(1) ? 2
                                : x.Above(0) ? 1
                                : 0
                        ),
                    Positive
                )
                .Switch(x => x[0] - breaks[1])
                .Switch(x => x[0] - breaks[2]);
            return (
                problem,
                Enumerable.Range(0, 3).Min(i => Cost(Math.Max(breaks[i], Math.Sqrt(2 * demand * order / rate / prices[i])), i).Value)
            );
        });

    [Fact]
    public void PricingWithLinearDemand() =>
        Check(random =>
        {
            double top = Wide(random, 1, 1e4),
                slope = Wide(random, 1e3, 1e6) / top,
                unit = top * Between(random, 0.05, 0.8);
            double order = top * Wide(random, 0.01, 3),
                holding = unit * Wide(random, 0.02, 0.5);
            var problem = Max(x => (slope * (top - x[0]) * (x[0] - unit - (holding * x[1] / 2))) - (order / x[1]), Positive, Positive)
                .Where(x => top - x[0]);
            return (problem, Least(price => Ridge(t => -problem.TrueValue(price, t)), unit, top));
        });

    [Fact]
    public void AnInvestmentThatPaysOnlyPastAThreshold() =>
        Check(random =>
        {
            double half = Wide(random, 1e-2, 1e5),
                gain = half * Wide(random, 0.5, 20);
            double order = half * Wide(random, 1e-3, 10),
                holding = Wide(random, 1e-3, 1e3);
            var problem = Min(
                x => x[0] + (gain / (1 + Pow(x[0] / half, 4))) + ((order + (0.1 * x[0])) / x[1]) + (holding * x[1]),
                NonNegative,
                Positive
            );
            return (problem, Least(r => Ridge(t => problem.TrueValue(r, t)), 0, 30 * half, 200));
        });

    [Fact]
    public void SeveralWells() =>
        Check(random =>
        {
            var wells = Enumerable
                .Range(0, 4)
                .Select(_ => (X: Between(random, 0, 10), Y: Between(random, 0, 10), Depth: Between(random, 1, 2)))
                .ToArray();
            var problem = Min(
                x => Sum(4, i => -wells[i].Depth / (1 + Sq(x[0] - wells[i].X) + Sq(x[1] - wells[i].Y))),
                Closed(0, 10),
                Closed(0, 10)
            );
            return (problem, wells.Min(well => problem.TrueValue(well.X, well.Y)));
        });

    [Fact]
    public void AConcaveCostOverAPolytope() =>
        Check(random =>
        {
            double[] prices = [.. Enumerable.Range(0, 4).Select(_ => Between(random, 1, 2))];
            double[] yields = [.. prices.Select(_ => Between(random, 1, 3))];
            var problem = Min(x => Sum(4, i => prices[i] * Sqrt(x[i])), [.. prices.Select(_ => NonNegative)])
                .Where(x => Sum(4, i => yields[i] * x[i]) - 100);
            return (problem, prices.Zip(yields, (price, yield) => price * Math.Sqrt(100 / yield)).Min());
        });

    [Fact]
    public void TwoDipsInACountTiedToALotSize() =>
        Check(random =>
        {
            double first = Wide(random, 1, 60),
                second = Wide(random, 1, 60),
                tilt = Between(random, -0.3, 0.3),
                size = Wide(random, 1e-3, 1e4);
            Dual Dips(Dual m) => 5 + Sq(Ln(m / first) * Ln(m / second)) + (tilt * Ln(m));
            var problem = Min(x => Dips(x[1]) + (size * x[1] / x[0]) + (x[0] / size / x[1]), Positive, Whole(1));
            return (problem, Enumerable.Range(1, 200).Min(m => Dips(m).Value + 2));
        });

    [Fact]
    public void WholeLotsUnderASharedBudget() =>
        Check(
            random =>
            {
                int count = random.Next(2, 7),
                    budget = random.Next(60, 400);
                var items = Enumerable
                    .Range(0, count)
                    .Select(_ => (Order: Wide(random, 10, 1e4), Holding: Wide(random, 0.1, 5), Price: random.Next(1, 10)))
                    .ToArray();
                Dual Cost(int i, Dual q) => (items[i].Order / q) + (items[i].Holding * q);
                var problem = Min(x => Sum(count, i => Cost(i, x[i])), [.. items.Select(_ => Whole(1))])
                    .Where(x => budget - Sum(count, i => items[i].Price * x[i]));

                // Dynamic programming over the money left.
                var best = new double[budget + 1];
                for (int i = 0; i < count; i++)
                {
                    best =
                    [
                        .. best.Select(
                            (_, left) =>
                                Enumerable
                                    .Range(1, left / items[i].Price)
                                    .Select(q => Cost(i, q).Value + best[left - (q * items[i].Price)])
                                    .Append(Inf)
                                    .Min()
                        ),
                    ];
                }

                return (problem, best[budget]);
            },
            Cases / 2
        );

    [Fact]
    public void JointReplenishment() =>
        Check(
            random =>
            {
                double major = Wide(random, 5, 100);
                var items = Enumerable.Range(0, 3).Select(_ => (Order: Wide(random, 1, 100), Holding: Wide(random, 10, 1e3))).ToArray();
                Dual Cost(Dual t, Func<int, Dual> k) =>
                    ((major + Sum(3, i => items[i].Order / k(i))) / t) + (t * Sum(3, i => items[i].Holding * k(i)));
                var multiples =
                    from a in Enumerable.Range(1, 20)
                    from b in Enumerable.Range(1, 20)
                    from c in Enumerable.Range(1, 20)
                    select new[] { a, b, c };
                return (
                    Min(x => Cost(x[3], i => x[i]), Whole(1), Whole(1), Whole(1), Positive),
                    multiples.Min(k => Ridge(t => Cost(t, i => k[i]).Value))
                );
            },
            Cases / 4
        );

    // Small whole coefficients give degenerate corners and costs of exactly zero, where rounding once looked like a pole.
    [Theory]
    [InlineData(2273)]
    [InlineData(2352)]
    [InlineData(2637)]
    [InlineData(4001)]
    public void AQuadraticOverAPolytopeHasAnOptimum(int seed)
    {
        var random = new Random(seed);
        int n = random.Next(2, 5);
        double[] sizes = [.. Enumerable.Range(0, n).Select(_ => Wide(random, 1e-5, 1e6))];
        double[] Draw(int count, int most) => [.. Enumerable.Range(0, count).Select(_ => random.Next(-most, most + 1))];
        double[] square = Draw(n * n, 3),
            linear = Draw(n, 3);
        Dual Linear(double[] factors, Arguments x) => Sum(n, i => factors[i] * x[i] / sizes[i]);
        var problem = Min(
            x => Sum(n * n, k => square[k] * x[k / n] / sizes[k / n] * x[k % n] / sizes[k % n]) + Linear(linear, x),
            [.. sizes.Select(size => Closed(0, 2 * size))]
        );
        for (int count = random.Next(4); count > 0; count--)
        {
            var row = Draw(n + 1, 2);
            problem.Where(x => row[n] + 1 + Linear(row, x));
        }

        Assert.Equal(SolveStatus.Optimal, Runtime.Solver.Solve(problem, new()).Status);
    }

    // The reference is a cost that some feasible point has: infinite if there is none, NaN if the best is not attained.
    private static void Check(Func<Random, (Problem Problem, double Reference)> family, int cases = Cases)
    {
        var failures = new List<string>();
        for (int seed = 0; seed < cases; seed++)
        {
            var (problem, reference) = family(new Random(seed));
            var report = Runtime.Solver.Solve(problem, new());
            var expected =
                double.IsNaN(reference) ? SolveStatus.NotAttained
                : reference == Inf ? SolveStatus.Infeasible
                : SolveStatus.Optimal;
            double cost = problem.Shape.Maximize ? -report.Objective : report.Objective;
            bool wrong =
                expected == SolveStatus.Optimal
                && (cost > reference + (1e-9 * Math.Abs(reference)) || problem.TrueValue(report.Point) != report.Objective);
            if (report.Status != expected || wrong)
            {
                failures.Add($"seed {seed}: {report.Status} {cost} at {string.Join(", ", report.Point)} against {reference}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} failures\n{string.Join('\n', failures.Take(5))}");
    }

    private static double Between(Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    private static double Wide(Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    // The cost at the best t of A + B/t + C*t, with B and C fitted to three values.
    private static double Ridge(Func<double, double> cost)
    {
        double half = cost(0.5),
            one = cost(1),
            two = cost(2);
        double best = Math.Sqrt(((2 * half) - (3 * one) + two) / ((2 * two) - (3 * one) + half));
        return cost(best);
    }

    private static double LeastWhole(Func<double, double> cost)
    {
        double best = cost(1);
        for (int m = 2; cost(m) is var next && next < best; m++)
        {
            best = next;
        }

        return best;
    }

    // A grid that is densest at its lower end, zoomed in on its best point again and again.
    private static double Least(Func<double, double> cost, double low, double high, int steps = 100)
    {
        double best = Inf;
        for (int zoom = 0; zoom < 14; zoom++, steps = 6)
        {
            double At(int step) =>
                Math.Min(high, low + ((high - low) * Math.Pow(Math.Clamp(step, 0, steps) / (double)steps, zoom == 0 ? 4 : 1)));
            var (value, index) = Enumerable.Range(0, steps + 1).Min(step => (cost(At(step)) is var c && double.IsNaN(c) ? Inf : c, step));
            (low, high, best) = (At(index - 1), At(index + 1), Math.Min(best, value));
        }

        return best;
    }
}
