using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace ImperfectEpq.Roslyn;

/// <summary>
/// Turns each <c>.epq</c> file of a project into classes. It never looks at the compilation, and each step's result compares by
/// value, so an edit regenerates only the files that import the edited one.
/// </summary>
[Generator(LanguageNames.CSharp)]
internal sealed class EpqGenerator : IIncrementalGenerator
{
    public const string GenerateStep = "Generate";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var rootNamespace = context.AnalyzerConfigOptionsProvider.Select(
            static (options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : ""
        );
        var files = context
            .AdditionalTextsProvider.Where(static text => text.Path.EndsWith(".epq", StringComparison.OrdinalIgnoreCase))
            .Select(static (text, cancellation) => InputFile.Of(text.Path, text.GetText(cancellation)?.ToString()));
        var results = files
            .Combine(files.Collect())
            .Select(static (pair, _) => GenerationInput.Of(pair.Left, pair.Right))
            .Combine(rootNamespace)
            .Select(static (pair, cancellation) => Generation.Run(pair.Left, pair.Right, cancellation))
            .WithTrackingName(GenerateStep);

        context.RegisterSourceOutput(results, static (output, result) =>
        {
            foreach (var error in result.Errors)
                output.ReportDiagnostic(error.ToDiagnostic());
            foreach (var file in result.Files)
                output.AddSource(file.Name, SourceText.From(file.Text, Encoding.UTF8));
        });
    }
}
