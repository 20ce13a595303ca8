namespace ImperfectEpq.Tests.Language;

/// <summary>The names of the functions are not reserved, and one that does not exist gets no misleading hint.</summary>
public class FunctionNameTests
{
    private static readonly string[] Names =
        "sin cos tan atan sinh cosh tanh erf norminv gamma loggamma polygamma gammainc factorial choose lambertw floor ceil".Split(' ');

    // Each of these files was valid before any of the names had a meaning.
    [Theory]
    [InlineData("param @ = 3\nminimize f = @*x", 6)]
    [InlineData("@ = x + 1\nminimize f = @^2", 9)]
    [InlineData("@(t) = 10*t\nminimize f = @(x)", 20)]
    [InlineData("@(t, u, v) = t + u*v\nminimize f = @(x, 2, 3)", 8)]
    [InlineData("g(@) = 2*@\nminimize f = g(x)", 4)]
    [InlineData("ode @'(t) = 3, @(0) = 1\nminimize f = @(x)", 7)]
    [InlineData("random @ ~ Uniform(0, x)\nminimize f = E[@]", 1)]
    [InlineData("solve @: 4*@ = x\nminimize f = @", 0.5)]
    [InlineData("require @: x > 1\nminimize f = if @ then 5 else 0", 5)]
    [InlineData("minimize f = integral(@, @, 0, x) + diff(7*@, @)", 9)]
    public void AModelsOwnDeclarationComesFirst(string statements, double expected) =>
        Assert.All(Names, name => Assert.Equal(expected, ModelText.Value("model M\ndecide x\n" + statements.Replace("@", name), 2), 1e-12));

    [Fact]
    public void AParameterAndAFunctionCanShareAName() =>
        Assert.Equal(4 * 6, ModelText.Value("model M\nparam gamma = 4\ndecide x\nminimize f = gamma*factorial(x + 1)", 2));

    [Theory]
    [InlineData("lambert(x)", "Did you mean 'lambertw'?")]
    [InlineData("Gamma(x)", "Did you mean 'gamma'?")]
    [InlineData("holdng(x)", "Did you mean 'holding'?")]
    [InlineData("cot(x)", "Write it as cos(x)/sin(x).")]
    [InlineData("erfc(x)", "Write it as 1 - erf(x).")]
    [InlineData("bessel(x)", "Define it, as in 'bessel(x) = x^2'.")]
    [InlineData("F(x)", "Define it, as in 'F(x) = x^2'.")]
    [InlineData("cost*x", "Declare it, as in 'param cost = 1'.")]
    public void AnUnknownNameGetsAHintThatFits(string formula, string hint) =>
        Assert.Contains(
            hint,
            Assert.Single(ModelText.TryBind($"model M\ndecide x\nholding(t) = t\nminimize f = {formula}").Errors).ToString()
        );
}
