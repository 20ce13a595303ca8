using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Shows what a model declares, in its author's own words.</summary>
internal sealed class ModelView(Model model, double[] parameters) : IView
{
    private IEnumerable<string> Assumptions => model.Assumptions.Select(assumption => assumption.Text).Distinct();

    public void RenderRows(Renderer page) =>
        page.Table(
            ["parameter", "default", "meaning"],
            model.Parameters.Select(Cell[] (parameter, i) => [Cell.Name(parameter.Name), Cell.Exact(parameters[i]), parameter.Description])
        );

    public void Render(Renderer page)
    {
        page.Heading(model.Name, model.Description);
        if (model.Declarations.Base is { } inherited)
            page.Paragraph($"It extends {inherited.Name}.");
        if (model.Parameters.Count > 0)
            RenderRows(page);
        if (Assumptions.Any())
            page.Paragraph($"Assumptions: {string.Join(", ", Assumptions)}");
        Section(
            page,
            ["decision", "range", "meaning"],
            model.Decisions.Select(
                Cell[] (decision) =>
                    [Cell.Name(decision.Name), (decision.IsInteger ? "integer in " : "") + Range(decision), decision.Description]
            )
        );
        Section(
            page,
            ["random", "distribution", "meaning"],
            model.Randoms.Select(Cell[] (random) => [Cell.Name(random.Symbol.Name), Law(random), random.Description])
        );
        page.Table(
            [SolutionCells.Sense(model.Objective.Maximize), "meaning"],
            [
                [Cell.Name(model.Objective.Name), model.Objective.Description],
            ]
        );
        Section(
            page,
            ["constraint", "condition", "meaning"],
            model.Declarations.Constraints.Select(
                Cell[] (constraint) => [constraint.Name.Name, Clauses.OneLine(constraint.Condition.Location), constraint.Description]
            )
        );
        Section(page, ["output", "meaning"], model.Outputs.Select(Cell[] (output) => [Cell.Name(output.Name), output.Description]));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("model", model.Name);
        json.WriteString("description", model.Description);
        json.WriteString("sense", SolutionCells.Sense(model.Objective.Maximize));
        json.WriteString("objective", model.Objective.Name);
        json.WriteObjects(
            "parameters",
            model.Parameters.Zip(parameters),
            item =>
            {
                Members(item.First.Name, item.First.Description, ("default", Cell.Exact(item.Second)));
                if (model.Declarations.Find(item.First.Name)?.Statement is ParameterSyntax { IsInteger: true })
                    json.WriteBoolean("integer", true);
            }
        );
        json.Write("assumptions", Assumptions);
        json.WriteObjects(
            "decisions",
            model.Decisions,
            item => Members(item.Name, item.Description, ("integer", Cell.Of(item.IsInteger)), ("range", Range(item)))
        );
        json.WriteObjects("randoms", model.Randoms, item => Members(item.Symbol.Name, item.Description, ("distribution", Law(item))));
        json.WriteObjects(
            "constraints",
            model.Declarations.Constraints,
            item => Members(item.Name.Name, item.Description, ("condition", Clauses.OneLine(item.Condition.Location)))
        );
        json.WriteObjects("outputs", model.Outputs, item => Members(item.Name, item.Description));
        json.WriteEndObject();

        void Members(string name, string? description, params (string Key, Cell Value)[] more)
        {
            json.WriteString("name", name);
            foreach (var (key, value) in more)
                json.Write(key, value);
            json.WriteString("description", description);
        }
    }

    private static void Section(Renderer page, Cell[] headers, IEnumerable<Cell[]> rows)
    {
        if (rows.Any())
            page.Table(headers, rows);
    }

    private T Syntax<T>(string name)
        where T : StatementSyntax => (T)model.Declarations.Find(name)!.Statement;

    private string Range(Decision decision) =>
        Syntax<DecisionSyntax>(decision.Name).Range is { } range ? Clauses.OneLine(range.Location) : "(-inf, inf)";

    private string Law(RandomVariable random) => Clauses.OneLine(Syntax<RandomSyntax>(random.Symbol.Name).Distribution.Location);
}
