using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Cli;

/// <summary>Shows the solutions of one model.</summary>
internal sealed class SolutionView(Model model)
{
    public static string NameOf(SolveStatus status) =>
        status switch
        {
            SolveStatus.Optimal => "optimal",
            SolveStatus.Infeasible => "infeasible",
            SolveStatus.Unbounded => "unbounded",
            SolveStatus.NotAttained => "not-attained",
            SolveStatus.Invalid => "invalid",
            _ => "failed",
        };

    public static Cell StatusOf(SolveStatus status) =>
        (Cell)NameOf(status) with
        {
            Tone = status == SolveStatus.Optimal ? Tone.Plain : Tone.Bad,
        };

    public static Cell CellOf(Decision decision, double value) =>
        decision.IsInteger && double.IsInteger(value) ? Cell.Exact(value) : Cell.Of(value);

    public static Cell CellOf(Output output, double value) =>
        output.Value.IsCondition && !double.IsNaN(value)
            ? Cell.Of(value != 0)
            : Cell.Of(value, output.Held is null ? Digits.Usual : Digits.Objective);

    /// <summary>The constraints that the optimum lies on.</summary>
    public IEnumerable<string> Active(Solution solution) =>
        solution
            .Report.Active.Where(limit => limit.Kind == LimitKind.Constraint)
            .Select(limit => model.Constraints[limit.Index].Name)
            .Distinct();

    public void Write(Destination output, Answer answer)
    {
        if (output.Format != Format.Json)
        {
            output.Render(page => Render(page, answer));
            return;
        }

        output.WriteJson(json =>
        {
            json.WriteStartObject();
            WriteMembers(json, answer);
            json.WriteEndObject();
        });
    }

    public void WriteMembers(Utf8JsonWriter json, Answer answer)
    {
        var solution = answer.Solution;
        json.WriteString("model", model.Name);
        json.WriteString("status", NameOf(solution.Status));
        if (!solution.IsOptimal)
            json.WriteString("reason", solution.Reason);
        if (solution.Report.StoppedAtLimit)
            json.WriteBoolean("stoppedAtLimit", true);
        json.Write("objective", solution.Objective);
        json.Write("decisions", model.Decisions.Select((decision, i) => (decision.Name, CellOf(decision, solution.Decisions[i]))));
        json.Write("outputs", model.Outputs.Select((item, i) => (item.Name, CellOf(item, solution.Outputs[i]))));
        json.Write("active", Active(solution));
        foreach (var appendix in answer.Appendices)
            appendix.Write(json);
    }

    public void Render(Renderer page, Answer answer)
    {
        var solution = answer.Solution;
        page.Heading(model.Name, NameOf(solution.Status), solution.IsOptimal ? Tone.Good : Tone.Bad);
        if (solution.IsOptimal)
        {
            page.Values(
                [
                    .. model.Decisions.Select(
                        (decision, i) => new NamedValue(decision.Name, CellOf(decision, solution.Decisions[i]), decision.Description)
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
                        (item, i) => new NamedValue(item.Name, Spelt(CellOf(item, solution.Outputs[i])), item.Description)
                    ),
                ]
            );
        }
        else
        {
            page.Paragraph($"There is no optimum: {solution.Reason}.");
        }

        if (Active(solution).Any())
            page.Paragraph($"Active constraints: {string.Join(", ", Active(solution))}");
        foreach (var appendix in answer.Appendices)
            appendix.Render(page);
    }

    private static Cell Spelt(Cell cell) => cell.IsMissing ? "no value" : cell;
}
