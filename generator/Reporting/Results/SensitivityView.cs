using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Shows how an optimum moves with each parameter.</summary>
internal sealed class SensitivityView(string objective, IReadOnlyList<string> decisions, IReadOnlyList<ParameterEffect> effects) : IAppendix
{
    private const int ElasticityDigits = 4;

    private readonly string[] _results = [objective, .. decisions];

    public SensitivityView(Model model, IReadOnlyList<ParameterEffect> effects)
        : this(model.Objective.Name, [.. model.Decisions.Select(decision => decision.Name)], effects) { }

    /// <summary>How many of the results people are shown. A spreadsheet and JSON get all.</summary>
    public int MostShown { get; init; } = int.MaxValue - 2;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteObjects(
            "sensitivity",
            effects,
            effect =>
            {
                json.WriteString("parameter", effect.Name);
                json.Write("value", effect.Value);
                Member("objective", effect.Objective);
                json.WriteStartObject("decisions");
                foreach (var (decision, response) in decisions.Zip(effect.Decisions))
                    Member(decision, response);
                json.WriteEndObject();
                json.WriteString("note", effect.Note);
            }
        );

        void Member(string name, Response response) =>
            json.Write(name, [("derivative", Cell.Of(response.Derivative)), ("elasticity", Cell.Of(response.Elasticity))]);
    }

    public void Render(Renderer page)
    {
        if (effects.Count == 0)
            return;
        Table(
            "Elasticities, the change in percent for one percent more of a parameter:",
            response => Cell.Of(response.Elasticity, ElasticityDigits)
        );
        Table("Derivatives, the change for one unit more of a parameter:", response => Cell.Of(response.Derivative));
        foreach (var effect in effects.Where(effect => effect.Note is not null))
            page.Paragraph($"{effect.Name}: {effect.Note}.");

        if (_results.Length > MostShown)
            page.Paragraph($"These are the first {MostShown - 1} of {decisions.Count} decisions. CSV and JSON have them all.");

        void Table(string title, Func<Response, Cell> show)
        {
            page.Paragraph(title);
            page.Table(
                ["parameter", "value", .. _results.Take(MostShown).Select(Cell.Name)],
                effects.Select(effect => Row(effect, response => [show(response)]).Take(2 + MostShown).ToArray())
            );
        }
    }

    /// <summary>Everything in one table.</summary>
    public void RenderRows(Renderer page) =>
        page.Table(
            [
                "parameter",
                "value",
                .. _results.SelectMany(IEnumerable<Cell> (name) => [$"{name} derivative", $"{name} elasticity"]),
                "note",
            ],
            effects.Select(
                Cell[] (effect) => [.. Row(effect, response => [Cell.Of(response.Derivative), Cell.Of(response.Elasticity)]), effect.Note]
            )
        );

    private static IEnumerable<Cell> Row(ParameterEffect effect, Func<Response, IEnumerable<Cell>> show) =>
        [Cell.Name(effect.Name), Cell.Exact(effect.Value), .. effect.Decisions.Prepend(effect.Objective).SelectMany(show)];
}
