namespace ImperfectEpq.Tests.Reporting;

public class DerivationTests
{
    private const string Eoq = """
        model Eoq
        param K = 50, D = 1000, h = 2
        assume K, D, h > 0
        decide q in (0, inf)

        """;

    [Theory]
    [InlineData("Teng2013")]
    [InlineData("Hsu2012")]
    [InlineData("Hsu2012Exact")]
    [InlineData("Hsu2009")]
    [InlineData("Hsu2009Cost")]
    [InlineData("Ouyang2013")]
    [InlineData("TaiExact")]
    [InlineData("TaiPartial")]
    [InlineData("TaiComplete")]
    [InlineData("TaiAggregated")]
    public Task DerivesEachShippedModel(string name) => Verify(Checked(name)).UseParameters(name);

    [Theory]
    [InlineData("BetaDefects")]
    [InlineData("DecliningDemand")]
    [InlineData("TriangularDefects")]
    [InlineData("Truckloads")]
    public void DerivesVariantsStepByStep(string name) => Assert.Contains("E[T] = ", Checked(name));

    [Theory]
    [InlineData("minimize cost = K*D/q + h*q/2", "stationary q = sqrt(2*D*K/h)")]
    [InlineData("minimize cost = K*D/q + h*q^2", "stationary q = (D*K/(2*h))^(1/3)")]
    [InlineData("maximize profit = D*ln(q) - h*q", "stationary q = D/h")]
    [InlineData("A = K*D + 1\nB = h/2\nminimize cost = A*(K + h)/q + B*q", "cost = B*q + C/q")]
    [InlineData("rate = h*q\nminimize cost = K*D/q + diff(rate*q, q)", "cost = ")]
    [InlineData("k = h*D\nminimize cost = K/q + limit((exp(k*q) - 1)/h, h, 0)", "cost = D*q + K/q")]
    [InlineData("theta = 0\nminimize cost = K*D/q + h*(exp(theta*q) - 1)/theta", "stationary q = ")]
    [InlineData("f(u) = h*u^2\nminimize cost = K*D/q + f(q + 1)", "diff(cost, q, 2) = ")]
    [InlineData("random y ~ Normal(D, K)\nminimize cost = h*E[max(q - y, 0)] + K*E[max(y - q, 0)]", "normcdf(")]
    [InlineData("random y ~ Uniform(0, 0.2)\nminimize cost = K*D/q*E[1/(1 - y)] + h*q", "E[1/(1 - y)] = ")]
    [InlineData("random y ~ Moments(0.1)\nminimize cost = K*D/q/E[1 - y] + h*q", "E[y] = 0.1")]
    [InlineData("solve z in [0, 100]: z*exp(z) + z = q\nminimize cost = K/q + h*z", "z = root(")]
    [InlineData("solve z in [0, inf): z*exp(z) = q\nminimize cost = K/q + h*z", "z = lambertw(q)")]
    [InlineData("minimize cost = (K + integral(h*t*(D + cos(2*pi*t)), t, 0, q))/q", "sin(2*q*pi)")]
    [InlineData("minimize cost = K*gammainc(q, h) + D*gamma(q) + erf(q)", "polygamma(1, q)")]
    [InlineData("minimize cost = (K + 9*ceil(q/50))*D/q + h*q/2", "ceil(")]
    [InlineData("decide n integer in [1, 9]\nminimize cost = K*D/q + h*q*sum(1/i, i, 1, n) + K/n", "stationary q = ")]
    [InlineData("u = 2*h\nminimize cost = K/q + integral(exp(-u*t^2)*t^q, t, 1, 2)", "u1")]
    [InlineData("minimize cost = K*D/q + h*q/2 + (if q < 100 then 2*D else if q < 500 then 1.9*D else 1.8*D)", "q_best = ")]
    public void DerivesModelsOfOtherShapes(string statements, string expected) => Assert.Contains(expected, Checked(Eoq + statements));

    [Fact]
    public void WritesTheObjectiveOutWhenTheStepsCannotBeFollowed()
    {
        var text = Checked(
            Eoq + "solve y in [0, 99]: y^3 + y = q + z\nsolve z in [0, 99]: z^3 + 2*z = y\nminimize cost = K/q + h*(y + z)",
            inSteps: false
        );
        Assert.Contains("diff(cost, q) = ", text);
    }

    [Fact]
    public void KeepsAChainOfDefinitionsShort()
    {
        var chain = string.Concat(Enumerable.Range(1, 12).Select(i => $"y{i} = sqrt(y{i - 1} + 1) + 1/(y{i - 1} + {i})\n"));
        Assert.InRange(Checked(Eoq + "y0 = q\n" + chain + "minimize cost = K/q + y12 + h*q").Length, 1, 8_000);
    }

    [Fact]
    public void NoticesAWrongLine() =>
        Assert.Equal(["(2)"], DerivedText.Faults("Teng2013", DerivedText.Of("Teng2013").Replace("E[p^2] = beta^2/3", "E[p^2] = beta^2/4")));

    private static string Checked(string model, bool inSteps = true)
    {
        var text = DerivedText.Of(model);
        Assert.True(DerivedText.Faults(model, text) is var faults && faults.Count == 0, $"{string.Join(", ", faults)} of\n{text}");
        Assert.Equal(inSteps, !text.Contains("step by step"));
        return text;
    }
}
