namespace ImperfectEpq.Tests.Reporting;

/// <summary>Each kind of stated formula is followed in steps, and every line holds when it is read back.</summary>
public sealed class FormulaReaderTests
{
    private const string Eoq = "model Eoq\nparam K = 50, D = 1000, h = 2\nassume K, D, h > 0\ndecide q in (0, inf)\n";

    [Theory]
    [InlineData("random y ~ Uniform(0, h)\nminimize cost = K*D/q + q*Var[3*y]", "E[y^2] = ")]
    [InlineData("random y ~ Uniform(0, D)\nminimize cost = h*q + K*D/q*Prob[y > K]", "cost = ")]
    [InlineData("random y ~ Uniform(0, D)\nminimize cost = h*q + E[y when y > K]/q", "cost = ")]
    [InlineData("A = K*D + 1\nf(u) = A*u^2\nminimize cost = A/q + f(q)", "A*q^2")]
    [InlineData("A = K*D + 1\nB = A*h\nminimize cost = B/q + subs(B, h = 3)*q", "3*A")]
    [InlineData("solve a: a + b = 5\nsolve b: b - a = 1\nc = a*q + b\nminimize cost = K/q + c", "diff(cost, q) = ")]
    [InlineData("solve a: a + b = q\nsolve b: b - 2*a = K\nminimize cost = K/q + h*b - a", "b = ")]
    [InlineData("same = h\nbig = q > D\nminimize cost = K*D/q + (if big then 2*same else same)*q", "if D < q then 2*h else h")]
    public void NamesAreKeptWhereTheyCanBe(string statements, string expected)
    {
        var text = DerivedText.Of(Eoq + statements);
        Assert.True(text.Contains(expected) && !text.Contains("step by step"), text);
        Assert.Empty(DerivedText.Faults(Eoq + statements, text));
    }
}
