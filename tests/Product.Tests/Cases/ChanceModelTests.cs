namespace ImperfectEpq.Tests;

/// <summary>Whole models with laws, followers, whole parameters and nonlinear ODEs. Each answer has its source beside it.</summary>
public sealed class ChanceModelTests
{
    [Theory]
    // The follower orders 20 - w within [5, 8], so the leader stops where that leaves its upper end.
    [InlineData("decide x in [1, 30]; maximize f = (x - 2)*argmax((20 - x)*u - u^2/2, u, 5, 8) - 10*max(x - 13, 0)", 12, 80)]
    // At x = 0 the two wells tie and the left one is taken. For any lower x the reply is in the right one.
    [InlineData("decide x in [-1, 1]; maximize f = -x - argmin((u^2 - 1)^2 + x*u, u, -2, 2)", 0, 1)]
    // Each reply is a peak or a trough of a wave: pi/2, pi and 1/4.
    [InlineData("decide x in [0, 1]; minimize f = x + argmax(sin(u), u, 0, 3) + argmin(cos(u), u, 1, 4)", 0, 1.5 * Math.PI)]
    [InlineData("decide x in [0, 1]; minimize f = x + argmax(sin(2*pi*u), u, 0, 1)", 0, 0.25)]
    // A newsvendor orders 150 - 10*x/3.
    [InlineData(
        "decide x in [5, 30]; random D ~ Uniform(50, 150); maximize f = (x - 5)*argmax(30*E[min(D, u)] - x*u, u, 0, inf)",
        25,
        4000 / 3.0
    )]
    // The stock lasts sqrt(x)/10 and averages x/3, so the cost is 500/(3*sqrt(x)) + 2*x/15, which is least at x = 625^(2/3).
    [InlineData(
        "decide x in (0, inf); ode I'(t) = -20*I(t)^0.5, I(0) = x; solve T: I(T) = 0; minimize f = (100/6 + 2*integral(I(t), t, 0, T)/5)/T",
        73.10044345532165,
        29.24017738212866
    )]
    // The probabilities are a constraint on the decisions.
    [InlineData("decide x in [0, 1], y in [0, 1]; random V ~ Discrete(1, x, 2, y, 5, 0.2); minimize f = Var[V] + x^2", 0, 1.44)]
    public void TheOptimumIsFound(string lines, double x, double objective)
    {
        var json = Solve(lines).Json;
        Assert.Equal("optimal", json.Text("status"));
        Assert.Equal(x, json.At("decisions").At("x").GetDouble(), 1e-6);
        Assert.Equal(objective, json.At("objective").GetDouble(), 1e-9 * objective);
    }

    [Theory]
    [InlineData("param n integer = 3; decide x in (0, inf); minimize f = n*x + 1/x", "n=2.5", "n is a whole number")]
    [InlineData("param p = 0.5; decide x; random V ~ Discrete(1, p, 2, 0.5); minimize f = E[(V - x)^2]", "p=0.4", "add up to 1")]
    [InlineData("param c = 1; decide x; random V ~ Density(c*exp(-t^3), t, 0, inf); minimize f = E[(V - x)^2]", "c=1", "integrates to 1")]
    public void ValuesThatBreakALawAreRefusedWithTheCause(string lines, string setting, string cause)
    {
        var run = Solve(lines, "--set", setting);
        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("param lo = 1e8, hi = 100000001; random V ~ Uniform(lo, hi)", "Var[2*V]", 1 / 3.0)]
    [InlineData("param lo = 1e8, hi = 100000003; random V ~ Triangular(lo, lo, hi)", "Var[V]", 0.5)]
    [InlineData("param s = 1e-9; random V ~ LogNormal(0, s)", "1e18*Var[V]", 1)]
    [InlineData("random V ~ Beta(2, 3)", "Var[V]", 0.04)]
    [InlineData("random V ~ Beta(2, 5)", "quantile(V, 1)", 1)]
    [InlineData("param n integer = 5000; random p ~ Uniform(0, 0.5); random V ~ Binomial(n, p)", "Prob[V <= 20]", 42 / 5001.0)]
    [InlineData("param n integer = 200; random p ~ Beta(2, 30); random V ~ Binomial(n, p)", "E[p when V = 0]", 2 / 232.0)]
    [InlineData("param n integer = 40; random p ~ Beta(2, 30); random V ~ Binomial(n, p)", "E[p when V = 20]", 22 / 72.0)]
    public void AStatisticKeepsItsDigits(string lines, string formula, double expected) =>
        Assert.Equal(
            expected,
            Solve($"{lines}; decide x in [1, 2]; minimize f = x*{formula}").Json.At("objective").GetDouble(),
            1e-12 * expected
        );

    [Fact]
    public void AWholeParameterHasNoSensitivity()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("m.epq", "model M\nparam n integer = 3\ndecide x in (0, inf)\nminimize f = x + prod(1 + x/i, i, 1, n)/x");
        Assert.Contains("n: a whole parameter has no slope", Epq.Run(["sensitivity", path]).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void AFileThatDeclaresTheNewNamesKeepsItsMeaning()
    {
        var json = Solve(
            "param Poisson = 2, Gamma = 3, Weibull = 1, Binomial = 1, Geometric = 1, Discrete = 1, Density = 1, integer = 5, argmin = 7;"
                + "Truncated = Poisson + Gamma; Var(y) = 2*y; Prob(y, z) = y - z; prod(a, b, c, d) = a + b + c + d; quantile(y, z) = y*z;"
                + "argmax = 11; decide x;"
                + "minimize f = (x - Var(Truncated))^2 + Prob(argmax, argmin) + prod(1, x - x, 2, integer) + quantile(2, 3)"
        ).Json;
        Assert.Equal(10, json.At("decisions").At("x").GetDouble(), 1e-9);
        Assert.Equal(4 + 8 + 6, json.At("objective").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("InspectionErrors")]
    [InlineData("WeibullShift")]
    [InlineData("SupplierLeads")]
    public void AVariantSolvesAndPassesItsChecks(string name)
    {
        var path = Repository.PathOf($"models/variants/{name}.epq");
        Assert.Equal("optimal", Epq.Run(["solve", path, "--format", "json"]).Json.Text("status"));
        var verdicts = Epq.Run(["check", path, "--format", "json"]).Json.At("results").Items().ConvertAll(result => result.Text("verdict"));
        Assert.NotEmpty(verdicts);
        Assert.All(verdicts, verdict => Assert.Contains(verdict, (string[])["proved", "agrees"]));
    }

    private static Epq Solve(string lines, params string[] options)
    {
        using var scratch = new Scratch();
        return Epq.Run(["solve", scratch.Write("m.epq", "model M\n" + lines.Replace(';', '\n')), "--format", "json", .. options]);
    }
}
