using ImperfectEpq.Analysis;

namespace ImperfectEpq.Reporting;

/// <summary>A format for people, whose tables are laid out from their first rows.</summary>
internal abstract class ColumnRenderer(TextWriter writer) : Renderer(writer)
{
    public const int SampleRows = 1000;

    public sealed override void Table(IReadOnlyList<Cell> headers, IEnumerable<Cell[]> rows)
    {
        using var rest = rows.GetEnumerator();
        List<Cell[]> sample = [];
        while (sample.Count < SampleRows && rest.MoveNext())
            sample.Add(rest.Current);
        bool[] isNumeric =
        [
            .. headers.Select(
                (_, i) =>
                    sample.Exists(row => row[i].Kind == CellKind.Number)
                    && sample.TrueForAll(row => row[i].Kind == CellKind.Number || row[i].Text == "")
            ),
        ];
        StartBlock();
        Table(new Layout(headers, isNumeric, sample), sample.Concat(Remaining(rest)));
    }

    protected abstract void Table(Layout layout, IEnumerable<Cell[]> rows);

    private static IEnumerable<Cell[]> Remaining(IEnumerator<Cell[]> rows)
    {
        while (rows.MoveNext())
            yield return rows.Current;
    }

    protected sealed record Layout(IReadOnlyList<Cell> Headers, bool[] IsNumeric, IReadOnlyList<Cell[]> Sample);
}
