using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Analysis;

public sealed class CertificateTests
{
    // The optima are mpmath's, as in reference.json.
    [Theory]
    [InlineData("Teng2013", 701298.7114685763)]
    [InlineData("Hsu2012", 640883.3406057761)]
    [InlineData("Hsu2012Exact", 640354.4597562713)]
    [InlineData("Hsu2009Cost", 1647767.4710112656)]
    [InlineData("Ouyang2013", 1423.0947317120665)]
    [InlineData("TaiComplete", 6165.995465096739)]
    [InlineData("TaiPartial", 6181.965281628007)]
    [InlineData("TaiAggregated", 24003.49816113278)]
    public void ProvesTheShippedOptimaOnAWideBox(string name, double optimum)
    {
        var (solution, certificate) = AssertProves(Case.Shipped(name), optimum);
        Assert.False(certificate.Improved);
        Assert.All(
            certificate.Box.Zip(solution.Decisions),
            pair => Assert.True((!pair.First.IsCutAbove || pair.First.Upper >= 1000 * pair.Second) && pair.First.Lower <= pair.Second)
        );
    }

    [Theory]
    [InlineData("decide x in (0, inf); minimize f = 100/x + x", 20)]
    [InlineData("decide x in (-inf, inf); decide y in (-inf, inf); minimize f = 100*(y - x^2)^2 + (1 - x)^2", 0)]
    [InlineData("decide x in [-5, 5]; minimize f = x^2 - 0.2*x + 0.01", 0)]
    [InlineData("decide x in (0, 1); minimize f = 1/x + 1/(1 - x)", 4)]
    [InlineData("decide x in [-2, 2]; decide y in [-2, 2]; maximize f = 3*x + 4*y; require c1: x^2 + y^2 = 1", 5)]
    [InlineData("decide x in [0, 9]; decide y in [0, 9]; maximize f = x*y; require c1: x + 2*y <= 4; require c2: 2*x + 4*y <= 8", 2)]
    [InlineData("decide x in [0, 9]; decide y in [0, 9]; maximize f = x + y; require c1: x + 2*y <= 4; require c2: 2*x + y <= 5", 3)]
    [InlineData("decide q in (0, inf); price = if q >= 500 then 9.5 else 10; minimize f = 1000*price + 50000/q + price*q/20", 9837.5)]
    [InlineData("decide x in [0, 9]; minimize f = if x > 1 then (x - 2)^2 + 5 else x; require c1: x > 1", 5)]
    [InlineData("decide x in [-3, 3]; minimize f = abs(x - 1) + 2", 2)]
    [InlineData("decide x in [0, 4]; minimize f = sqrt(x) + 1", 1)]
    [InlineData("decide m integer in (-inf, inf); minimize f = (m + 7.4)^2", 0.16)]
    [InlineData("decide m integer in (2, 5); minimize f = m", 3)]
    [InlineData("decide n integer in [1, inf); minimize f = (45 + sum(i^2, i, 1, n))/n", 18.75)]
    [InlineData("decide x in [0, 3]; solve u in [0, 5]: u + u^5 = x; minimize f = (u - 1)^2 + 1", 1)]
    public void ProvesWhatIsKnown(string statements, double optimum) => AssertProves(Case.Of(statements), optimum);

    [Fact]
    public void ProvesManyItemsOnOneBudget()
    {
        // Equal items share the budget equally: each costs 1000/10 + 10.
        var items = Enumerable.Range(0, 12).Select(i => $"q{i}").ToList();
        var model = Case.Of(
            string.Concat(items.Select(q => $"decide {q} in (0, inf);"))
                + $"minimize f = {string.Join(" + ", items.Select(q => $"1000/{q} + {q}"))}; require c1: {string.Join(" + ", items)} <= 120"
        );
        Assert.Empty(AssertProves(model, 12 * 110).Certificate.Notes);
    }

    [Theory]
    [InlineData("decide x in [0, 100]; minimize f = 1 + min(x, 1) - 5*exp(-1e8*(x - 61.803)^2)", -3, 61.803)]
    [InlineData("decide x in [0, inf); minimize f = 1 + min(x, 1) - 5*exp(-(x - 1234567.8)^2)", -3, 1234567.8)]
    [InlineData("decide m integer in [0, inf); minimize f = 1 + min(m, 1) - 5*exp(-(m - 54321)^2)", -3, 54321)]
    [InlineData("decide x in [0, 99]; minimize f = x; require c1: exp(-1e6*(x - 37.1)^2) >= exp(-1)", 37.099, 37.099)]
    [InlineData("decide x in (0, inf); minimize f = 1 + exp(-x) - 3*exp(-1e6*(x - 77.7)^2)", -2, 77.7)]
    public void FindsWhatTheFastSolverMisses(string statements, double optimum, double place)
    {
        var model = Case.Of(statements + "; output twice = 2*f");
        Assert.False(Math.Abs(model.Solve().Objective - optimum) < 0.1, "The fast solver now finds this one, so it tests nothing.");
        var (solution, certificate) = AssertProves(model, optimum);
        Assert.True(certificate.Improved);
        Assert.Equal(place, solution.Decisions[0], 1e-7 * place);
        Assert.Equal(2 * optimum, solution.Outputs[0], 1e-7);
    }

    [Theory]
    [InlineData("decide x in [0, 10]; minimize f = (x - 1)^2 + 1 - 1e-9/(x - 7.1234)^2")]
    [InlineData("decide x in (0, inf); minimize f = 1 + 1/x")]
    [InlineData("decide x in [0, 10]; minimize f = if x > 7.1234 and x < 7.1235 then x - 7 else (x - 1)^2 + 1")]
    [InlineData("decide x in (0, 10]; minimize f = (x - 1)^2 + 1 - 5*exp(-1e9*x)")]
    public void ProvesNothingWithoutAnOptimum(string statements)
    {
        var (solution, certificate) = Case.Of(statements).Certify();
        Assert.False(solution.IsOptimal);
        Assert.False(certificate.Proved);
        Assert.NotNull(certificate.Reason);
    }

    [Fact]
    public void APoleTooFaintForDoublesStillPreventsAProof()
    {
        var certificate = Case.Of("decide x in [0, 10]; minimize f = (x - 1)^2 + 1 - 1e-20/(x - 7.1234)").Certify().Certificate;
        Assert.Equal((false, "intervals cannot bound the objective near x = 7.1234"), (certificate.Proved, certificate.Reason));
    }

    [Fact]
    public void ALossThatShrinksWithTheBusinessStaysNotAttained()
    {
        // No price covers the costs, so the profit rises to zero as the price grows and the lot shrinks.
        var model = Case.Of(
            "decide Q in (0, inf); decide r in [0, 777]; decide s in (0, inf); D = 262*exp(-s/10.1); p = 0.12/(1 + r/1.9);"
                + "maximize Z = s*D - 88.9*D/(Q*(1 - p)) - 0.57*r - 4.1*Q - 16.2*D/(1 - p) - 78*p*D; require c: r <= 0.114*Q"
        );
        Assert.Equal(SolveStatus.NotAttained, model.Certify().Solution.Status);
    }

    [Fact]
    public void ProvesThatNothingIsFeasible()
    {
        var (solution, certificate) = Case.Of(
                "decide x in (0, inf); decide y in [0, 5]; minimize f = x; require c1: x + y <= 1.99; require c2: x*y >= 1"
            )
            .Certify();
        Assert.Equal((SolveStatus.Infeasible, true, double.NaN), (solution.Status, certificate.Proved, certificate.Bound));
    }

    // Each has feasible points: far out, between doubles, where doubles overflow, or in exact decimals.
    [Theory]
    [InlineData("decide x in (0, inf); minimize f = x; require c: ln(x) >= 800")]
    [InlineData("decide x in [0, 5]; minimize f = x + sqrt(-(x^2 - 2)^2)")]
    [InlineData("decide x in [800, 900]; minimize f = exp(x)")]
    [InlineData("param a = 0.1, b = 0.2, c = 0.3; decide x in [0, 1]; minimize f = x; require tie: x + a <= c - b")]
    public void NeverProvesAFeasibleModelInfeasible(string statements)
    {
        var (solution, certificate) = Case.Of(statements).Certify(work: 1_000_000);
        Assert.False(solution.Status == SolveStatus.Infeasible && certificate.Proved);
    }

    // Each cheap branch is taken in doubles, and nowhere in exact decimals.
    [Theory]
    [InlineData("param a = 1e-17; decide x in [0, 5]; minimize f = if x >= 1 + a and x <= 1 then 0.5 else 1 + x")]
    [InlineData("param a = 0.1, b = 0.7, c = 0.8; decide x in [0, 5]; minimize f = if x > a + b and x <= c then 0.5 else 1 + x")]
    [InlineData("param a = 0.1, b = 0.7, c = 0.8; decide x in [0, c]; minimize f = if x > a + b then 0.5 else 1 + x")]
    [InlineData("param a = 0.1, c = 0.3; decide n integer in [0, 3]; minimize f = if n*a > c then 0.5 else 1 + n")]
    public void NeverProvesAnOptimumInAnEmptyRegime(string statements)
    {
        var (solution, certificate) = Case.Of(statements).Certify();
        Assert.True(solution.Objective == 1 || !certificate.Proved);
    }

    [Theory]
    [InlineData("param M = 0.7; decide x in [0, 5]; minimize f = x + (if x >= M then 1 else 3)", 1.7)]
    [InlineData("param M = 0.7; decide x in [0, M]; minimize f = x + (if x >= M then 1 else 3)", 1.7)]
    [InlineData("param M = 0.7, W = 0.7; decide x in [0, W]; minimize f = x + (if x >= M then 1 else 3)", 1.7)]
    [InlineData("param M = 0.7; decide x in [0, 5]; minimize f = x + (if x = M then 1 else 3)", 1.7)]
    [InlineData("param M = 0.7; decide x, y in [0, 5]; minimize f = x + y + (if x >= M and y >= 2*M then 1 else 4)", 3.1)]
    [InlineData("param M = 0.7, N = 4; decide x in [0, 5]; minimize f = x + sum(if x >= k*M then 0 else 1, k, 1, N)", 2.8)]
    public void ProvesAnOptimumOnAJumpBetweenDoubles(string statements, double optimum) => AssertProves(Case.Of(statements), optimum);

    [Fact]
    public void ATieInDecimalsIsNotBrokenByDoubles()
    {
        // In doubles 0.3 - 0.2 is less than 0.1, but n = 1 earns the reward.
        var model = Case.Of(
            "param a = 0.1, b = 0.2, c = 0.3; decide n integer in [0, 9]; maximize f = 1 + (if n*a <= c - b then n else 0)"
        );
        var (solution, certificate) = model.Certify();
        Assert.True(solution.Objective == 2 || !certificate.Proved);
    }

    [Theory]
    [InlineData("decide x in [-5, 5]; minimize f = sqrt(x) + (x + 1)^2", 1)]
    [InlineData("decide x in [0, 5]; minimize f = x; require c: sqrt(x - 2) >= 0", 2)]
    [InlineData("decide n integer in [0, 500]; minimize f = 1/(n - 250)", -1)]
    [InlineData("decide n integer in [-5, 5]; minimize f = (-2)^n", -32)]
    public void ProvesWhereTheObjectiveHasNoValueOnPartOfTheBox(string statements, double optimum) =>
        AssertProves(Case.Of(statements), optimum);

    [Fact]
    public void FollowsRestrictions()
    {
        var model = Case.Of("decide x in (0, inf); decide y in [0, 9]; minimize f = 100/x + x + (y - 2)^2; require small: x <= 5");
        AssertProves(model, 25);
        AssertProves(model with { Restrictions = new() { Relaxed = ["small"] } }, 20);
        Assert.Equal(new("y", 3, 3, false, false), AssertProves(model.Fix("y", 3), 26).Certificate.Box[1]);
        Assert.Equal(new("x", 1, 8, false, false), AssertProves(model.Grid("x", 8, -1, 1, 4, 2), 29).Certificate.Box[0]);
    }

    [Fact]
    public void SaysWhereItCutsARange()
    {
        // Intervals cannot take infinity from infinity.
        var certificate = AssertProves(Case.Of("decide x in [0, inf); minimize f = exp(x) - exp(x/2) - x/2 + 1"), 1).Certificate;
        Assert.True(certificate.Box is [{ IsCutAbove: true, IsCutBelow: false, Lower: 0, Upper: >= 10 and < double.PositiveInfinity }]);
        Assert.Contains(certificate.Notes, note => note.StartsWith("x above", StringComparison.Ordinal));
    }

    [Fact]
    public void GivesTheGapWhenTheWorkRunsOut()
    {
        var model = Case.Shipped("TaiPartial");
        var (solution, certificate) = model.Certify(work: 100_000);
        Assert.False(certificate.Proved);
        Assert.Contains("work limit", certificate.Reason);
        Assert.True(certificate.Gap > 1e-6 && certificate.Bound < 6181.96);
        Assert.Equal(1 - certificate.Bound / solution.Objective, certificate.Gap, 1e-9);
        Assert.Equal(certificate.Bound, model.Certify(work: 100_000).Certificate.Bound);
    }

    [Fact]
    public void CoversTheDecimalAndNotOnlyItsDouble()
    {
        // One tenth lies below the double 0.1.
        var certificate = AssertProves(Case.Of("param p = 0.1; decide x in [0, 1]; minimize f = x + p"), 0.1).Certificate;
        Assert.True(certificate.Bound < 0.1);
    }

    [Theory]
    [InlineData("param a = 0.1, b = 0.1; decide x in (0, 9]; minimize f = 100/x + (if a >= b then 4 else 1)*x", 40)]
    [InlineData("param a = 0.1, b = 0.1; decide x in [0, a]; minimize f = if x > b then 0 else 2 - x", 1.9)]
    public void TakesTiedParametersAsTheirDoubles(string statements, double optimum) =>
        Assert.Contains(
            AssertProves(Case.Of(statements), optimum).Certificate.Notes,
            note => note.Contains("doubles", StringComparison.Ordinal)
        );

    [Fact]
    public void NoPointOfAGridBeatsTheBoundOfARuggedModel()
    {
        var model = Case.Of(
            """
            param a = 0, b = 0, c = 0, d = 0, u = 0, v = 0, w = 0, k = 0
            decide x in [-2, 2]; decide y in [-2, 2]; decide m integer in [-2, 3]
            dip = exp(-300*((x - u)^2 + (y - v)^2))
            minimize f = 9 + (x^2 - 1)^2 + a*x*y^2 + b*y*m + c*x + d*y^3 + (m - x)^2/2 - 4*dip + (if x*y > w then 1 else 0)
            require c1: x^2 + k*y^2 + a*y <= 2 + m/2
            require c2: x*y + b*x >= -1.5
            """
        );
        var proofs = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var p = Array.ConvertAll(model.Parameters, _ => 3 * random.NextDouble() - 1.5);
            var certificate = (model with { Parameters = p }).Certify().Certificate;
            Assert.True(certificate.Bound <= LeastOnGrid(p), $"seed {seed}");
            proofs += certificate.Proved ? 1 : 0;
        }

        Assert.InRange(proofs, 35, 40);
    }

    private static double LeastOnGrid(double[] p)
    {
        var (a, b, c, d, u, v, w, k) = (p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]);
        var least = double.PositiveInfinity;
        for (var i = 0; i < 257 * 257; i++)
        {
            var (x, y) = (i / 257 / 64.0 - 2, i % 257 / 64.0 - 2);
            var common =
                9
                + Math.Pow(x * x - 1, 2)
                + a * x * y * y
                + c * x
                + d * y * y * y
                - 4 * Math.Exp(-300 * ((x - u) * (x - u) + (y - v) * (y - v)))
                + (x * y > w ? 1 : 0);
            for (var m = -2; m <= 3; m++)
            {
                if (x * x + k * y * y + a * y <= 2 + m / 2.0 && x * y + b * x >= -1.5)
                    least = Math.Min(least, common + b * y * m + (m - x) * (m - x) / 2);
            }
        }

        return least + 1e-13;
    }

    private static (Solution Solution, Certificate Certificate) AssertProves(Case model, double optimum)
    {
        var (solution, certificate) = model.Certify();
        Assert.True(certificate.Proved, certificate.Reason);
        Assert.Equal(optimum, solution.Objective, 1e-9 * Math.Abs(optimum) + 1e-12);
        var slack = (optimum - certificate.Bound) * (model.Model.Objective.Maximize ? -1 : 1);
        Assert.InRange(slack, -1e-15 * Math.Abs(optimum), 1e-6 * Math.Abs(optimum) + 1e-9);
        return (solution, certificate);
    }
}
