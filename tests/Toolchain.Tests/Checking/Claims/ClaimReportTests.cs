using ImperfectEpq.Checking;

namespace ImperfectEpq.Tests.Checking;

public sealed class ClaimReportTests
{
    [Fact]
    public void RefutesAtThePapersOwnNumbersWithBothSidesAndTheDifference()
    {
        var result = Claims.Explain("E[p^2] = beta^2/2", "Teng2013");

        // The optimum has r = 1090.12, where beta = 0.1/11.9 to three digits of r.
        Assert.All(result.Counterexample.Where(own => own.Name is not ("r" or "t1")), own => Assert.True(own.IsDefault));
        Assert.Equal(["1090", "0.116"], result.Counterexample.Where(own => !own.IsDefault).Select(own => own.Text));
        Assert.Equal(("0.0000235388273", "0.00003530824094", "-beta^2/6"), (result.Left, result.Right, result.Difference));
    }

    [Fact]
    public void ShowsEnoughDigitsToTellTheSidesApart()
    {
        var result = Claims.Explain("a = a + 1e-20");
        Assert.Equal(("2", "2.00000000000000000001"), (result.Left, result.Right));
    }

    [Fact]
    public void FindsACounterexampleInsideTheClausesRegion()
    {
        var point = Claims
            .Check("tx = t1 when x < M and r > 1500", "Teng2013")
            .Counterexample.ToDictionary(own => own.Name, own => own.Value);
        Assert.InRange(point["r"], Math.BitIncrement(1500), point["R"]);
        Assert.InRange(point["x"], point["a"] / (1 - point["beta2"] / (1 + point["beta1"] * point["r"])), Math.BitDecrement(point["M"]));
    }

    [Theory]
    [InlineData("exp(k) ~= 1 as k -> 0", 1, -0.0951625819640404)]
    [InlineData("exp(k) ~= 1 + k as k -> 0", 2, -0.00467884016044447)]
    [InlineData("ln(1 + k) ~= k as k -> 0 with defaults", 1, 0.0492058687257070)]
    [InlineData("a + 1 ~= a as a -> inf", 1, -1.0 / 3)]
    public void ReportsAnApproximationsOrderAndSize(string claim, int order, double size)
    {
        var result = Claims.Explain(claim);
        Assert.Equal((Verdict.Proved, order), (result.Verdict, result.ErrorOrder));
        Assert.Equal(size, result.ErrorAtOptimum!.Value, 1e-13);
    }

    [Theory]
    [InlineData("x = 1 when a < 0", "EPQ070")]
    [InlineData("x = x when x^2 + y^2 < 0", "EPQ070")]
    [InlineData("1 = 2 when x > y and y > z and z > x", "EPQ070")]
    [InlineData("1 = 1 when 1 < n < 2", "EPQ070")]
    [InlineData("t = 5 for t in (1, 1)", "EPQ070")]
    [InlineData("a = 1 with a = -1", "EPQ070")]
    [InlineData("convex(cost) when q < 0", "EPQ070")]
    [InlineData("k ~= 2*k as k -> 0 when k > 1", "EPQ070")]
    [InlineData("sqrt(-a) = 1", "EPQ071")]
    [InlineData("1/(x - x) = 1", "EPQ071")]
    [InlineData("k/k = 2 when k = 0", "EPQ071")]
    [InlineData("ln(-1 - x^2) < 0", "EPQ071")]
    [InlineData("convex(q^2, cost)", "EPQ072")]
    [InlineData("convex(cost) with q = 1", "EPQ073")]
    [InlineData("stationary q = 1, q = 2", "EPQ074")]
    [InlineData("q = 1 fix q = 1", "EPQ075")]
    [InlineData("optimum q = sqrt(q)", "EPQ076")]
    [InlineData("optimal(cost) > 0 with q = 1, n = 1", "EPQ077")]
    [InlineData("stationary a = 1", "EPQ036")]
    public void RefusesAClaimThatSaysNothing(string claim, string id)
    {
        var (result, errors) = Claims.Run(claim);
        Assert.Equal((Verdict.Undecided, id), (result.Verdict, Assert.Single(errors).Kind.Id));
    }

    [Fact]
    public void RefusesToReplaceANameThatDoesNotExist() =>
        Assert.Contains("'aa'", Assert.Single(Claims.Run("a > 0 with aa = 1").Errors).Message);

    [Fact]
    public void LeavesABaselineUndecided() => Assert.Equal(Verdict.Undecided, Claims.Check("cost1 = a + b + 1").Verdict);

    [Theory]
    [InlineData("(exp(a/1e30) - 1)*1e30 >= a*(normcdf(x) + normcdf(-x))")]
    [InlineData("k*ln(k) + k ~= k*ln(k) as k -> 0")]
    public void NeverRefutesATrueClaimThatItCannotProve(string claim) =>
        Assert.Contains(Claims.Check(claim).Verdict, new[] { Verdict.Proved, Verdict.Agrees });

    [Theory]
    [InlineData("T = (1 + p)*M*t1/a", "change the sign before p", "T = (1 - p)*M*t1/a")]
    [InlineData("T = (1 - p)*M*t1*a", "write / for * before a", "T = (1 - p)*M*t1/a")]
    [InlineData("T = (1 - p)*M*t1*h/a", "remove the factor h", "T = (1 - p)*M*t1/a")]
    [InlineData("T = (1 - p)*Q", "multiply (1 - p)*Q by 1/a", "T = (1 - p)*Q/a")]
    [InlineData("E[p^2] = beta^3/3", "replace beta^3 by beta^2", "E[p^2] = beta^2/3")]
    [InlineData("E[p^2] = beta^2/8", "replace 8 by 3", "E[p^2] = beta^2/3")]
    [InlineData("E[p] + E[p^2] = R/2 + R^2/3", "replace R by beta throughout", "E[p] + E[p^2] = beta/2 + beta^2/3")]
    [InlineData("TR = a*(T*s + p*M*t1*v)", "remove the brackets of (T*s + p*M*t1*v)", "TR = a*T*s + p*M*t1*v")]
    [InlineData("TR = Q*(s - p*(s) - v)", "close the bracket of (s) after v", "TR = Q*(s - p*(s - v))")]
    [InlineData("diff(TC, r) + Q + K = 1 + Q", "add K to 1 + Q", "diff(TC, r) + Q + K = 1 + Q + K")]
    [InlineData("2*T = (1 - p)*M*t1/a", "multiply (1 - p)*M*t1/a by 2", "2*T = 2*(1 - p)*M*t1/a")]
    [InlineData("K*T = (1 - p)*Q/a", "multiply (1 - p)*Q/a by K", "K*T = (1 - p)*Q*K/a")]
    [InlineData("T/2 = (1 - p)*Q/a", "multiply (1 - p)*Q/a by 1/2", "T/2 = (1 - p)*Q/(2*a)")]
    [InlineData("T/(2*K) = (1 - p)*Q/(a*K)", "multiply (1 - p)*Q/(a*K) by 1/2", "T/(2*K) = (1 - p)*Q/(2*a*K)")]
    [InlineData("T = (1 - p)*Q/(2*a)", "remove the factor 2", "T = (1 - p)*Q/(a)")]
    [InlineData("T = (1 - p)*a/Q", "exchange a and Q in (1 - p)*a/Q", "T = (1 - p)*Q/a")]
    [InlineData("T = a/(Q*(1 - p))", "exchange a and (Q*(1 - p)) in a/(Q*(1 - p))", "T = (Q*(1 - p))/a")]
    [InlineData("E[T^2] = (1 - E[p])^2*Q^2/a^2", "replace (1 - E[p])^2 by E[(1 - p)^2]", "E[T^2] = E[(1 - p)^2]*Q^2/a^2")]
    [InlineData("E[1/T] = a/Q/(1 - E[p])", "replace 1/(1 - E[p]) by E[1/(1 - p)]", "E[1/T] = a/Q*E[1/(1 - p)]")]
    public void OffersTheSmallestEdit(string claim, string edit, string repaired)
    {
        var repair = Claims.Explain(claim, "Teng2013").Repair!;
        Assert.Equal(new(edit, repaired), repair);
        Assert.Equal(Verdict.Proved, Claims.Check(repair.Repaired, "Teng2013").Verdict);
    }

    [Fact]
    public void RepairsADefinitionOfTheCheck()
    {
        const string best = "best(u) = sqrt(6*a*(K + r)/(h*M^2*(u^2 - 3*u + 3) - 3*h*M*a*(1 - u)))";
        var repair = Claims.Explain("stationary t1 = best(beta) when x >= M", "Teng2013", best.Replace("1 - u", "1 + u")).Repair;
        Assert.Equal(new("in best, change the sign before u", best), repair);
    }

    [Theory]
    [InlineData("stationary q = a/b", "stationary q = sqrt(a/b)")]
    [InlineData("stationary q = sqrt(3*a/b), n = q with cost = a/q + b*q + (n - q)^2/q", "stationary q = sqrt(a/b), n = q")]
    [InlineData("stationary q = sqrt(a) with cost = a/q + 7*b*q", "stationary q = sqrt(a/(7*b))")]
    public void RepairsAStationaryPoint(string claim, string repaired) => Assert.Equal(repaired, Claims.Explain(claim).Repair?.Repaired);

    [Fact]
    public void WritesADifferenceInPositiveFactors() => Assert.Equal("-a/(2 - f)", Claims.Explain("a/(2 - f) = 2*a/(2 - f)").Difference);

    [Fact]
    public void RefusesALimitWhoseLogarithmDoesNotVanish() =>
        Assert.Equal("EPQ043", Assert.Single(Claims.Run("limit((1 + q)*ln(q), q, 0) = 0").Errors).Kind.Id);

    [Fact]
    public void GivesTheSameAnswerOnEveryThread()
    {
        var answers = Enumerable
            .Range(0, 3)
            .AsParallel()
            .Select(_ => Claims.Explain("concave(ETPU) with defaults", "Teng2013"))
            .Select(result => (result.Verdict, result.Left, string.Join(' ', result.Counterexample)));
        Assert.Equal(Verdict.Refuted, Assert.Single(answers.Distinct()).Verdict);
    }
}
