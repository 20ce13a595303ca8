using System.Runtime.CompilerServices;
using System.Text.Json;
using ImperfectEpq.Cli;
using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Tests;

public sealed class SolveTests : IDisposable
{
    private readonly Scratch _files = Lots.Folder();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("Teng2013", "r = 1090.124", "t1 = 0.1155962", "ETPU = 701298.71")]
    [InlineData("Ouyang2013", "m = 3", "lambda = 0.00189375", "q = 244.120", "JTC = 1423.0947")]
    public void TextShowsThePublishedOptimum(string model, params string[] expected)
    {
        var run = Epq.Run($"solve {model}").Exits(0);
        Assert.All(expected, text => Assert.Contains(text, run.Out));
        Assert.Empty(run.Error);
    }

    [Fact]
    public void FindsTheReferenceOptima() =>
        Assert.All(
            Reference("optima"),
            known =>
            {
                var found = Epq.Run($"solve {known.Text("model")} {Options("--set", known.At("params"))} --format json").Exits(0).Json;
                found.Near("objective", known.At("objective").GetDouble());
                Assert.All(
                    known.At("decisions").EnumerateObject(),
                    decision => found.Near($"decisions.{decision.Name}", decision.Value.GetDouble(), 1e-6)
                );
            }
        );

    [Fact]
    public void EvaluatesTheReferencePoints() =>
        Assert.All(
            Reference("points").DistinctBy(known => known.Text("model")),
            known =>
            {
                var found = Epq.Run(
                    $"eval {known.Text("model")} {Options("--set", known.At("params"))} {Options("--at", known.At("at"))} --format json"
                );
                string[] paths = ["value", "gradient.0", "gradient.1", "hessian.0.0", "hessian.0.1", "hessian.1.0", "hessian.1.1"];
                foreach (var path in paths)
                    found.Exits(0).Json.Near(path, known.At(path).GetDouble(), 1e-8);
                Assert.True(found.Json.At("feasible").GetBoolean());
            }
        );

    [Fact]
    public void APointMayBeInfeasibleOrHaveNoValue()
    {
        Assert.False(_files.Run("eval ~/lots.epq --at Q=625 --format json").Exits(0).Json.Near("value", 320.5).At("feasible").GetBoolean());
        var pole = _files.Run("eval ~/lots.epq --at Q=0 --format json").Exits(0).Json;
        Assert.All(["value", "gradient.0", "hessian.0.0"], path => Assert.Equal(JsonValueKind.Null, pole.At(path).ValueKind));
    }

    [Theory]
    [InlineData("--set K=2^3*100/4", 200)]
    [InlineData("--set β₁=1 --set room=100", 50)]
    [InlineData("--set room=100 --relax store", 100)]
    [InlineData("--fix Q=1/12", 1.0 / 12)]
    [InlineData("--fix Q=D/4", 25)]
    [InlineData("--when \"cycle >= 2\" --when \"Q <= 300\"", 200)]
    [InlineData("--grid Q=10:500:40,104", 104)]
    [InlineData("--grid Q=0:1000:1000/3", 1000.0 / 3)]
    public void OptionsChangeTheProblem(string options, double expected) =>
        _files.Run($"solve ~/lots.epq {options} --format json").Exits(0).Json.Near("decisions.Q", expected);

    [Theory]
    [InlineData("--set room=-1", "infeasible")]
    [InlineData("--when \"Q < 80\"", "not-attained")]
    public void NoOptimumHasAReasonAndNoNumbers(string options, string status)
    {
        var json = _files.Run($"solve ~/lots.epq {options} --format json").Exits(1).Json;
        Assert.Equal(status, json.Text("status"));
        Assert.NotEmpty(json.Text("reason")!);
        Assert.All(["objective", "decisions.Q", "outputs.large"], path => Assert.Equal(JsonValueKind.Null, json.At(path).ValueKind));
    }

    // At Q = 50 the cost falls by 1.5 for each unit of Q, and at Q = 200 it rises by 0.375.
    [Theory]
    [InlineData("--set room=100", "store", -0.75)]
    [InlineData("--when \"Q >= 200\"", "when Q >= 200", -0.375)]
    [InlineData("--when \"Q = 200\"", "when Q = 200", 0.375)]
    [InlineData("--when \"200 = Q\"", "when 200 = Q", -0.375)]
    public void ShadowPricesAreForLoosening(string options, string name, double price)
    {
        var json = _files.Run($"solve ~/lots.epq {options} --explain --format json").Exits(0).Json.Near("limits.0.shadowPrice", price);
        Assert.Equal((name, name), (json.Text("active.0"), json.Text("limits.0.name")));
    }

    [Theory]
    [InlineData("decide x in [0, 1]\nmaximize f = -(x - 3)^2", "upper bound", 4)]
    [InlineData("decide x in [4, 9]\nminimize f = (x - 3)^2", "lower bound", -2)]
    [InlineData("decide x in [0, 9]\nminimize f = (x - 3)^2 + (if x > 1 then 10 else 0)", "regime edge", -4)]
    [InlineData("decide x in [0, 9]\nminimize f = (x - 3)^2 + (if x >= 4 then 0 else 10)", "regime edge", -2)]
    public void BoundsAndEdgesHavePrices(string model, string kind, double price)
    {
        _files.Write("m.epq", $"model M\n{model}");
        Assert.Equal(
            kind,
            _files.Run("solve ~/m.epq --explain --format json").Json.Near("limits.0.shadowPrice", price).Text("limits.0.kind")
        );
    }

    [Theory]
    [InlineData("k=3", "f is convex on a convex feasible set")]
    [InlineData("k=-3", null)]
    public void AnExplanationSaysWhyAnOptimumIsGlobal(string setting, string? reason)
    {
        _files.Write("m.epq", "model M\nparam k = 1\ndecide x in [-2, 2]\nminimize f = x^4 + k*x^2 + x");
        var json = _files.Run($"solve ~/m.epq --set {setting} --explain --format json").Exits(0).Json;
        Assert.Equal((reason is not null, reason), (json.At("global").GetBoolean(), json.At("globalBecause").GetString()));
    }

    [Fact]
    public void TheSecondOrderTestIsInUnitsOfTheDecision() =>
        Assert.True(
            _files
                .Run("solve ~/lots.epq --explain --format json")
                .Json.Near("secondOrder.eigenvalues.0", 100)
                .At("secondOrder.strict")
                .GetBoolean()
        );

    [Fact]
    public void OnlyShippedModelsRunGeneratedCode()
    {
        var workspace = new Workspace(_ => null, new());
        Assert.All(
            ShippedFiles.ModelNames.Select(workspace.Shipped),
            model => Assert.Equal(model!.Syntax.IsPrivate || model.HasSets, GeneratedModels.Find(model) is null)
        );

        _files.Write("same.epq", Lots.Model.Replace("model Lots", "model Teng2013", StringComparison.Ordinal));
        _files.Run("solve ~/same.epq --format json").Exits(0).Json.Near("objective", 100);
    }

    [Theory]
    [InlineData("private model A extends Lots\nmodel B extends A", "", "B")]
    [InlineData("private model A extends Lots\nmodel B extends A", "--model A", "A")]
    [InlineData("private model A extends Lots", "", "A")]
    [InlineData("check Lots", "", "Lots")]
    public void AFileNamesItsModel(string text, string options, string expected)
    {
        _files.Write("m.epq", $"import \"lots.epq\"\n{text}");
        Assert.Equal(expected, _files.Run($"solve ~/m.epq {options} --format json").Exits(0).Json.Text("model"));
    }

    private static List<JsonElement> Reference(string key, [CallerFilePath] string thisFile = "") =>
        JsonSerializer
            .Deserialize<JsonElement>(File.ReadAllText(Path.GetFullPath("../../../Shared/reference.json", thisFile)))
            .At(key)
            .Items();

    private static string Options(string option, JsonElement values) =>
        string.Join(' ', values.EnumerateObject().Select(item => $"{option} {item.Name}={item.Value}"));
}
