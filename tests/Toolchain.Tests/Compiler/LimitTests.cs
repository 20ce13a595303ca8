using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using static ImperfectEpq.Tests.ModelText;

namespace ImperfectEpq.Tests.Compiler;

public sealed class LimitTests
{
    private const string Head = "model M\nparam a = 0.25, b = 0.25, c = 0.25\ndecide x in (0, inf)\n";

    private static readonly Dictionary<string, Func<int, string>> Families = new()
    {
        ["powers"] = n => "minimize f = " + Join(n, " + ", i => $"{i}*x^{i % 7}"),
        ["parameters"] = n =>
            Join(n, "", i => $"param p{i} = {i}\nassume p{i} > 0\n") + "minimize f = " + Join(n, " + ", i => $"p{i}*x^{i % 3}"),
        ["reciprocals"] = n => "minimize f = " + Join(n, " + ", i => $"a/(x + {i})"),
        ["exponentials"] = n => "minimize f = " + Join(n, " + ", i => $"exp(-x/{i})"),
        ["rates"] = n => Join(n, "", i => $"param p{i} = {i}\n") + "minimize f = " + Join(n, " + ", i => $"exp(-p{i}*x)/p{i}"),
        ["pairs"] = n => "minimize f = " + Join(n, " + ", i => $"ln(x + {i})*exp(x/{i}) + ln(x + {i})"),
        ["polynomial"] = n => "minimize f = " + Join(4 * n, " + ", i => $"x^{i}/{i}"),
        ["choices"] = n => "minimize f = " + Join(n, " + ", i => $"x*max(a, 1/{i})"),
        ["chain"] = n => $"d0 = x\n{Join(n, "", i => $"d{i} = sqrt(d{i - 1} + a)\n")}minimize f = d{n}",
        ["running total"] = n => $"d0 = x\n{Join(n, "", i => $"d{i} = d{i - 1}*a + x\n")}minimize f = d{n}",
        ["diamond"] = n => $"d0 = x\n{Join(n, "", i => $"d{i} = d{i - 1}*a + b/(1 + d{i - 1})\n")}minimize f = d{n}",
        ["functions"] = n => $"g0(u) = u\n{Join(n, "", i => $"g{i}(u) = g{i - 1}(u)*a + b/(1 + g{i - 1}(u))\n")}minimize f = g{n}(x)",
        ["outputs"] = n => Join(n, "", i => $"output o{i} = x/{i}\n") + "minimize f = x",
        ["constraints"] = n => Join(n, "", i => $"require o{i}: x^2 + x <= {i}\n") + "minimize f = x",
    };

    public static TheoryData<string> FamilyNames => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void TenTimesTheInputIsAboutTenTimesTheWork(string family)
    {
        var (small, large) = (Steps(Families[family](50)), Steps(Families[family](500)));

        // Some work grows as n log n: a power takes log n squarings.
        Assert.True(large <= 16 * small, $"{small} steps became {large}.");
    }

    [Fact]
    public void AFlatSumOfTwentyThousandTermsIsOrdinary() =>
        AssertClose(0.25 * (Math.Log(20_001.5) + 0.5772156649015329 - 1), Value(Head + Families["reciprocals"](20_000), 1), 1e-9);

    [Theory]
    [InlineData("(a + b + c + x)^200", 1)]
    [InlineData("E[(a + 2*x + p)^200]\nrandom p ~ Uniform(0, x)", 4.0 / 201)]
    [InlineData("E[(a + 2*x + p)^200]\nrandom p ~ Triangular(0, x, x)", 32 * (1.0 / 202 - 0.75 / 201))]
    [InlineData("((a + b + c + x)^1000000)^1000000", 1)]
    [InlineData("((1 + x - a)^1000000 - 1)/(x - a) + exp(x - a)", 1_000_001)]
    public void AHighPowerStaysUnexpanded(string formula, double expected)
    {
        AssertClose(expected, Value($"{Head}minimize f = {formula}", 0.25), 1e-10);
        Assert.InRange(Steps($"minimize f = {formula}"), 1, 300_000);
    }

    [Theory]
    [InlineData("exponent")]
    [InlineData("tower")]
    [InlineData("order")]
    [InlineData("chain")]
    [InlineData("regimes")]
    [InlineData("decisions")]
    public void PastALimitThereIsOneLocatedRefusal(string limit)
    {
        var text =
            Head
            + limit switch
            {
                "exponent" => "minimize f = x^1e7",
                "tower" => "minimize f = x*(9^9999)^9999",
                "order" => "minimize f = series(exp(x), x, 0, 1000)",
                "chain" => $"minimize f = d1\n{Join(6000, "", i => $"d{i} = d{i + 1} + 1\n")}d6001 = x",
                "regimes" => Join(12, "", i => $"decide y{i}\n") + "minimize f = " + Join(12, " + ", i => $"abs(y{i})"),
                _ => Join(Limits.Decisions, "", i => $"decide y{i}\n") + "minimize f = x",
            };
        Assert.Equal(ModelErrors.TooLarge, Assert.Single(Refusals(text)).Kind);
    }

    [Fact]
    public void ThresholdsOnOneDecisionMakeOneRegimeEach() =>
        Assert.Equal(61, Compile($"{Head}minimize f = {Join(60, " + ", i => $"max(x - {i}, 0)")}").Regimes.All.Count);

    [Fact]
    public void CancellationStopsBindingAndCompiling()
    {
        var compiled = Compile(Head + "minimize f = x + a/x");
        using var work = Work.Limit(long.MaxValue, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => Bind(Head + "minimize f = x"));
        Assert.Throws<OperationCanceledException>(() => compiled.Hessian);
    }

    [Theory]
    [InlineData("Teng2013", 58)]
    [InlineData("Ouyang2013", 67)]
    [InlineData("Hsu2009", 411)]
    public void ShippedHessiansStaySmall(string name, int operations)
    {
        var compiled = Compile($"model M extends {name}");
        Assert.InRange(compiled.Hessian.OperationsPerPoint(compiled.ParameterCount), 1, operations);
    }

    private static string Join(int count, string separator, Func<int, string> item) =>
        string.Join(separator, Enumerable.Range(1, count).Select(item));

    private static long Steps(string statements) =>
        LargeStack.Run(() =>
        {
            using var work = Work.Limit(long.MaxValue);
            Compile(Head + statements).Programs();
            return work.Spent;
        });
}
