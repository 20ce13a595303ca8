using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Cli;

/// <summary>Shows what a model declares, in its author's own words.</summary>
internal sealed class ModelView(Study study)
{
    private readonly Model _model = study.Model;

    private IEnumerable<string> Assumptions => _model.Assumptions.Select(assumption => assumption.Text).Distinct();

    public void Write(Destination output)
    {
        if (output.Format == Format.Json)
            output.WriteJson(Write);
        else
            output.Render(output.Format == Format.Csv ? RenderParameters : Render);
    }

    private static void Section(Renderer page, Cell[] headers, IEnumerable<Cell[]> rows)
    {
        if (rows.Any())
            page.Table(headers, rows);
    }

    private T Syntax<T>(string name)
        where T : StatementSyntax => (T)study.Declarations.Find(name)!.Statement;

    private string Range(Decision decision) =>
        Syntax<DecisionSyntax>(decision.Name).Range is { } range ? Clauses.OneLine(range.Location) : "(-inf, inf)";

    private string Law(RandomVariable random) => Clauses.OneLine(Syntax<RandomSyntax>(random.Symbol.Name).Distribution.Location);

    private void RenderParameters(Renderer page) =>
        page.Table(
            ["parameter", "default", "meaning"],
            _model.Parameters.Select(
                Cell[] (parameter, i) => [Cell.Name(parameter.Name), Cell.Exact(study.Parameters[i]), parameter.Description]
            )
        );

    private void Render(Renderer page)
    {
        page.Heading(_model.Name, _model.Description);
        if (study.Declarations.Base is { } inherited)
            page.Paragraph($"It extends {inherited.Name}.");
        if (_model.Parameters.Count > 0)
            RenderParameters(page);
        if (Assumptions.Any())
            page.Paragraph($"Assumptions: {string.Join(", ", Assumptions)}");
        Section(
            page,
            ["decision", "range", "meaning"],
            _model.Decisions.Select(
                Cell[] (decision) =>
                    [Cell.Name(decision.Name), (decision.IsInteger ? "integer in " : "") + Range(decision), decision.Description]
            )
        );
        Section(
            page,
            ["random", "distribution", "meaning"],
            _model.Randoms.Select(Cell[] (random) => [Cell.Name(random.Symbol.Name), Law(random), random.Description])
        );
        page.Table(
            [SolutionCells.Sense(_model.Objective.Maximize), "meaning"],
            [
                [Cell.Name(_model.Objective.Name), _model.Objective.Description],
            ]
        );
        Section(
            page,
            ["constraint", "condition", "meaning"],
            study.Declarations.Constraints.Select(
                Cell[] (constraint) => [constraint.Name.Name, Clauses.OneLine(constraint.Condition.Location), constraint.Description]
            )
        );
        Section(page, ["output", "meaning"], _model.Outputs.Select(Cell[] (output) => [Cell.Name(output.Name), output.Description]));
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("model", _model.Name);
        json.WriteString("description", _model.Description);
        json.WriteString("sense", SolutionCells.Sense(_model.Objective.Maximize));
        json.WriteString("objective", _model.Objective.Name);
        json.WriteObjects(
            "parameters",
            _model.Parameters.Zip(study.Parameters),
            item => Members(item.First.Name, item.First.Description, ("default", Cell.Exact(item.Second)))
        );
        json.Write("assumptions", Assumptions);
        json.WriteObjects(
            "decisions",
            _model.Decisions,
            item => Members(item.Name, item.Description, ("integer", Cell.Of(item.IsInteger)), ("range", Range(item)))
        );
        json.WriteObjects("randoms", _model.Randoms, item => Members(item.Symbol.Name, item.Description, ("distribution", Law(item))));
        json.WriteObjects(
            "constraints",
            study.Declarations.Constraints,
            item => Members(item.Name.Name, item.Description, ("condition", Clauses.OneLine(item.Condition.Location)))
        );
        json.WriteObjects("outputs", _model.Outputs, item => Members(item.Name, item.Description));
        json.WriteEndObject();

        void Members(string name, string? description, params (string Key, Cell Value)[] more)
        {
            json.WriteString("name", name);
            foreach (var (key, value) in more)
                json.Write(key, value);
            json.WriteString("description", description);
        }
    }
}
