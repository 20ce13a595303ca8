using System.Text.Json;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Shows some models, one to a row.</summary>
internal sealed class ModelListView(IReadOnlyList<Declarations> models) : IView
{
    public void Render(Renderer page) => page.Table(["model", "objective", "decisions", "description"], models.Select(Row));

    public void Write(Utf8JsonWriter json)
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

    private static IEnumerable<string> Decisions(Declarations model) =>
        model.All.Where(declaration => declaration.Statement is DecisionSyntax).Select(declaration => declaration.Name);

    private static Cell[] Row(Declarations model) =>
        [
            model.Name,
            $"{SolutionCells.Sense(model.Objective!.Maximize)} {model.Objective.Name.Name}",
            string.Join(", ", Decisions(model)),
            model.Syntax.Description,
        ];
}
