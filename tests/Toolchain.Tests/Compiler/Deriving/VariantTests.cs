using ImperfectEpq.Algebra;
using static ImperfectEpq.Tests.ModelText;

namespace ImperfectEpq.Tests.Compiler;

public sealed class VariantTests
{
    // The optimum is q = sqrt(K*D/h) = 4 and r = 1, at a cost of 2*sqrt(K*D*h) = 8. With r = 0 it costs 9.
    private const string Base = """
        private model Base
        param K = 2 "setup cost"
        param D = 8, h = 1
        assume K, D > 0, 0 < h <= 3
        decide q in (0, inf)
        decide r in [0, 5]
        random p ~ Uniform(0, 2)
        holding = h*E[p]*q
        rate(t) = D*t
        minimize cost = K*rate(1)/q + holding + (r - 1)^2
        require room: q <= 100
        output T = q/D
        baseline plain: r = 0
        output gain = plain - cost

        model Mine extends Base

        """;

    [Theory]
    [InlineData("", 8)]
    [InlineData("param K = 8", 16)]
    [InlineData("K = 4*Base.K", 16)]
    [InlineData("K = D", 16)]
    [InlineData("holding = 4*Base.holding", 16)]
    [InlineData("holding = 2*Base.holding\nparam h = 2", 16)]
    [InlineData("holding = 2*Base.holding\nmodel Next extends Mine\nholding = Mine.holding + 2*Base.holding", 16)]
    [InlineData("rate(u) = Base.rate(4*u)", 16)]
    [InlineData("ode rate'(t) = 4*D, rate(0) = 0", 16)]
    [InlineData("solve K: K^3 = 512", 16)]
    [InlineData("random p ~ Exponential(1/4)", 16)]
    [InlineData("param p = 4", 16)]
    [InlineData("p = 4", 16)]
    [InlineData("random h ~ Uniform(0, 8)\nholding = E[Base.holding]", 16)]
    [InlineData("param q = 2", 10)]
    [InlineData("decide q integer in [5, 9]", 8.2)]
    [InlineData("decide K in [8, 9]", 16)]
    [InlineData("require room: q <= 2", 10)]
    [InlineData("require room: q <= 2\nmodel Next extends Mine\ndrop room", 8)]
    [InlineData("cost = Base.cost + 1", 9)]
    [InlineData("maximize cost = -Base.cost", -8)]
    [InlineData("maximize profit = 20 - cost\ndrop plain, gain", 12)]
    [InlineData("maximize profit = 20 - cost\nbaseline plain: r = 0", 12)]
    [InlineData("decide h in [1, 9]\nmaximize cost = h - Base.cost/100", 3 - 0.08 * 1.7320508075688772)]
    [InlineData("h = 1 + r\nmaximize cost = r - (q - 1)^2", 2)]
    [InlineData("drop h, p\nholding = 4*q", 16)]
    public void AReplacementActsEverywhere(string statements, double optimum) =>
        AssertClose(optimum, Solve(Base + statements).Objective, 1e-9);

    [Fact]
    public void AReplacementKeepsItsPlaceAndDescription()
    {
        var model = Bind(Base + "param tax = 1, K = 3\noutput extra = tax\noutput T = 1\ndecide D in [1, 2]\ndecide z");
        Assert.Equal(["K", "h", "tax"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(["D", "q", "r", "z"], model.Decisions.Select(decision => decision.Name));
        Assert.Equal(["T", "plain", "gain", "extra"], model.Outputs.Select(output => output.Name));
        Assert.Equal("setup cost", model.Parameters[0].Description);
    }

    [Fact]
    public void ABaselineIsSolvedInTheVariant() =>
        Assert.Equal([0.25, 11, 1], Solve(Base + "require room: q <= 2").Outputs.Select(x => Math.Round(x, 9)));

    [Fact]
    public void AnInfeasibleBaselineHasNoValue() =>
        Assert.Equal([false, true, true], Solve(Base + "require some: r >= 1").Outputs.Select(double.IsNaN));

    [Fact]
    public void ADroppedOutputStaysAsADefinitionWhileItIsUsed()
    {
        var model = Bind(Base + "drop T, gain\nrequire short: T <= 1");
        Assert.Equal(["plain"], model.Outputs.Select(output => output.Name));
        Assert.Equal(["holding", "rate", "cost", "T"], model.Definitions.Select(definition => definition.Name));
    }

    [Theory]
    [InlineData("param K = -1", "EPQ030")]
    [InlineData("K = K + 1", "EPQ022")]
    [InlineData("drop holding", "EPQ020")]
    [InlineData("drop plain", "EPQ020")]
    [InlineData("drop rooms", "EPQ034")]
    [InlineData("param r = 1", "EPQ036")]
    [InlineData("maximize profit = -cost", "EPQ035")]
    [InlineData("q = 2*Base.q", "EPQ033")]
    [InlineData("K = Other.K", "EPQ033")]
    [InlineData("param rate = 1", "EPQ023")]
    public void AWrongVariantGetsOneError(string statements, string id) =>
        Assert.Equal([id], Refusals(Base + statements).Select(error => error.Kind.Id));

    [Theory]
    [InlineData("model Teng2013\nminimize f = 1\n", 1)]
    [InlineData("", 2)]
    public void TheBaseIsSoughtInTheFileThenItsImportsThenTheShippedModels(string own, int expected)
    {
        var model = Bind(
            $"import \"lib/a.epq\"\n{own}model Mine extends Teng2013",
            ("lib/a.epq", "import \"../b.epq\""),
            ("b.epq", "model Teng2013\nminimize f = 2")
        );
        Assert.Same((Expr)expected, model.Objective.Value);
    }

    [Fact]
    public void AModelMayTakeTheNameOfTheShippedOneThatItExtends() =>
        Assert.Same((Expr)1, Bind("model Teng2013 extends Teng2013\nparam K = 1").Parameters.Single(p => p.Name == "K").Default);
}
