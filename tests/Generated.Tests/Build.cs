using System.Reflection;
using ImperfectEpq.Roslyn;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace ImperfectEpq.Tests;

/// <summary>Runs the generator as the compiler would.</summary>
internal static class Build
{
    public static CSharpCompilation Empty { get; } =
        CSharpCompilation.Create(
            "Sample",
            references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
                .Split(Path.PathSeparator)
                .Where(path =>
                    Path.GetFileName(path) is "ImperfectEpq.Runtime.dll" or "ImperfectEpq.Models.dll" or "ImperfectEpq.Toolchain.dll"
                    || path.StartsWith(Path.GetDirectoryName(typeof(object).Assembly.Location)!, StringComparison.Ordinal)
                )
                .Select(path => MetadataReference.CreateFromFile(path)),
            options: new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, optimizationLevel: OptimizationLevel.Release)
        );

    public static AdditionalText File(string path, string? text) => new Text(path, text);

    public static GeneratorDriver Driver(IEnumerable<AdditionalText> files, string rootNamespace = "Sample") =>
        CSharpGeneratorDriver.Create(
            [new EpqGenerator().AsSourceGenerator()],
            files,
            new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose),
            new OptionsProvider(rootNamespace),
            new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    public static GeneratorDriver Run(params AdditionalText[] files) => Driver(files).RunGenerators(Empty);

    public static GeneratorRunResult Result(this GeneratorDriver driver) =>
        driver.GetRunResult().Results.Single() is var result && result.Exception is { } fault
            ? throw new InvalidOperationException("The generator threw.", fault)
            : result;

    /// <summary>Generates, compiles and loads some models and C#, which must give no error or warning.</summary>
    public static Assembly Load(IEnumerable<AdditionalText> files, params string[] code)
    {
        var own = Empty.AddSyntaxTrees(code.Select(text => CSharpSyntaxTree.ParseText(text)));
        Driver(files).RunGeneratorsAndUpdateCompilation(own, out var compilation, out var errors);
        using var image = new MemoryStream();
        var faults = errors
            .Concat(compilation.Emit(image).Diagnostics)
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .ToList();
        return faults.Count == 0 ? Assembly.Load(image.ToArray()) : throw new InvalidOperationException(string.Join('\n', faults.Take(5)));
    }

    /// <summary>The text of each generated file, by name.</summary>
    public static Dictionary<string, string> Sources(this GeneratorDriver driver) =>
        driver.Result().GeneratedSources.ToDictionary(source => source.HintName, source => source.SourceText.ToString());

    private sealed class Text(string path, string? text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText? GetText(CancellationToken cancellationToken = default) => text is null ? null : SourceText.From(text);
    }

    private sealed class OptionsProvider(string rootNamespace) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(rootNamespace);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Options(string rootNamespace) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, out string value)
        {
            value = rootNamespace;
            return key == "build_property.RootNamespace";
        }
    }
}
