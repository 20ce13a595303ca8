using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Cli;

internal sealed class ListCommand : ToolCommand
{
    private readonly ModelOptions _model;
    private readonly OutputOptions _output;

    public ListCommand()
        : base("list", "Lists the shipped models, or what one model declares.", "epq list", "epq list Teng2013")
    {
        _model = new(this, isOptional: true);
        _output = new(this, OutputOptions.AllFormats);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var output = _output.Read(invocation);
        if (_model.IsGiven(invocation))
        {
            new ModelView(new Study(_model.Read(invocation))).Write(output);
            return ExitCode.Done;
        }

        var workspace = new Workspace(_ => null, new());
        List<Declarations> models =
        [
            .. ShippedFiles.ModelNames.Select(workspace.Shipped).OfType<Declarations>().Where(model => !model.Syntax.IsPrivate),
        ];
        if (output.Format == Format.Json)
            output.WriteJson(json => Write(json, models));
        else
            output.Render(page => page.Table(["model", "objective", "decisions", "description"], models.Select(Row)));
        return ExitCode.Done;
    }

    private static IEnumerable<string> Decisions(Declarations model) => NameKind.Decision.NamesIn(model);

    private static Cell[] Row(Declarations model) =>
        [
            model.Name,
            $"{SolutionCells.Sense(model.Objective!.Maximize)} {model.Objective.Name.Name}",
            string.Join(", ", Decisions(model)),
            model.Syntax.Description,
        ];

    private static void Write(Utf8JsonWriter json, List<Declarations> models)
    {
        json.WriteStartArray();
        foreach (var model in models)
        {
            json.WriteStartObject();
            json.WriteString("model", model.Name);
            json.WriteString("description", model.Syntax.Description);
            json.WriteString("sense", SolutionCells.Sense(model.Objective!.Maximize));
            json.WriteString("objective", model.Objective.Name.Name);
            json.Write("decisions", Decisions(model));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
