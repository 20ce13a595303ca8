using ImperfectEpq.Analysis;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests.Compiler;

/// <summary>The bound that stands in for a nested integral. <c>area</c> is t^3/6 in a form that the algebra cannot close.</summary>
public class ScreeningTests
{
    private const string Start = """
        model M
        decide t in (0, 4]
        area = integral(integral(u*atan(u + s^2)/atan(s^2 + u + 1e-300*exp(u*s)), u, 0, s), s, 0, t)
        require least: t >= 0.5

        """;

    private static readonly double[] Points = [0.6, 1, 1.9, 2.1, 3.5];

    [Theory]
    [InlineData("minimize f = 1/t + area", 5)]
    [InlineData("maximize f = t - area/t", 5)]
    [InlineData("minimize f = 1/t - area", 0)]
    [InlineData("maximize f = t + area", 0)]
    [InlineData("minimize f = 1/t + (2 - t)*area", 3)]
    [InlineData("minimize f = 1/t + (area - 1)^2", 0)]
    [InlineData("minimize f = 1/t + floor(area)*(1 - area)", 0)]
    [InlineData("minimize f = 1/t + integral(integral((u - 1)*exp(u^3*s), u, 0, s), s, 0, t/4)", 0)]
    public void TheObjectiveNeverBeatsItsBound(string objective, int bounded)
    {
        var compiled = ModelText.Compile(Start + objective);
        var (problem, sense) = (new InterpretedProblem(compiled).With([]), compiled.Model.Objective.Maximize ? -1 : 1);
        double[] exact = new double[problem.Shape.RowCount],
            bound = [.. exact],
            sides = new double[problem.Shape.SideCount];
        Regimes.Sides(problem.Shape, 0, sides);
        var finite = 0;
        foreach (var t in Points)
        {
            problem.Evaluate([t], sides, exact);
            Assert.True(problem.Screen([t], sides, bound));
            Assert.True(sense * bound[0] <= sense * exact[0], $"{bound[0]} does not bound {exact[0]} at {t}");
            Assert.Equal(exact[1..], bound[1..]);
            finite += double.IsFinite(bound[0]) ? 1 : 0;
        }

        Assert.Equal(bounded, finite);
    }

    [Fact]
    public void ASampleWithAGoodBoundAndABadValueIsNoOptimum()
    {
        // The bound 1/t is least at t = 4. The slope of 1/t + t^3/6 is zero where t^4 = 2.
        var solver = new ModelSolver(ModelText.Compile(Start + "minimize f = 1/t + area"));
        Assert.Equal(Math.Pow(2, 0.25), solver.Solve([]).Report.Point[0], 1e-9);
    }
}
