using System.Text.Json;
using ImperfectEpq.Checking;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests;

/// <summary>The shipped models against optima and derivatives from Shared/reference.py.</summary>
public sealed class ReferenceTests
{
    private static readonly Reference Values = JsonSerializer.Deserialize<Reference>(
        File.ReadAllText(Repository.PathOf("tests/Shared/reference.json")),
        JsonSerializerOptions.Web
    )!;

    public static TheoryData<int, string> Optima => Cases(Values.Optima.Select(optimum => optimum.Model));
    public static TheoryData<int, string> Points => Cases(Values.Points.Select(point => point.Model));

    [Theory]
    [MemberData(nameof(Optima))]
    public void TheGeneratedClassFindsTheOptimum(int index, string model)
    {
        var expected = Values.Optima[index];
        var best = new GeneratedModel(GeneratedModel.TypeOf(model), expected.Params).Solve();
        Close.Objective(expected.Objective, best(ObjectiveOf(model)));
        Assert.All(expected.Decisions, decision => Close.Decision(decision.Value, best(decision.Key)));
    }

    [Theory]
    [MemberData(nameof(Optima))]
    public void TheToolFindsTheOptimum(int index, string model)
    {
        var expected = Values.Optima[index];
        foreach (var source in Sources(model))
        {
            var best = Epq.Run(["solve", source, "--format", "json", .. Options("--set", expected.Params)]).Exits(0).Json;
            Close.Objective(expected.Objective, best.GetProperty("objective").GetDouble());
            Assert.All(
                expected.Decisions,
                decision => Close.Decision(decision.Value, best.GetProperty("decisions").GetProperty(decision.Key).GetDouble())
            );
        }
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void TheGeneratedClassHasTheDerivatives(int index, string model)
    {
        var expected = Values.Points[index];
        var (instance, point) = (new GeneratedModel(GeneratedModel.TypeOf(model), expected.Params), expected.At.Values.ToArray());
        Close.Jet(expected.Jet, instance.At("Hessian", point), point[..2]);
        foreach (var suffix in instance.BatchSuffixes)
            Close.Jet(expected.Jet, instance.Batch("Hessian", suffix, [.. Enumerable.Repeat(point, 8)], point.Length, 2)[^1], point[..2]);
    }

    [Theory]
    [MemberData(nameof(Points))]
    public void TheToolHasTheDerivatives(int index, string model)
    {
        var expected = Values.Points[index];
        foreach (var source in Sources(model))
        {
            var local = Epq.Run(["eval", source, "--format", "json", .. Options("--set", expected.Params), .. Options("--at", expected.At)])
                .Exits(0)
                .Json;
            Close.Jet(expected.Jet, local.Deserialize<Point>(JsonSerializerOptions.Web)!.Jet, expected.At.Values.ToArray()[..2]);
        }
    }

    private static string ObjectiveOf(string model) =>
        model switch
        {
            "Hsu2009Cost" => "ETCU",
            "Ouyang2013" => "JTC",
            ['T', 'a', 'i', ..] => "TC",
            _ => "ETPU",
        };

    /// <summary>By name the tool runs the generated code, and from a file the interpreter.</summary>
    private static string[] Sources(string model) =>
        [model, Directory.GetFiles(Repository.PathOf("models"), model + ".epq", SearchOption.AllDirectories).Single()];

    private static IEnumerable<string> Options(string option, Dictionary<string, double> values) =>
        values.SelectMany(value => new[] { option, FormattableString.Invariant($"{value.Key}={value.Value:R}") });

    private static TheoryData<int, string> Cases(IEnumerable<string> models)
    {
        var cases = new TheoryData<int, string>();
        foreach (var (index, model) in models.Index())
            cases.Add(index, model);
        return cases;
    }

    private sealed record Reference(Optimum[] Optima, Point[] Points);

    private sealed record Optimum(string Model, Dictionary<string, double> Params, Dictionary<string, double> Decisions, double Objective);

    private sealed record Point(
        string Model,
        Dictionary<string, double> Params,
        Dictionary<string, double> At,
        double Value,
        double[] Gradient,
        double[][] Hessian
    )
    {
        public double[] Jet => [Value, .. Gradient, .. Hessian.SelectMany((row, i) => row[i..])];
    }
}
