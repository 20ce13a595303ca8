using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>Each rule that proves one valley, and beside it a model that misses the rule's precondition.</summary>
public sealed class ValleyTests
{
    private const string Q = "decide Q in (0, inf);";
    private const string XY = "decide x in (0, inf); decide y in (0, inf);";

    [Theory]
    [InlineData("Convex", "param K = 45, h = 3;" + Q + "minimize c = K/Q + h*Q")]
    [InlineData("Convex", "param e = 0.4;" + Q + "maximize c = 9*Q^e - Q")]
    [InlineData("Convex", Q + "decide B in [0, Q]; minimize c = 90/Q + 3*(Q - B)^2/(2*Q) + 5*B^2/(2*Q)")]
    [InlineData("Convex", "decide r in [0, 50]; minimize c = r + 40/(1 + 2*r) - sqrt(r)")]
    [InlineData("Convex", "param top = 0.5; decide p in (0, top]; minimize c = 1/(1 - p) + ln(top/p)")]
    [InlineData("Convex", "decide x in [0, 9]; decide y in [0, 9]; maximize c = x*(10 - 2*x + y) + y*(8 - 2*y + x)")]
    [InlineData("Convex", XY + "maximize c = x^0.3*y^0.5 - x - y; require r: x + 2*y = 1")]
    [InlineData("Convex", Q + "minimize c = (if Q >= 500 then 9.5 else 10)*1200 + 54000/Q + 1.5*Q")]
    [InlineData("Convex", "param k = 0; decide x in [-5, 5]; minimize c = (x - 1)^2 + (if k > 0 then -exp(x) else exp(x))")]
    [InlineData("ConvexInLogarithms", Q + "minimize c = 50/Q + 2*sqrt(Q)")]
    [InlineData("ConvexInLogarithms", Q + "decide m integer in [1, inf); minimize c = (60 + 200/m)/Q + Q*(2 + m/9)")]
    [InlineData("ConvexInLogarithms", XY + "minimize c = 1/(x*y) + x*y^2 + x; require r: y <= 2*x^2")]
    [InlineData("ConvexInLogarithms", "param k = 0.1;" + Q + "minimize c = 50/Q + 9*(exp(k*Q) - 1 - k*Q)/(k^2*Q)")]
    [InlineData("Ratio", "decide x in [0, 9]; decide y in [0, 9]; minimize c = (9 + x^2 + 2*y^2 + x*y - x)/(1 + x + y)")]
    [InlineData("OneTurn", Q + "minimize c = Q^3 + 2*Q^2.5 - 5*Q^2 - Q^1.5")]
    public void AValleyIsProved(string kind, string statements)
    {
        var model = Case.Of(statements);
        var (found, (sure, _)) = (model.Solve(), model.Certify(Certifier.DefaultWork / 1000));
        Assert.True(found.Report.IsGlobal);
        Assert.Equal(kind, ProofsThatHold(model, 0).First().ToString());
        Assert.Equal(sure.Objective, found.Objective, 1e-9 * Math.Abs(sure.Objective));
    }

    [Theory]
    // A coefficient or an exponent has the wrong sign for these parameters.
    [InlineData("param k = -3; decide x in [-2, 2]; minimize c = x^4 + k*x^2 + x")]
    [InlineData("param e = 2; decide x in [1, 9]; maximize c = x^e - 9*x")]
    [InlineData("param k = 1; decide x in [-5, 2]; minimize c = (x - 1)^2 + (if k > 0 then -exp(3*x) else exp(x))")]
    [InlineData("param k = 5; decide x in [0, 9]; decide y in [0, 9]; minimize c = x^2 + y^2 + k*x*y - 4*x - 5*y")]
    // A power is convex only on one side of zero, or with the right exponents.
    [InlineData("decide x in [-3, 3]; minimize c = x^3 - 3*x")]
    [InlineData("decide x in [-3, 3]; minimize c = (x^2 - 1)^2 + x/9")]
    [InlineData("decide x in [0, 4]; decide y in [0, 4]; maximize c = x^0.7*y^0.7 - 0.8*x - 0.8*y")]
    [InlineData("decide x in [0, 4]; decide y in [1, 9]; minimize c = x^2/y^3 - x/9 + y/9")]
    // A pole, or a gap in the domain, parts the range.
    [InlineData("decide x in [-4, 5]; minimize c = 1/x^2 + (x - 1)^2")]
    [InlineData("param top = 3; decide p in (0, top]; minimize c = 1/(1 - p)^2 + ln(top/p)")]
    [InlineData("decide x in [-4, 5]; minimize c = (x - 0.1)^2 - ln(x^2 - 1)")]
    // The feasible set is not convex, or not in the coordinates in which the cost is.
    [InlineData("decide x in [-4, 5]; minimize c = (x - 0.1)^2; require r: x^2 >= 1")]
    [InlineData("decide x in [-4, 5]; decide y in [-4, 5]; minimize c = (x - 0.1)^2 + 9*y^2; require r: x^2 + y^2 = 1")]
    [InlineData("decide x in [0.1, 9]; decide y in [0.1, 9]; minimize c = sqrt(x) + 1.1*sqrt(y); require r: x + y >= 5")]
    [InlineData("decide x in [-4, 5]; minimize c = (x - 0.1)^2 + (if x^2 >= 1 then 0 else 9)")]
    // A logarithm is no coordinate where the decision may be zero or negative.
    [InlineData("decide x in [-4, 5]; decide y in [1, 2]; minimize c = x^2*y^4 + x^3*y")]
    // The divisor is not linear, the slope turns twice, or the function has no rule.
    [InlineData("decide x in [-9, 9]; minimize c = (2 + (x - 0.1)^2)/(1 + x^4)")]
    [InlineData(Q + "minimize c = Q^3 - 6*Q^2 + 9*Q + 0.1/Q")]
    [InlineData(Q + "minimize c = 100/Q + 100*Q - 60*exp(-((Q - 1.7)/0.01)^2)")]
    [InlineData("decide x in [0, 20]; minimize c = x/9 + sin(x)")]
    [InlineData("decide n integer in [1, 90]; minimize c = 50/n + sum(1/sqrt(k), k, 1, n)")]
    public void NothingIsClaimedWithoutTheRulesPrecondition(string statements)
    {
        var model = Case.Of(statements);
        Assert.False(model.Solve().Report.IsGlobal);
        Assert.Contains(Enumerable.Range(0, model.Solver.Compiled.Regimes.All.Count), regime => !ProofsThatHold(model, regime).Any());
    }

    [Fact]
    public void TheSignsOfCoefficientsAreTestedForEachSetOfParameters()
    {
        var model = Case.Of("param k = 3; decide x in [-2, 2]; minimize c = x^4 + k*x^2 + x");
        Assert.Equal([true, true, false], new[] { 3.0, 0, -3 }.Select(k => model.With("k", k).Solve().Report.IsGlobal));
    }

    [Fact]
    public void TwoRootsThatAreZeroTogetherMakeNoFloor()
    {
        // The origin is best along both axes. The expected cost is the least on x + y = 282, where differential evolution ends too.
        var least = Enumerable
            .Range(0, 30_000)
            .Select(i => i / 1000.0)
            .Min(x => 15.8 * x + 0.749 * (282 - x) + 0.383 * x * x - 13.2 * Math.Sqrt(x * (282 - x)));
        var model = Case.Of(
            """
            decide x in [0, inf); decide y in [0, inf); require budget: x + y <= 282
            minimize c = 15.8*x + 0.749*y + 0.383*x^2 - 13.2*sqrt(x)*sqrt(y)
            """
        );
        Assert.Equal(least, model.Solve().Report.Objective, 1e-5);
    }

    [Fact]
    public void AProofLeansOnNoConstraintThatMayBeRelaxed()
    {
        var model = Case.Of("decide x in [-3, 3]; minimize c = x^3 - 3*x; require r: x >= 0");
        var found = (model with { Restrictions = new() { Relaxed = ["r"] } }).Solve();
        Assert.Equal((-3, false), (found.Decisions[0], found.Report.IsGlobal));
    }

    [Theory]
    [InlineData(SolveStatus.NotAttained, Q + "minimize c = 1 + exp(-Q)")]
    [InlineData(SolveStatus.NotAttained, Q + "minimize c = 5 + 1/Q")]
    [InlineData(SolveStatus.NotAttained, "decide x in (-inf, inf); decide y in [1, inf); minimize c = 0.6*(exp(x/2) - 1)/x + 0.56*y^2")]
    [InlineData(SolveStatus.NotAttained, XY + "minimize c = 1/(x*y) + x*(1 + y)")]
    [InlineData(SolveStatus.NotAttained, Q + "minimize c = 9/Q + Q; require r: Q < 2")]
    [InlineData(SolveStatus.Unbounded, Q + "minimize c = -ln(Q)")]
    [InlineData(SolveStatus.Infeasible, Q + "minimize c = 9/Q + Q; require r: Q^2 + 1 <= Q")]
    public void AValleyWithoutAFloorKeepsItsStatus(SolveStatus status, string statements)
    {
        var model = Case.Of(statements);
        Assert.NotEmpty(ProofsThatHold(model, 0));
        Assert.Equal((status, false), (model.Solve().Status, model.Solve().Report.IsGlobal));
    }

    [Fact]
    public void BranchAndBoundInAValleyFindsTheBestWholeValue()
    {
        // At its best Q the cost is 2*sqrt((60 + S/m)*(2 + m/9)).
        var model = Case.Of("param S = 1;" + Q + "decide m integer in [1, inf); minimize c = (60 + S/m)/Q + Q*(2 + m/9)");
        foreach (var setup in Enumerable.Range(0, 60).Select(k => Math.Pow(1.2, k)))
        {
            var found = model.With("S", setup).Solve();
            var least = Enumerable.Range(1, 999).Min(m => 2 * Math.Sqrt((60 + setup / m) * (2 + m / 9.0)));
            Assert.True(found.Report.IsGlobal);
            Assert.Equal(least, found.Objective, 1e-12 * least);
        }
    }

    internal static IEnumerable<ValleyKind> ProofsThatHold(Case model, int regime)
    {
        var shapes = model.Solver.Compiled.Shapes;
        return shapes
            .Proofs[regime]
            .Where(own => shapes.Conditions([own.Condition]).Evaluate(model.Parameters)[0] == 1)
            .Select(own => own.Kind);
    }
}
