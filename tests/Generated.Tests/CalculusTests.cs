using System.Text.Json;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Tests;

/// <summary>ODEs, roots, distributions and typed formulas against mpmath, with rates from 0.5 down to exactly zero.</summary>
public sealed class CalculusTests
{
    private static readonly ILookup<string, Case> Cases = JsonSerializer
        .Deserialize<Case[]>(File.ReadAllText(PathOf("calculus.json")), JsonSerializerOptions.Web)!
        .ToLookup(item => item.Model);

    public static TheoryData<string> Names => [.. Cases.Select(same => same.Key)];

    [Theory]
    [MemberData(nameof(Names))]
    public void GeneratedCodeAgreesInScalarAndVectorForm(string name)
    {
        foreach (var same in Cases[name].GroupBy(item => (item.K, item.J)))
        {
            var model = new GeneratedModel(GeneratedModel.TypeOf(name), [new("k", same.Key.K), new("j", same.Key.J)]);
            Case[] lanes = [.. Enumerable.Repeat(same, 3).SelectMany(items => items)];
            Assert.All(same, item => Close.Jet(item.Jet, model.At("Hessian", [item.X]), [item.X]));
            foreach (var suffix in model.BatchSuffixes)
                Assert.All(model.Batch("Hessian", suffix, [.. lanes.Select(item => new[] { item.X })], 1, 1), (jet, i) =>
                    Close.Jet(lanes[i].Jet, jet, [lanes[i].X])
                );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheInterpreterAgrees(string name)
    {
        var diagnostics = new DiagnosticBag();
        var workspace = new Workspace(_ => null, diagnostics);
        var syntax = workspace
            .Load(new("Calculus.epq", File.ReadAllText(PathOf("Calculus.epq"))))
            .Models.Single(model => model.Name.Name == name);
        var compiled = new CompiledModel(LargeStack.Run(() => ModelBinder.Bind(workspace.Declare(syntax)!, diagnostics))!);
        var otherParameters = compiled.Defaults.Evaluate()[2..];
        Assert.All(Cases[name], item =>
            Close.Jet(item.Jet, compiled.Hessian.Evaluate([item.K, item.J, .. otherParameters, item.X]), [item.X])
        );
    }

    private static string PathOf(string file) => Repository.PathOf("tests/Generated.Tests/Models/" + file);

    private sealed record Case(string Model, double K, double J, double X, double[] Jet);
}
