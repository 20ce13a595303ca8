using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Toolchain;

/// <summary>Solves a study once, or for each row of its table or its sweep.</summary>
internal sealed class SolveRun
{
    private readonly Study _study;
    private readonly IReadOnlyList<ColumnChoice> _columns;
    private readonly Setup _setup;
    private readonly RowSet? _rows;
    private readonly SolveMethod _method;

    public SolveRun(Study study, Action<string>? note)
    {
        if (study.Data is not null && study.Vary.Count > 0)
            throw new ModelException("A study solves a table or a sweep, and not both.");
        (_study, _columns, _method) = (study, ColumnChoice.ReadAll(study.Columns), new(study.Certify, study.Explain));
        _setup = new(study, _columns.Select(column => column.Name));
        _rows =
            study.Data is { } data ? TableRows.Read(data, _setup, note)
            : study.Vary.Count > 0 ? SweepRows.Read(study.Vary, _setup)
            : null;
    }

    /// <summary>Whether there is an optimum, in every row.</summary>
    public static bool Write(Study study, Destination destination) =>
        study.Columns.Count > 0 && destination.Format == OutputFormat.Json
            ? throw new ModelException("--columns applies to tables. JSON always has every value.")
            : new SolveRun(study, destination.OnNote).Write(destination);

    /// <summary>The rows, which are not solved until they are read. That may be on any thread.</summary>
    public IEnumerable<StudyRow> Rows(CancellationToken cancellation)
    {
        var rows = _rows ?? throw new InvalidOperationException("The study has no rows. Give it Data or Vary.");
        var loaded = new LoadedModel(_setup.Source, _setup.Compiled);
        return new Batch(_setup, rows, _method).Solve(cancellation).Select(row => new StudyRow(row, rows.Headers, loaded));
    }

    private bool Write(Destination destination)
    {
        var isTable = destination.Format != OutputFormat.Json && (_rows is not null || _columns.Count > 0 || destination.IsForSpreadsheet);
        if (isTable && _study.Explain)
            throw new ModelException("An explanation does not fit in a row of a table. Leave out --explain, or give --format json.");

        var table = new SolutionTable(_setup.Model, _rows?.Headers ?? [], _columns, _study.Certify);
        var settings = new SettingsTable(_study, _setup, _rows);
        destination.RequireRoom(_rows?.Count ?? 1);
        string[]? wanted = _columns.Count == 0 ? null : [.. _columns.SelectMany(column => new[] { column.Written, column.Name })];
        if (_rows is not null)
        {
            var solved = new Batch(_setup, _rows, _method, wanted).Solve(Interruption.Token);
            return new BatchWriter(destination, _rows.Count, settings).Write(
                table,
                solved,
                _study.Data is { } data ? [.. _setup.Inputs, data.Path] : _setup.Inputs
            );
        }

        var answer = _method.Solve(_setup, _setup.NewSolver(wanted: wanted));
        if (isTable)
            destination.RenderTable(page => table.Render(page, [new(0, [], answer)]), settings.Render, _setup.Inputs);
        else
            destination.Show(new SolutionView(_setup.Model, answer), _setup.Inputs);
        if (!answer.Solution.IsOptimal && (destination.Path is not null || _columns.Count > 0))
            destination.Note($"There is no optimum: {answer.Solution.Reason}.");
        if (answer.Solution.Report.StoppedAtLimit)
            destination.Note("The search of whole values reached its limit, so these are only the best that it found.");
        return answer.Solution.IsOptimal;
    }
}
