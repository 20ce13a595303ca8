using System.Text.Json;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>Shows solutions one to a row, after the inputs that they came from.</summary>
internal sealed class SolutionTable
{
    private readonly Model _model;
    private readonly IReadOnlyList<Cell> _inputs;
    private readonly List<Column> _columns;

    public SolutionTable(Model model, IReadOnlyList<Cell> inputs, IReadOnlyList<ColumnChoice> choices, bool isCertified)
    {
        (_model, _inputs) = (model, inputs);

        // A varied decision already has its column.
        List<Column> results = [.. Results(model).Where(column => !inputs.Contains(column.Header) || column.Header.Kind != CellKind.Name)];
        if (isCertified)
            results.AddRange(
                CertificateView.Columns.Select(column => new Column(
                    column.Header,
                    row => column.Read(row.Answer.Appendices),
                    IsRemark: true
                ))
            );
        var taken = results.Select(column => column.Header.Shown).ToHashSet();
        List<Column> usual = [.. inputs.Select((header, i) => new Column(Unique(header, taken), row => row.Inputs[i])), .. results];
        var parameters = model.Parameters.Select((item, i) => Of(Cell.Name(item.Name), solution => Cell.Exact(solution.Parameters[i])));
        List<Column> known = [.. usual, .. parameters, new("row", row => Cell.Exact(row.Number))];
        _columns = choices.Count == 0 ? usual : [.. choices.Select(choice => Choose(choice, known))];
    }

    /// <summary>Where the rows are all at hand, and are for people, columns of remarks that have none are left out.</summary>
    public void Render(Renderer page, IEnumerable<SolvedRow> rows)
    {
        var columns =
            page is ColumnRenderer && rows is IReadOnlyList<SolvedRow>
                ? _columns.FindAll(column => !column.IsRemark || rows.Any(row => column.Read(row).Shown.Length > 0))
                : _columns;
        page.Table([.. columns.Select(column => column.Header)], rows.Select(row => columns.Select(column => column.Read(row)).ToArray()));
    }

    public void Write(Utf8JsonWriter json, IEnumerable<SolvedRow> rows)
    {
        string[] headers = [.. _inputs.Select(header => header.Shown)];
        json.WriteStartArray();
        foreach (var row in rows)
        {
            json.WriteStartObject();
            json.WriteNumber("row", row.Number);
            json.Write("input", headers.Zip(row.Inputs));
            new SolutionView(_model, row.Answer).WriteMembers(json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static Column Of(Cell header, Func<Solution, Cell> read) => new(header, row => read(row.Answer.Solution));

    private static Cell Unique(Cell header, HashSet<string> taken) =>
        taken.Add(header.Shown) ? header : Unique($"{header.Shown} (input)", taken);

    private static Column Choose(ColumnChoice choice, List<Column> known)
    {
        var names = known.Select(column => column.Header.Shown).Distinct();
        var found =
            known.Find(column => column.Header.Shown == choice.Written)
            ?? known.Find(column => column.Header.Shown == choice.Name)
            ?? throw new ModelException(
                $"--columns: there is no column '{choice.Written}'. "
                    + Spelling.Suggest(choice.Name, names, $"Choose from {string.Join(", ", names)}.")
            );
        return new(found.Header, row => found.Read(row).Rounded(choice.Places));
    }

    private static IEnumerable<Column> Results(Model model) =>
        [
            Of("status", solution => SolutionCells.StatusOf(solution.Status)),
            .. model.Decisions.Select((item, i) => Of(Cell.Name(item.Name), solution => SolutionCells.CellOf(item, solution.Decisions[i]))),
            Of(Cell.Name(model.Objective.Name), solution => Cell.Of(solution.Objective, Digits.Objective)),
            .. model.Outputs.Select((item, i) => Of(Cell.Name(item.Name), solution => SolutionCells.CellOf(item, solution.Outputs[i]))),
            Of("active", solution => string.Join(", ", SolutionCells.Active(model, solution))) with
            {
                IsRemark = true,
            },
            Of("reason", solution => solution.Reason) with
            {
                IsRemark = true,
            },
        ];

    private sealed record Column(Cell Header, Func<SolvedRow, Cell> Read, bool IsRemark = false);
}
