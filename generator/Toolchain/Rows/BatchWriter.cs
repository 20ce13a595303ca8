using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>Writes rows as they are solved, and then tells of those that have no optimum.</summary>
internal sealed class BatchWriter(Destination destination, int count, SettingsTable settings)
{
    public const int MostFailuresTold = 10;

    private readonly List<SolvedRow> _firstFailures = [];
    private int _failures;
    private int _cutShort;

    /// <summary>Whether every row has an optimum.</summary>
    public bool Write(SolutionTable table, IEnumerable<SolvedRow> rows, IEnumerable<string> inputs)
    {
        IEnumerable<SolvedRow> Rows() => count <= ColumnRenderer.SampleRows ? Watched(rows).ToList() : Watched(rows);
        if (destination.Format == OutputFormat.Json)
            destination.WriteJson(json => table.Write(json, Rows()), inputs);
        else
            destination.RenderTable(page => table.Render(page, Rows()), settings.Render, inputs);

        TellFailures();
        if (_cutShort > 0)
            destination.Note($"The search of whole values reached its limit in {Words.Count(_cutShort, "row")}, so better ones may exist.");
        return _failures == 0;
    }

    private IEnumerable<SolvedRow> Watched(IEnumerable<SolvedRow> rows)
    {
        var done = 0;
        destination.OnProgress?.Invoke(done, count);
        foreach (var row in rows)
        {
            destination.OnProgress?.Invoke(++done, count);
            if (!row.Answer.Solution.IsOptimal && ++_failures <= MostFailuresTold)
                _firstFailures.Add(row);
            if (row.Answer.Solution.Report.StoppedAtLimit)
                _cutShort++;
            yield return row;
        }
    }

    private void TellFailures()
    {
        foreach (var row in _firstFailures)
        {
            if (row.Error is not null)
                destination.OnRowError?.Invoke(new(row.Error));
            else
                destination.Note($"{row.Answer.Solution.Reason}.");
        }

        var more = _failures > MostFailuresTold ? $"; the first {MostFailuresTold} are above" : "";
        if (_failures > 0)
            destination.Note($"No optimum in {_failures} of {Words.Count(count, "row")}{more}.");
    }
}
