using System.Collections.Concurrent;

namespace ImperfectEpq.Tests;

/// <summary>A generated class and its interpreted file are the same <see cref="IModel"/>.</summary>
public sealed class InterfaceTests
{
    private static readonly ConcurrentDictionary<string, ModelFile> Files = [];

    [Theory]
    [InlineData("Interface", "Chained Trucks Counted Clashing")]
    [InlineData("Textbook", "Backorders QuantityDiscount Newsvendor TradeCredit SharedBudget Shipments")]
    [InlineData("Faults", "IntegerDivision Keywords Solver Value lowercase LostDomain")]
    public void BothKindsAgree(string file, string models) =>
        Assert.All(
            models.Split(' '),
            name =>
            {
                var (generated, interpreted) = (Generated(name), Interpreted(file, name));
                var best = generated.Solve();
                Assert.Equal(SolveStatus.Optimal, best.Status);
                Func<IModel, IModel>[] changes =
                [
                    model => model,
                    .. generated.Parameters.Take(2).Select(Func<IModel, IModel> (own) => model => model.With(own.Name, own.Value * 1.25)),
                    .. generated.Parameters.Take(1).Select(Func<IModel, IModel> (own) => model => model.With(own.Name, double.NaN)),
                    .. generated.Constraints.Select(Func<IModel, IModel> (own) => model => model.Relax(own.Name)),
                    .. generated.Decisions.Take(2).Select(Func<IModel, IModel> (own) => model => model.Fix(own.Name, best[own.Name] + 1)),
                    .. generated.Decisions.Take(1).Select(Func<IModel, IModel> (own) => model => model.Grid(own.Name, 1, 2.5, 3, 200)),
                ];
                foreach (var change in changes)
                    Agree(change(generated), change(interpreted));
                foreach (var point in ((double[])[1, 0.75, -1]).Select(scale => best.Decisions.Select(value => value * scale).ToList()))
                    Agree(Numbers(generated.Evaluate(point)), Numbers(interpreted.Evaluate(point)));
            }
        );

    [Fact]
    public void AChainIsSeveralRowsOfOneName() =>
        Both(
            "Chained",
            model =>
            {
                Assert.Equal(
                    [("band", false, false), ("band", false, false), ("line", true, false), ("above", false, true)],
                    model.Constraints.Select(own => (own.Name, own.IsEquation, own.IsStrict))
                );
                var at = model.Evaluate([3.5, 2]);
                Assert.Equal([14.25, -3, 5.5, 2, 1, 1, 2], Numbers(at.Objective));
                Assert.Equal([0.5, -1, 0, 0, 0, 0, 0], Numbers(at.Constraint("band")));
                Assert.Equal(["band", "line"], model.Solve().ActiveConstraints);
                Assert.Equal(5, model.Relax("band").Solve()["x"], 1e-9);
            }
        );

    [Fact]
    public void BaselinesFollowTheRestrictions() =>
        Both(
            "Chained",
            model =>
            {
                Agree([21, double.NaN, 8, 1, double.NaN], model.Solve().Outputs);
                Agree([21, 28, 9, 1, 1], model.Relax("band").Solve().Outputs);
                Agree([21, double.NaN, -7, 0, double.NaN], model.Fix("x", 1).Solve().Outputs);
            }
        );

    [Fact]
    public void ASumIsEvaluatedOnThePieceThatThePointIsIn() =>
        Both("Trucks", model => Agree([1370, 1 - 280_000 / 62_500.0, 560_000 / 15_625_000.0], Numbers(model.Evaluate([250]).Objective)));

    [Fact]
    public void AWholeDecisionHasWholeEndsAndNoSlopeWhereItCounts() =>
        Both(
            "Counted",
            model =>
            {
                Assert.True(model.Decisions[0] is { IsInteger: true, Lower: 1, Upper: 7, IsLowerOpen: false });
                Agree([double.NaN, 2.25], model.Evaluate([1, 3]).Objective.Gradient);
                Assert.Equal((true, false), (model.Evaluate([2, 3]).IsFeasible, model.Evaluate([2.5, 3]).IsFeasible));
            }
        );

    [Fact]
    public void BothKindsRefuseParametersInTheSameWords() =>
        Assert.Equal(
            Interpreted("Interface", "Chained").With("top", 0.5).Solve().Reason,
            Generated("Chained").With("top", 0.5).Solve().Reason
        );

    [Fact]
    public void AUsersClassHasNoFormulasToAnalyse() =>
        Assert.Contains("ModelFile", Assert.Throws<ArgumentException>(() => new Chained().Certify()).Message);

    [Fact]
    public void ATokenChangesNoAnswer()
    {
        using var source = new CancellationTokenSource();
        Assert.Equal(5, new Clashing().Solve(source.Token).Objective, 1e-12);
        Assert.Equal(9, new Clashing().SolveWith(4, null, null, source.Token).Objective, 1e-12);
    }

    [Fact]
    public void GeneratedCodeIsStoppedMidway()
    {
        Func<CancellationToken, object>[] calls =
        [
            token => new Endless().Solve(token),
            token => new Endless().SolveWith(1, token),
            token => Endless.SolveAll([new(), new()], token).ToList(),
            token => Generated("Endless").Solve(token),
            token => Generated("Endless").Evaluate([1], token),
        ];
        Assert.All(
            calls,
            call =>
            {
                using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(50));
                Assert.Equal(source.Token, Assert.ThrowsAny<OperationCanceledException>(() => call(source.Token)).CancellationToken);
                Assert.Equal(Math.Sqrt(2), new Endless(new() { n = 1 }).Solve().f, 1e-12);
            }
        );
    }

    // A class cannot have the name of one of its members.
    private static IModel Generated(string name) =>
        (IModel)Activator.CreateInstance(GeneratedModel.TypeOf(name == "Value" ? "Value_" : name))!;

    private static IModel Interpreted(string file, string name) =>
        Files.GetOrAdd(file, own => ModelFile.Load(Repository.PathOf($"tests/Generated.Tests/Models/{own}.epq"))).Model(name);

    private static void Both(string name, Action<IModel> test) => Assert.All([Generated(name), Interpreted("Interface", name)], test);

    private static void Agree(IModel generated, IModel interpreted)
    {
        Assert.Equal(Listing(generated), Listing(interpreted));
        var (one, other) = (generated.Solve(), interpreted.Solve());
        Assert.Equal((one.Status, one.Reason), (other.Status, other.Reason));
        Assert.Equal(one.ActiveConstraints, other.ActiveConstraints);
        Agree([one.Objective, .. one.Decisions, .. one.Outputs], [other.Objective, .. other.Decisions, .. other.Outputs]);
    }

    private static void Agree(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a)));

    private static object[] Listing(IModel model) =>
        [
            (model.Name, model.Description, model.Maximizes),
            .. model.Outputs.Prepend(model.Objective).Select(own => (own.Name, own.Description)),
            .. model.Parameters.Select(own => (own.Name, own.Description, own.Value)),
            .. model.Decisions.Select(own =>
                (own.Name, own.Description, own.IsInteger, own.Lower, own.Upper, own.IsLowerOpen, own.IsUpperOpen)
            ),
            .. model.Constraints.Select(own => (own.Name, own.Description, own.IsEquation, own.IsStrict)),
        ];

    private static double[] Numbers(ModelEvaluation at) =>
        [at.IsFeasible ? 1 : 0, .. at.Constraints.Prepend(at.Objective).SelectMany(Numbers)];

    private static double[] Numbers(FunctionValue at) => [at.Value, .. at.Gradient, .. at.Hessian.SelectMany(row => row)];
}
