using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Reporting;

/// <summary>Shows one solution of a model.</summary>
internal sealed class SolutionView(Model model, Answer answer) : IView
{
    private IEnumerable<string> Active => SolutionCells.Active(model, answer.Solution);

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        WriteMembers(json);
        json.WriteEndObject();
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        var solution = answer.Solution;
        json.WriteString("model", model.Name);
        json.WriteString("status", SolutionCells.NameOf(solution.Status));
        if (!solution.IsOptimal)
            json.WriteString("reason", solution.Reason);
        if (solution.Report.StoppedAtLimit)
            json.WriteBoolean("stoppedAtLimit", true);
        json.Write("objective", solution.Objective);
        json.Write(
            "decisions",
            model.Decisions.Select((decision, i) => (decision.Name, SolutionCells.CellOf(decision, solution.Decisions[i])))
        );
        json.Write("outputs", model.Outputs.Select((item, i) => (item.Name, SolutionCells.CellOf(item, solution.Outputs[i]))));
        json.Write("active", Active);
        foreach (var appendix in answer.Appendices)
            appendix.Write(json);
    }

    public void Render(Renderer page)
    {
        var solution = answer.Solution;
        page.Heading(model.Name, SolutionCells.NameOf(solution.Status), solution.IsOptimal ? Tone.Good : Tone.Bad);
        if (solution.IsOptimal)
        {
            page.Values(
                [
                    .. model.Decisions.Select(
                        (decision, i) =>
                            new NamedValue(decision.Name, SolutionCells.CellOf(decision, solution.Decisions[i]), decision.Description)
                    ),
                ],
                [
                    new(
                        model.Objective.Name,
                        Cell.Of(solution.Objective, Digits.Objective) with
                        {
                            Tone = Tone.Strong,
                        },
                        model.Objective.Description
                    ),
                ],
                [
                    .. model.Outputs.Select(
                        (item, i) => new NamedValue(item.Name, Spelt(SolutionCells.CellOf(item, solution.Outputs[i])), item.Description)
                    ),
                ]
            );
        }
        else
        {
            page.Paragraph($"There is no optimum: {solution.Reason}.");
        }

        if (Active.Any())
            page.Paragraph($"Active constraints: {string.Join(", ", Active)}");
        foreach (var appendix in answer.Appendices)
            appendix.Render(page);
    }

    private static Cell Spelt(Cell cell) => cell.IsMissing ? "no value" : cell;
}
