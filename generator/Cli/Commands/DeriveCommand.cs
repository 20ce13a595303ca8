using System.Text.Json;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Cli;

internal sealed class DeriveCommand : ToolCommand
{
    private readonly ModelOptions _model;
    private readonly OutputOptions _output;

    public DeriveCommand()
        : base(
            "derive",
            "Works a model out for a paper: expectations, the objective, its derivatives and the best values.",
            "epq derive Teng2013",
            "epq derive mine.epq -o derivation.tex"
        )
    {
        _model = new(this);
        _output = new(this, Format.Text, Format.Json, Format.Markdown, Format.Latex);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        var chosen = _model.Read(invocation);
        var model = ModelBinder.Bind(chosen.Declarations, chosen.Files.Diagnostics);
        BadInputException.ThrowIfAny(chosen.Files.Diagnostics);
        var derivation = Deriver.Derive(chosen.Declarations, model!);
        if (output.Format == Format.Json)
        {
            output.WriteJson(json => Write(json, derivation));
            return ExitCode.Done;
        }

        var text = output.Format switch
        {
            Format.Latex => DerivationDocument.Latex(derivation),
            Format.Markdown => DerivationDocument.Markdown(derivation),
            _ => DerivationText.Of(derivation, Import(chosen.File.Source.Path, output)),
        };
        output.Write(writer => writer.Write(text));
        return ExitCode.Done;
    }

    /// <summary>The model's file as seen from where the text is saved; null for a shipped model, which needs no import.</summary>
    private static string? Import(string modelPath, Destination output) =>
        ShippedFiles.Contains(modelPath)
            ? null
            : Path.GetRelativePath(output.IsFile ? Path.GetDirectoryName(Path.GetFullPath(output.Path!)) ?? "." : ".", modelPath)
                .Replace('\\', '/');

    private static void Write(Utf8JsonWriter json, Derivation derivation)
    {
        json.WriteStartObject();
        json.WriteString("model", derivation.Model);
        json.WriteObjects("sections", derivation.Sections, section =>
        {
            json.WriteString("title", section.Title);
            json.WriteObjects("lines", section.Lines, line =>
            {
                json.WriteString("kind", line.Kind.ToString().ToLowerInvariant());
                json.WriteString("left", line.Left);
                json.WriteString("right", line.Right);
                json.WriteString("variable", line.Variable);
                json.WriteString("when", line.When);
            });
            json.Write("notes", section.Notes);
        });
        json.WriteEndObject();
    }
}
