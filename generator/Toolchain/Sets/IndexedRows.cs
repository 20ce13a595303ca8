using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Toolchain;

/// <summary>
/// Solves an indexed model once for each row of a sweep, or of a table of scenarios. Each result is one row, with every member's values.
/// </summary>
internal sealed class IndexedRows
{
    private const int MostRows = 1_000_000;

    /// <summary>The most values that are each offered as a column of a table of scenarios.</summary>
    private const int MostColumns = 20_000;

    private readonly Study _study;
    private readonly IndexedSetup _setup;
    private readonly List<Cell> _headers = [];
    private readonly IEnumerable<Row> _rows;
    private readonly int _count;

    public IndexedRows(Study study, IndexedSetup setup, Action<string>? note)
    {
        if (study.Data is not null && study.Vary.Count > 0)
            throw new ModelException("A study solves a table or a sweep, and not both.");
        if (study.Data is null && study.Vary.Count == 0)
            throw new InvalidOperationException("The study has no rows. Give it Data or Vary.");
        (_study, _setup) = (study, setup);
        (_rows, _count) = study.Data is { } data ? Table(data, note) : Sweep();
    }

    public IEnumerable<StudyRow> Results(CancellationToken cancellation) =>
        Solve(cancellation)
            .Select(row => new StudyRow(
                row.Input.Number,
                _headers.Zip(row.Input.Cells),
                IndexedInstance.Of(_setup.Engine, row.Solution.Values.Data).ResultOf(row.Solution)
            ));

    /// <summary>Whether there is an optimum in every row.</summary>
    public bool Write(IReadOnlyList<ColumnChoice> columns, Destination destination)
    {
        destination.RequireRoom(_count);
        var rows = new List<Solved>();
        foreach (var row in Solve(Interruption.Token))
        {
            rows.Add(row);
            destination.OnProgress?.Invoke(rows.Count, _count);
        }

        string[] inputs = [.. _setup.Inputs, .. _study.Data is { } data ? [data.Path] : (string[])[]];
        if (destination.Format == OutputFormat.Json)
            destination.WriteJson(json => Write(json, rows), inputs);
        else
            destination.RenderTable(page => Render(page, rows, columns), page => IndexedStudy.Settings(_study, _setup, page), inputs);
        var failures = rows.FindAll(row => !row.Solution.IsOptimal);
        foreach (var row in failures.Take(BatchWriter.MostFailuresTold))
            destination.Note($"{row.Solution.Reason}.");
        if (failures.Count > 0)
            destination.Note($"No optimum in {failures.Count} of {Words.Count(_count, "row")}.");
        if (rows.Count(row => !double.IsNaN(row.Solution.OpenBound)) is > 0 and var stopped)
            destination.Note($"The search reached its limit in {Words.Count(stopped, "row")}, so slightly better plans may exist.");
        return failures.Count == 0;
    }

    private (IEnumerable<Row>, int) Sweep()
    {
        var axes = new List<(IndexedSetup.Setting Setting, double[] Values)>();
        var varied = _setup.Read("--vary", _study.Vary, NameKind.Input, "NAME=LIST");
        foreach (var setting in varied.OrderBy(own => own.Place))
        {
            if (_setup.Given.Contains(setting.Text))
                throw new ModelException(
                    $"--vary: '{setting.Text}' is also given a value by --set, --fix or --grid. Leave out one of the two."
                );
            axes.Add((setting, _setup.Values(setting, null, isList: true)));
            if (axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length) > MostRows)
                throw new ModelException($"--vary {setting.Text} takes the sweep past its limit of {MostRows} rows. Use larger steps.");
            _setup.Engine.Located(() =>
                setting.Name.Subscripts is null
                    ? default
                    : new Valuation(_setup.Shape, _setup.Data).Extent.Select(setting.Family, setting.Of().Members)
            );
            _headers.Add(Cell.Name(setting.Text));
        }

        var points = axes.Aggregate(
            (IEnumerable<double[]>)
                [
                    [],
                ],
            (known, axis) => known.SelectMany(_ => axis.Values, (start, value) => (double[])[.. start, value])
        );
        var rows = points.Select(
            (point, i) => new Row(i + 1, Array.ConvertAll(point, Cell.Exact), [.. axes.Zip(point, (axis, value) => axis.Setting.Of(value))])
        );
        return (rows, axes.Aggregate(1, (count, axis) => count * axis.Values.Length));
    }

    private (IEnumerable<Row>, int) Table(DataFile data, Action<string>? note)
    {
        var (model, extent, errors) = (_setup.Source.Declarations, _setup.Load().Extent, new DiagnosticBag());
        var parameters = _setup.Shape.Declared(FamilyKind.Parameter).ToList();
        var wanted = parameters.SelectMany(own => extent.NamesOf(own).Take(MostColumns).Append(own.Name)).ToHashSet();
        var table = TableFile.Open(data.Path, new(model, wanted), errors, TableRows.OptionsOf(data, model));
        ModelException.ThrowIfAny(errors);
        if (
            table!.Columns.FirstOrDefault(column => column.Name is { } name && model.Find(name)?.Statement is SetSyntax) is
            { Name: var set }
        )
            throw new ModelException(
                $"--data solves the whole model once for each row. To read the members of {set} from '{data.Path}', give --table "
                    + $"{set}={data.Path}."
            );
        var read = table.Columns.Where(column => column.IsWanted).ToList();
        if (read.Count == 0)
            throw new ModelException(
                $"No column of '{data.Path}' names a parameter of {model.Name}, which has: {string.Join(", ", parameters)}."
            );
        foreach (
            var text in table.Notes.Append(
                $"Each row is a scenario that sets {string.Join(", ", read.Select(column => column.Name))}. All other values are "
                    + $"the model's."
            )
        )
            note?.Invoke($"{data.Path}: {text}");
        _headers.AddRange(table.Columns.Select(column => (Cell)column.Header));
        return (table.Rows().Select(Scenario), table.RowCount);

        Row Scenario(TableRow row)
        {
            var (given, fault) = (new List<Given>(), row.Error);
            foreach (var (column, name) in read.Select(column => (column, MemberName.Parse(column.Name!))))
            {
                if (!row.TryReadDouble(column, out var value, out var error))
                    fault ??= error;
                given.AddRange(value is { } number ? [name.Of(_setup.Shape.Find(name.Family, FamilyKind.Parameter)!, number)] : []);
            }

            return new(row.Line, [.. table.Columns.Select(column => new Cell(CellKind.Text, row.Text(column), row.Amount(column)))], given)
            {
                Fault = fault?.Clause,
            };
        }
    }

    private IEnumerable<Solved> Solve(CancellationToken cancellation) =>
        ParallelMap.Run(_rows, _count, Func<Row, Solved> () => Solve, cancellation);

    private Solved Solve(Row row)
    {
        var given = row.Given.OrderBy(own => own.Members.Length).ToLookup(own => own.Family.Kind == FamilyKind.Parameter);
        try
        {
            var data = _setup.Engine.Load(given[true].Aggregate(_setup.Data, (known, own) => known.With(own)));
            var restrictions = _setup.RestrictionsAt(data);
            var (solution, appendices) = row.Fault is not null
                ? (Invalid(row.Fault), [])
                : IndexedStudy.Answer(_study, _setup, data, restrictions with { Fixed = [.. restrictions.Fixed, .. given[false]] }, null);
            return new(
                row,
                solution with
                {
                    Reason = solution.IsOptimal ? null : $"Row {row.Number}: {solution.Reason}",
                    Search = null,
                },
                appendices
            );
        }
        catch (IndexedDataException refusal)
        {
            return new(row, Invalid($"Row {row.Number}: {refusal.Message}"), []);
        }

        IndexedSolution Invalid(string reason) => new(SolveStatus.Invalid, new(_setup.Shape, _setup.Data)) { Reason = reason };
    }

    private void Write(System.Text.Json.Utf8JsonWriter json, List<Solved> rows)
    {
        json.WriteStartArray();
        foreach (var (input, solution, appendices) in rows)
        {
            json.WriteStartObject();
            json.WriteNumber("row", input.Number);
            json.Write("input", _headers.Select(header => header.Shown).Zip(input.Cells));
            new IndexedSolutionView(solution, appendices).WriteMembers(json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    // A set may grow from row to row, so the columns are those of all rows.
    private void Render(Renderer page, List<Solved> rows, IReadOnlyList<ColumnChoice> choices)
    {
        var families = new[] { FamilyKind.Decision, FamilyKind.Objective, FamilyKind.Output }.SelectMany(_setup.Shape.Declared).ToList();
        families.AddRange(
            _setup
                .Shape.Declared(FamilyKind.Parameter)
                .Where(own => choices.Any(choice => MemberName.Parse(choice.Written).Family == own.Name))
        );
        var cells = rows.ConvertAll(row => CellsOf(row, families).DistinctBy(own => own.Name).ToDictionary());
        var names = cells
            .SelectMany(row => row.Keys)
            .Distinct()
            .OrderBy(name =>
                _headers.Exists(own => own.Shown == name) || name == "status" ? -1
                : families.FindIndex(own => own.Name == MemberName.Parse(name).Family) is >= 0 and var place ? place
                : int.MaxValue
            )
            .ToList();
        var columns =
            choices.Count == 0
                ? names
                    .Where(name =>
                        name is not ("active" or "reason") || page is not ColumnRenderer || cells.Exists(row => row[name].Shown.Length > 0)
                    )
                    .Select(name => (Name: name, Places: (int?)null))
                    .ToList()
                : [.. choices.SelectMany(Chosen)];
        page.Table(
            [
                .. columns.Select(own =>
                    families.Exists(family => family.Name == MemberName.Parse(own.Name).Family) ? Cell.Name(own.Name) : own.Name
                ),
            ],
            cells.Select(row => columns.Select(own => row.GetValueOrDefault(own.Name, "").Rounded(own.Places)).ToArray())
        );

        IEnumerable<(string, int?)> Chosen(ColumnChoice choice) =>
            names.FindAll(name => name == choice.Written || name == choice.Name || MemberName.Parse(name).Family == choice.Name)
                is [_, ..] found
                ? found.Select(name => (name, choice.Places))
                : throw new ModelException(
                    $"--columns: there is no column '{choice.Written}'. Choose from "
                        + $"{string.Join(", ", names.Select(name => MemberName.Parse(name).Family).Distinct())}."
                );
    }

    private IEnumerable<(string Name, Cell Value)> CellsOf(Solved row, List<Family> families)
    {
        var view = new IndexedSolutionView(row.Solution);
        var proof = row.Appendices.Length == 0 ? [] : CertificateView.Columns.Select(own => (own.Header, own.Read(row.Appendices)));
        return
        [
            .. _headers.Select(header => header.Shown).Zip(row.Input.Cells),
            ("status", SolutionCells.StatusOf(row.Solution.Status)),
            .. view.Cells(families),
            ("active", string.Join(", ", view.Limits.Select(limit => limit.Name))),
            ("reason", row.Solution.Reason),
            .. proof,
        ];
    }

    private sealed record Row(int Number, Cell[] Cells, List<Given> Given)
    {
        public string? Fault { get; init; }
    }

    private sealed record Solved(Row Input, IndexedSolution Solution, IAppendix[] Appendices);
}
