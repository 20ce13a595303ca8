using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

public sealed class BestReplyTests
{
    private const string RT = "decide r in [0, 9]; decide t in (0, inf);";
    private const string RTM = RT + "decide m integer in [1, inf);";

    [Theory]
    [InlineData("t", RT + "minimize c = (1 + r)/t + t*(2 + sin(r))")]
    [InlineData("t", RT + "maximize c = (2 + sin(r))*ln(t/5) - t^1.5")]
    [InlineData("t m", RTM + "minimize c = (1 + r + 9/m)/t + t*(2 + sin(r) + m)")]
    [InlineData("t", RTM + "minimize c = (1 + r + 9/m)/t + t*(2 + sin(r) + m) + sin(m)")]
    [InlineData("t", RTM + "minimize c = (1 + r + 9/m)/t + t^2*(2 + sin(r) + m)")]
    [InlineData("t", RTM + "minimize c = (1 + r + 9/m)/t + t*(2 + sin(r) + m); require few: m <= 2 + r")]
    [InlineData("", RT + "minimize c = (1 + r)/t + t*(2 + sin(r)); require room: t <= r")]
    [InlineData("", RT + "minimize c = (1 + r)/t + t*(2 + sin(r)) + (if t > 3 then 1 else 0)")]
    [InlineData("", RT + "minimize c = (1 + r)/t + t*(2 + sin(r)) + t^2")]
    [InlineData("", RT + "minimize c = (1 + r)/t + exp(t)*(2 + sin(r))")]
    public void OnlyADecisionOfTheRightFormReplies(string expected, string statements)
    {
        var model = Case.Of(statements);
        Assert.Equal(
            expected,
            string.Join(" ", model.Solver.Compiled.Shapes.Replies.Select(own => model.Model.Decisions[own.Decision].Name))
        );
    }

    // The expected costs are 2*sqrt(B*C) at the best r, or the cost at an end of t's range.
    [Theory]
    [InlineData(2, RT + "minimize c = 1/t + t*(2 + sin(r))")]
    [InlineData(4.25, "decide r in [0, 9]; decide t in [4, 9]; minimize c = 1/t + t*(2 + sin(r))")]
    [InlineData(-28, "decide r in [0, 9]; decide t in [-9, 9]; minimize c = t^2 + t*(11 + sin(r)) + 8")]
    [InlineData(-8.75, "decide r in [0, 9]; decide t in (0, 4]; minimize c = 1/t + t*(2.25*sin(r))")]
    [InlineData(4, RT + "minimize c = 1/t + t*(3 + r)*(1 + sin(9*(r - 1))^2); require high: r >= 1")]
    public void AReplyIsUsedOnlyWhereItHolds(double least, string statements) =>
        Assert.Equal(least, Case.Of(statements).Solve().Objective, 1e-9);

    [Theory]
    [InlineData(SolveStatus.Unbounded, RT + "minimize c = 1/t + t*(8.9 - r + sin(r)^2/100)")]
    [InlineData(SolveStatus.Unbounded, RT + "minimize c = (8.9 - r + sin(r)^2/100)/t + t")]
    [InlineData(SolveStatus.NotAttained, "decide r in [0, inf); decide t in (0, inf); minimize c = 1/t + t*(1 + exp(-r))")]
    [InlineData(SolveStatus.NotAttained, RTM + "minimize c = (1 + 9/m)/t + t*(2 + sin(r) + 1/m)")]
    public void AProfileHidesNoEndOfARange(SolveStatus status, string statements) =>
        Assert.Equal(status, Case.Of(statements).Solve().Status);

    [Fact]
    public void TwoRepliesBeatEveryOtherPair()
    {
        var model = Case.Of("param a = 1, b = 1, h = 1, g = 1;" + RTM + "minimize c = (a + r + b/m)/t + t*(h + sin(r) + g*m)");
        var (random, replied) = (new Random(1), 0);
        var values = Enumerable.Range(-30, 61).Select(step => Math.Pow(1.3, step)).ToList();
        for (var draw = 0; draw < 300; draw++)
        {
            var (a, b, h, g, r) = (Any(), Any(), Any(), Any(), 9 * random.NextDouble());
            var problem = model.Solver.Problem([a, b, h, g]);
            var m = problem.Reply(2, [r, 1, 1], []);
            var t = problem.Reply(1, [r, 1, m], []);
            if (!(m > 0 && t > 0))
                continue;
            replied++;
            Assert.True(values.SelectMany(_ => values, Cost).Min() >= Cost(t, m) - 1e-12, $"{a}, {b}, {h}, {g} at {r}");

            double Cost(double t, double m) => (a + r + b / m) / t + t * (h + Math.Sin(r) + g * m);
        }

        Assert.InRange(replied, 50, 250);

        double Any() => 8 * random.NextDouble() - 2;
    }

    // With r held the cost is 1/t + t*(r - 5), whose least value is 2*sqrt(r - 5) only for r > 5.
    [Theory]
    [InlineData(9, SolveStatus.Optimal)]
    [InlineData(5, SolveStatus.NotAttained)]
    [InlineData(4, SolveStatus.Unbounded)]
    [InlineData(7, SolveStatus.Infeasible)]
    public void RepliesAloneSettleOnlyATrueOptimum(double r, SolveStatus status)
    {
        var found = Case.Of(RT + "minimize c = 1/t + t*(r - 5) + sin(r); require off: (r - 7)^2 >= 1").Fix("r", r).Solve();
        Assert.Equal(status, found.Status);
        Assert.Equal(status == SolveStatus.Optimal ? 4 + Math.Sin(9) : double.NaN, found.Objective, 1e-12);
    }

    [Fact]
    public void AHeldDecisionDoesNotReply()
    {
        // With t = 2 the cost in m is 50/m + 2*m, and not what it would be with t at its best.
        var found = Case.Of(RTM + "minimize c = (1 + 100/m)/t + t*(2 + sin(r) + m)").Fix("t", 2).Solve();
        Assert.Equal((2, 5), (found.Decisions[1], found.Decisions[2]));
    }
}
