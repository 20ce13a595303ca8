using System.Globalization;

namespace ImperfectEpq.Tests;

/// <summary>The faults that users of other generators and solvers report, through the generated code and through the tool.</summary>
public sealed class FaultTests
{
    private const string File = "Faults";

    [Theory]
    [InlineData("IntegerDivision", 1, 4 + 1.0 / 12, 0.5, 0)]
    [InlineData("UntakenBranch", -2, 4, -4, 2)]
    [InlineData("UntakenBranch", 0, 0, 0, 2)]
    [InlineData("UntakenBranch", 1, 2, 0.5, 0.75)]
    [InlineData("PowersAtZero", 0, 0, 0, 4)]
    [InlineData("SignOfRoot", -3, 6, -2, 0)]
    [InlineData("Precedence", 0, 2561.001, -0.6931471805599453, -1.5195469860817986)]
    public void DerivativesAreRight(string name, double x, double value, double slope, double curvature)
    {
        var model = new GeneratedModel(GeneratedModel.TypeOf(name), []);
        var tool = Solved.Run("eval", File, name, "--at", "x=" + x.ToString(CultureInfo.InvariantCulture)).Exits(0).Json;

        // Every other lane takes the other branch.
        double[][] lanes = [.. Enumerable.Range(0, 8).Select(lane => new[] { lane % 2 == 0 ? x : 0.5 - x })];
        double[][] results =
        [
            model.At("Hessian", [x]),
            [
                tool.GetProperty("value").GetDouble(),
                tool.GetProperty("gradient")[0].GetDouble(),
                tool.GetProperty("hessian")[0][0].GetDouble(),
            ],
            .. model.BatchSuffixes.Select(suffix => model.Batch("Hessian", suffix, lanes, 1, 1)[0]),
        ];
        Assert.All(results, jet => Assert.Equal([value, slope, curvature], jet, (a, b) => Math.Abs(a - b) < 1e-12));
    }

    [Theory]
    [InlineData(0, 1, 0, 2)]
    [InlineData(1, 0, 1, 2)]
    public void ALowPowerHasDerivativesAtZero(double n, double value, double slope, double curvature) =>
        Assert.Equal(new(value, slope, curvature), new PowersAtZero(new() { n = n }).Hessian(0));

    [Fact]
    public void DefaultsAreExact() =>
        Assert.Equal(
            new()
            {
                L = 1.0 / 12,
                third = 1.0 / 3,
                root2 = Math.Sqrt(2),
                huge = 1e300,
                tiny = 1.5e-300,
            },
            new IntegerDivision().Inputs
        );

    [Fact]
    public void KeywordsAndTakenNamesStillWork()
    {
        var best = new Keywords(new() { @base = 12, Parameters_ = 14 }).Solve();
        Assert.Equal(
            [12, 3, 14, 5, 3, 6],
            [best.lambda, best.values, best.Status_, best.index, best.Create, best.@int],
            (a, b) => Math.Abs(a - b) < 1e-6
        );
        Assert.Equal((15, true), (best.@class, best.Solution_));
        Close.Objective(144, best.@this);
        Assert.Equal(
            4,
            Solved.Run("solve", File, "Keywords").Exits(0).Json.GetProperty("decisions").GetProperty("Status").GetDouble(),
            1e-6
        );
        Assert.Equal(3, new Value_().Solve().f);
        Assert.Equal(2, new lowercase().Solve().n);
        Close.Decision(Math.Log(2), new Solver().Solve().x);
    }

    [Fact]
    public void SharedSubexpressionsDoNotMultiply()
    {
        double y = 0.3,
            slope = 1;
        for (var i = 0; i < 48; i++)
            (y, slope) = (Math.Log(1 + y + y * y), slope * (1 + 2 * y) / (1 + y + y * y));
        Close.Jet([y - 0.15, slope - 0.5], new GeneratedModel(typeof(Doubling), []).At("Gradient", [0.3]), [0.3]);
        Close.Objective(y - 0.15, Solved.Run("eval", File, "Doubling", "--at", "x=0.3").Exits(0).Json.GetProperty("value").GetDouble());
    }

    [Theory]
    [InlineData("OnAJump", 1, 3)]
    [InlineData("OnAKink", 0.75, 3)]
    [InlineData("KinksInASum", 21.25, 5)]
    [InlineData("JumpsInASum", 9.833333333333332, 2.5)]
    [InlineData("KinkBetweenDoubles", 1, 1.4142135623730951)]
    [InlineData("OnABound", -10, 10)]
    [InlineData("LostDomain", 1, 1)]
    [InlineData("TwoValleys", -8.049613565790728, 8.097895312371574)]
    public void TheSolverFindsAwkwardOptima(string model, double objective, double x) =>
        Solved.BothWays(File, model, ("f", objective), ("x", x));

    [Fact]
    public void DecisionsMayDifferInScale() => Solved.BothWays(File, "FarApart", ("f", 4), ("small", 1e-5), ("large", 1e6));

    [Fact]
    public void AnInfimumIsNotAnOptimum()
    {
        var best = new AcrossAJump().Solve();
        Assert.Equal((SolveStatus.NotAttained, double.NaN, double.NaN), (best.Status, best.x, best.f));
        Assert.Equal("not-attained", Solved.Run("solve", File, "AcrossAJump").Exits(1).Json.GetProperty("status").GetString());
    }

    [Fact]
    public void MaxDoesNotHideAnUndefinedArgument()
    {
        var (model, values) = (new UndefinedInMax(), new double[8]);
        model.Value([-1, 1, -1, 1, -1, 1, -1, 1], values);
        Assert.Equal([double.NaN, double.NaN, 4], [model.Value(-1), values[0], values[1]]);
        Assert.False(model.IsFeasible(-1));
        Assert.False(Solved.Run("eval", File, "UndefinedInMax", "--at", "x=-1").Json.GetProperty("feasible").GetBoolean());
    }
}
