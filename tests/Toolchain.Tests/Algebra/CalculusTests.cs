using static ImperfectEpq.Tests.ModelText;

namespace ImperfectEpq.Tests.Algebra;

/// <summary>Cases at the edge of each rule. Expected values are worked out by hand or by mpmath.</summary>
public sealed class CalculusTests
{
    private const string Names = "model M\nparam a = 2, zero = 0, minus = -1, below = -1\nassume a > 0, below < 0\n";

    [Theory]
    [InlineData("limit(exp(-u)*(exp(u) + 1), u, inf)", 1)]
    [InlineData("limit((exp(-u) + exp(-2*u))^(1/u), u, inf)", 0.36787944117144233)]
    [InlineData("limit(u^5*exp(-a*u) + 3, u, inf)", 3)]
    [InlineData("limit(exp(u)*u + 3, u, -inf)", 3)]
    [InlineData("limit(if exp(-u) > 0 then 1 else 2, u, inf)", 1)]
    [InlineData("limit(1/(1 + 2^-u), u, inf)", 1)]
    [InlineData("limit(sqrt(u^2 + 1)/u, u, -inf)", -1)]
    [InlineData("limit(sqrt(below^2)/below, below, 0)", -1)]
    [InlineData("limit(abs(below)/below + exp(1/below), below, 0)", -1)]
    [InlineData("limit(abs(a)/a, a, 0)", 1)]
    [InlineData("limit((1 + a/u)^u, u, inf)", 7.38905609893065)]
    [InlineData("series(exp(below)/below, below, 0, 1)", -0.5)]
    [InlineData("integral((sqrt(1 + t) - 1)/t, t, 0, 1)", 0.451974311826995)]
    [InlineData("integral(1 - normcdf(t), t, 0, inf)", 0.3989422804014327)]
    [InlineData("integral(t*(a - t)^(a/4), t, 0, a)", 1.5084944665313)]
    [InlineData("integral(t^minus, t, 1, a)", 0.6931471805599453)]
    [InlineData("integral(exp(-t^a), t, 0, 1e9)", 0.886226925452758)]
    [InlineData("integral(t*exp(-t^1.5), t, 0, 1e12)", 0.5953196743795)]
    [InlineData("integral(max(t^3 - a*t + minus + 1, 0), t, -2, 2)", 2)]
    [InlineData("integral(max(t^a - 1, 0), t, a + 1, a/4)", -6.666666666666667)]
    [InlineData("integral(max(exp(-t) - a/4, 0), t, 0, inf)", 0.15342640972002736)]
    [InlineData("integral(exp(-t)*max(exp(-t) - minus, 0), t, 0, inf)", 1.5)]
    [InlineData("integral(if zero*t^3 >= 0 then 1 else 5, t, 1, a)", 1)]
    [InlineData("sum(i, i, 0.5, a + 1)", 4.5)]
    [InlineData("sum(i, i, a, minus)", 0)]
    [InlineData("sum(i^2, i, 1, 100.5)", 338350)]
    [InlineData("sum(i/a^i, i, 1, inf)", 2)]
    [InlineData("u\nsolve u: (exp(u) - 1)^2 = a^2", 1.0986122886681098)]
    [InlineData("u\nsolve u in [-5, 5]: (exp(u) - 1)^2 = a^2", 1.0986122886681098)]
    [InlineData("u\nsolve u in [-5, 5]: (1 - exp(u))^2 = (a/4)^2", -0.6931471805599453)]
    [InlineData("u\nsolve u: zero*u^2 + u = a", 2)]
    [InlineData("u\nsolve u in [0, inf): zero*u^2 + u = a", 2)]
    [InlineData("u\nsolve u: (u^2 - a^2)/(u + a) = 0", 2)]
    [InlineData("((1 + zero)^1001 - 1)/zero + exp(zero)", 1002)]
    [InlineData("subs(integral(abs(t + a), t, 0, 1), a = -1)", 0.5)]
    [InlineData("subs(loss, a = a - 3) + loss\nloss = E[max(p - a, 0)]\nrandom p ~ Exponential(1)", 2.1353352832366127)]
    public void HasTheValue(string formula, double expected) => AssertClose(expected, Value($"{Names}minimize goal = {formula}"), 1e-10);

    [Theory]
    [InlineData("limit(exp(-u)*3^u, u, inf)", "EPQ043")]
    [InlineData("limit(exp(-u)*(exp(2*u) + 1), u, inf)", "EPQ043")]
    [InlineData("limit(exp(-u)*u^u, u, inf)", "EPQ043")]
    [InlineData("limit(abs(zero)/zero, zero, 0)", "EPQ043")]
    [InlineData("integral(1/t + exp(t^3), t, 0, 1)", "EPQ040")]
    [InlineData("integral(1/(1 - t)^2, t, 0, 1)", "EPQ040")]
    [InlineData("sum(1/i, i, 1, inf)", "EPQ040")]
    public void IsRefused(string formula, string id) =>
        Assert.Equal([id], TryBind($"{Names}minimize goal = {formula}").Errors.Select(error => error.Kind.Id));

    [Fact]
    public void APoleInsideTheRangeGivesNoNumber() =>
        Assert.False(double.IsFinite(Value($"{Names}minimize goal = integral((t + minus)^-10, t, 0, a)")));
}
