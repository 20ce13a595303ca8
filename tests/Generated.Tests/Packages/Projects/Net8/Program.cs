using System.Reflection;
using ImperfectEpq.Models;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Net8;

// Thirteen points leave a remainder at every vector width, and lie on both sides of the branch.
var lot = new Eoq(new() { K = 45 });
double[] sizes = [.. Enumerable.Range(1, 13).Select(i => 70.0 * i)],
    costs = new double[13],
    slopes = new double[13];
lot.Gradient(sizes, costs, slopes);
var agree = sizes.Zip(slopes).All(point => Math.Abs(point.Second / lot.Gradient(point.First).d_Q - 1) < 1e-12);
Console.WriteLine($".NET {Environment.Version.Major}: {lot.Solve().Q:F4} {new Teng2013().Solve().ETPU:F2} {agree}");

// The packed generator, in the compiler and on the runtime of the first .NET 8 SDK.
var packed = Assembly.LoadFrom(Path.Combine(AppContext.BaseDirectory, "ImperfectEpq.Roslyn.dll"));
var generator = (IIncrementalGenerator)Activator.CreateInstance(packed.GetType("ImperfectEpq.Roslyn.EpqGenerator")!)!;
var result = CSharpGeneratorDriver
    .Create([generator.AsSourceGenerator()], [new ModelText("eoq.epq")])
    .RunGenerators(CSharpCompilation.Create("Hosted"))
    .GetRunResult();
var faults = result.Diagnostics.Length + result.GeneratedTrees.Sum(tree => tree.GetDiagnostics().Count());
Console.WriteLine(
    $"Roslyn {typeof(Compilation).Assembly.GetName().Version!.ToString(2)}: {result.GeneratedTrees.Length} files, {faults} faults"
);

internal sealed class ModelText(string path) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(File.ReadAllText(path));
}
