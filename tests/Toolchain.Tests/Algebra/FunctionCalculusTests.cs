namespace ImperfectEpq.Tests.Algebra;

/// <summary>Integrals, roots and quotients of special functions in doubles, at x = 1. Each value is a closed form worked by hand.</summary>
public class FunctionCalculusTests
{
    public static TheoryData<string, double> Values =>
        new()
        {
            { "integral(t^2*cos(1e-9*x*t), t, 0, 3)", 9 },
            { "integral(t*exp((x - 1)*t)*sin((x - 1)*t + 1), t, 0, 2)", 2 * Math.Sin(1) },
            { "integral(exp(-200*x*t)*cos(t), t, 0, 10)", 200 / 40_001.0 },
            { "integral(t*exp(200*x*t)*sin(t), t, -10, 0)", 400 / 40_001.0 / 40_001 },
            { "integral(exp(-t^2)*cos(3*x*t), t, -inf, inf)", Math.Sqrt(Math.PI) * Math.Exp(-2.25) },
            { "integral(ceil(x*t), t, -1.5, 2.5)", 4 },
            { "integral(ceil((x - 1)*t + 2), t, 0, 3)", 6 },
            { "integral(floor(t)*ceil(2*t), t, 2*x, 0)", -3.5 },
            { "integral(t - floor(t), t, 0, 10000.5*x)", 5000.125 },
            { "diff(integral(floor(x*t), t, 0, 2.5), x)", 3 },
            { "integral(1 - gammainc(10000*x, t), t, 0, inf)", 10_000 },
            { "integral(1/cosh(10000*x*(t - 5))^2, t, 0, 21)", 2e-4 },
            { "root(sin(50*x*u) - 0.999, u, 0.1, 10)", (Math.Asin(0.999) + 2 * Math.PI) / 50 },
            { "root(3*u + sin(2*pi*u)/pi - 3000*x, u, 0, inf)", 1000 },
            { "root(floor(u) + u - 2.5*x, u, 0, 5)", 1.5 },
            { "factorial(200*x)/factorial(198*x)", 39_800 },
            { "ln(cosh(10000*x))", 10_000 - Math.Log(2) },
            { "sin(x - 1)/(x - 1)", 1 },
            { "(gamma(x - 2.5) - gamma(-2.5))/x", 28 * Math.Sqrt(Math.PI) / 15 },
            { "sum(choose(5*x, i), i, 0, 200)", 32 },
        };

    [Theory]
    [MemberData(nameof(Values))]
    public void HasItsValue(string formula, double expected) => Assert.Equal(expected, At(formula), 2e-12 * Math.Abs(expected));

    [Theory]
    [InlineData("integral(tan(x*t), t, 0, 3)")]
    [InlineData("integral(gamma(x*t), t, -1.5, -0.5)")]
    [InlineData("root(floor(u) + u - 3.5*x, u, 0, 5)")]
    [InlineData("diff(floor(x), x)")]
    public void HasNone(string formula) => Assert.False(double.IsFinite(At(formula)));

    // The first crest that reaches the level is the 160th. A later one would be a wrong answer.
    [Fact]
    public void ARootFarAlongAWaveIsTheFirstOrNone() =>
        Assert.True(At("root(cos(200*x*u) + u/50 - 1.1, u, 0, inf)") is double.NaN or (> 5.02 and < 5.03));

    private static double At(string formula) => ModelText.Value($"model M\ndecide x\nminimize f = {formula}", 1);
}
