using System.Text.Json;
using ImperfectEpq.Models;
using Microsoft.Extensions.Configuration;

namespace ImperfectEpq.Tests;

/// <summary>The classes of models with sets. Expected values are closed forms, or come from Models/sets.py.</summary>
public sealed class SetClassTests
{
    private const string Small = "model A\nset Item = {0}\nparam c[Item] = 2\ndecide x[Item] in [0, 9]\nminimize f = {1}";

    private static readonly JointReplenishment.Parameters Family = new()
    {
        Item = ["flour", "sugar", "yeast", "salt", "cocoa", "vanilla"],
        D = [9000, 5200, 700, 900, 400, 40],
        k = [12, 15, 18, 14, 25, 20],
        h = [0.9, 1.1, 1.6, 0.3, 2.4, 3],
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2000)]
    public void MembersAreGivenAtRunTime(int count)
    {
        double[] demand = [.. Enumerable.Range(0, count).Select(i => 100.0 + (37 * i % 900))];
        var best = new Shelf(
            new()
            {
                Item = [.. demand.Select((_, i) => $"sku{i}")],
                D = demand,
                K = [.. demand.Select(_ => 49.0)],
                W = 30 * count,
            }
        ).Solve();

        // Lots that fill the shelf are in proportion to sqrt(K*D/E[1 - p]).
        var roots = Array.ConvertAll(demand, D => Math.Sqrt(49 * D / 0.98));
        var scale = roots.Sum() / (30 * count);
        Near(roots.Select(root => root / scale), best.Q);
        Near([(scale * roots.Sum()) + (30 * count), 1 - (scale * scale), count], [best.cost, best.space_price, best.items]);
        Assert.Equal((SolveStatus.Optimal, null, $"sku{count - 1}"), (best.Status, best.Reason, best.Item[^1]));
    }

    [Fact]
    public void AListedDefaultStaysWithItsMember()
    {
        var best = new Shelf(
            new()
            {
                Item = ["crème pot", "mug"],
                k = 8,
                W = 1e6,
            }
        ).Solve();
        Near([Math.Sqrt(90 * 400 / 0.98 / 4), Math.Sqrt(70 * 1500 / 0.98 / 4)], best.Q);
        Assert.Equal([false, true], best.large);
        Assert.Equal(0, best.space_price);
    }

    [Fact]
    public void TheLastIndexChangesFastest()
    {
        var best = new Targets(new() { weeks = 3, aim = [12, 5, 30, 8, 6, 12] }).Solve();
        Assert.Equal([1, 2, 3], best.Week);
        Near([10, 5, 27, 6, 6, 9], best.x);
        Near([-4, 0, -6], best.line_price);
    }

    [Fact]
    public void KernelsHaveIntegralsAndRoots() => Near([1, 2], new Looped(new() { a = [1, 33] }).Solve().x);

    [Fact]
    public void AWholeDecisionIsAnInt()
    {
        Assert.Equal([1, 3], new Nearest().Solve().n);
        var huge = new Nearest(new() { a = [1, 3e9] }).Solve();
        Assert.Equal((SolveStatus.Failed, double.NaN), (huge.Status, huge.f));
        Assert.Contains("n[two], 3000000000, does not fit an int", huge.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void TheShippedWarehouseAgreesWithMpmath()
    {
        var best = new SharedWarehouse(
            new()
            {
                Item = ["kettle", "toaster", "blender", "mixer", "scale"],
                D = [2400, 1500, 900, 600, 3200],
                K = [140, 110, 160, 190, 70],
                c = [18, 22, 35, 60, 9],
                h = [4.5, 5.5, 8, 13, 2.2],
                b = [12, 16, 20, 30, 7],
                room = [0.9, 1.2, 1.5, 2.4, 0.3],
                worst = [0.06, 0.04, 0.1, 0.05, 0.08],
            }
        ).Solve();
        Near([10889.4351457, -1.12379914178, -0.0124453997773], [best.cost, best.space_price, best.budget_price]);
        Near([370.328304742, 227.65040594, 187.028831548, 129.340606472, 446.592899053], best.Q);
        Near([119.988091097, 71.0649155844, 61.4617738325, 46.0352996604, 118.233244479], best.B);
    }

    [Fact]
    public void TheShippedFamilyAgreesWithEnumeration()
    {
        var best = new JointReplenishment(Family).Solve();
        Near([2131.60111966, 0.109933012876, 2311.5189811], [best.cost, best.T, best.together]);
        Assert.Equal([1, 1, 2, 3, 2, 5], best.m);
    }

    [Fact]
    public void OnlyAShippedClassHasItsFormulas()
    {
        IModel dearer = ((IModel)new JointReplenishment(Family)).With("S", 100).Fix("m", 1);
        Near([Math.Sqrt(2 * 204 * 16290.0)], [Study.Of(dearer).Model().Solve().Objective]);
        Assert.Throws<ArgumentException>(() => new Shelf().Certify());
    }

    [Fact]
    public void TheClassIsAModel()
    {
        IModel model = new Targets();
        Assert.Equal(["x[door,1]", "x[door,2]", "x[frame,1]", "x[frame,2]"], model.Decisions.Select(own => own.Name));
        Near([8, 10, 8, 10], model.Solve().Decisions);
        Near([6, 10, 10, 10], model.Fix("x[frame,1]", 10).Solve().Decisions);
        Near([10, 10, 3, 10], model.With("aim[frame,1]", 3).Solve().Decisions);
        Near([-20, -18, -16, -14], model.Evaluate([0, 1, 2, 3]).Objective.Gradient);
    }

    [Theory]
    [InlineData("""{"D": [1, 2]}""", "The list for D has 2 value(s), and Item has 3 member(s).")]
    [InlineData("""{"D": [1]}""", "The list for D has 1 value(s), and Item has 3 member(s).")]
    [InlineData("""{"D": [1, -2, 3]}""", "The assumption D > 0 does not hold for D[plate] = -2.")]
    [InlineData("""{"Item": []}""", "The set Item has no members.")]
    [InlineData("""{"Item": ["mug", "mug"]}""", "Item has the member 'mug' twice, in place 1 and place 2.")]
    [InlineData("""{"Item": ["mug", null]}""", "A member of Item has no name, in place 2.")]
    [InlineData("""{"Item": ["mug", "jug"]}""", "D[jug] has no value, and no default.")]
    public void BadDataIsRefused(string json, string message)
    {
        var parameters = JsonSerializer.Deserialize<Shelf.Parameters>(json)!;
        Assert.Equal(message, Assert.Throws<ArgumentException>(() => new Shelf(parameters)).Message);
    }

    [Fact]
    public void ASetFromAFileHasNoDefaultMembers()
    {
        Assert.Null(typeof(SharedWarehouse).GetConstructor([]));
        Assert.Equal("The set Item has no members.", Assert.Throws<ArgumentException>(() => new SharedWarehouse(new())).Message);
    }

    [Fact]
    public void ASubscriptOutsideItsSetIsInvalid()
    {
        var best = new Beyond().Solve();
        Assert.Equal(SolveStatus.Invalid, best.Status);
        Assert.Contains("there is no x[4]", best.Reason, StringComparison.Ordinal);
        Assert.Equal([double.NaN, double.NaN, double.NaN], best.ramp_price);
    }

    [Fact]
    public void ArraysAreCopied()
    {
        double[] given = [4.1, 5.9];
        var model = new Nearest(new() { a = given });
        (given[0], model.Inputs.a![1], model.Solve().Item[0]) = (0, 0, "other");
        Assert.Equal([4.1, 5.9], model.Inputs.a!);
        Assert.Equal([4, 6], model.Solve().n);
        Assert.Equal(["one", "two"], model.Solve().Item);
        Assert.Null(model.Inputs.Item);
    }

    [Fact]
    public void ASolveCanBeCancelled() => Assert.Throws<OperationCanceledException>(() => new Shelf().Solve(new(canceled: true)));

    [Fact]
    public void JsonKeepsArraysAndNamesThatDifferInCase()
    {
        var web = JsonSerializerOptions.Web;
        var parameters = JsonSerializer.Deserialize<Shelf.Parameters>("""{"item": ["mug"], "K": [98], "k": 3, "d": null}""", web)!;
        var best = JsonSerializer.Deserialize<Shelf.Solution>(JsonSerializer.Serialize(new Shelf(parameters).Solve(), web), web)!;
        Near([Math.Sqrt(100_000)], best.Q);
        Assert.Equal(("mug", true, SolveStatus.Optimal), (best.Item[0], best.large[0], best.Status));
        Assert.Contains("\"x\":[null,null,null]", JsonSerializer.Serialize(new Beyond().Solve()), StringComparison.Ordinal);
        var wrong = Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Shelf.Parameters>("""{"K": [1, "x"]}"""));
        Assert.StartsWith("The value of 'K[1]' is not a number", wrong.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ConfigurationBindsAnArrayOnce()
    {
        Dictionary<string, string?> settings = new() { ["K_upper:0"] = "7", ["k_lower"] = "3" };
        var parameters = new ConfigurationBuilder().AddInMemoryCollection(settings).Build().Get<Shelf.Parameters>()!;
        Assert.Equal([7], parameters.K!);
        Assert.Equal(3, parameters.k);
    }

    [Fact]
    public void TheCodeDoesNotGrowWithARange() => Assert.Equal(Lines("1..3"), Lines("1..300000"));

    [Fact]
    public void AModelWithNoPatternsIsRefusedAtItsObstacle()
    {
        var error = Assert.Single(Build.Run(Model("a, b", "prod(x[i] for i in Item)")).Result().Diagnostics);
        Assert.Equal(("EPQ145", 4), (error.Id, error.Location.GetLineSpan().StartLinePosition.Line));
        Assert.Contains("product over a set", error.GetMessage(null), StringComparison.Ordinal);
    }

    [Fact]
    public void AwkwardNamesAndTextCompile() =>
        Build.Load([
            Build.File(
                "a.epq",
                """
                model Listing "*/ <b> & \" \\"
                set Solution = "a \"b\" \\", "</summary>"
                param class[Solution] = 1 "</summary> \\u000A", inputs = 2, outputs[Solution] = 3, Parameters = 1, Sqrt = 4, get_class = 1
                decide Status[Solution] in (0, 9], _values in [0, 1]
                Kernel0[i in Solution] = sqrt(Status[i]*Sqrt + class["</summary>"]) + outputs[i]/Status[i]
                minimize Reason = sum(Kernel0[i]^2*inputs for i in Solution) + _values*Parameters*get_class
                require int: _values <= 1
                output int_price = _values
                output Equals[i in Solution] = Status[i] > 1 or class[i] > 0
                """
            ),
        ]);

    [Fact]
    public void TheToolWritesTheSameClass()
    {
        var path = Repository.PathOf("models/sets/JointReplenishment.epq");
        var lines = ModelFile.Load(path).Model().GenerateCSharp("Sample").Split('\n').Select(line => line.Trim());
        var generated = Build.Run(Build.File(path, File.ReadAllText(path))).Sources().Values.Single().Split('\n');
        Assert.Empty(
            generated.SkipWhile(line => !line.StartsWith("///", StringComparison.Ordinal)).Select(own => own.Trim()).Except(lines)
        );
    }

    private static Microsoft.CodeAnalysis.AdditionalText Model(string members, string objective) =>
        Build.File("a.epq", Small.Replace("{0}", members, StringComparison.Ordinal).Replace("{1}", objective, StringComparison.Ordinal));

    private static int Lines(string members) =>
        Build.Run(Model(members, "sum(exp(x[i]) - c[i]*x[i] for i in Item)")).Sources()["A.g.cs"].Count(c => c == '\n');

    private static void Near(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-8 * Math.Abs(a));
}
