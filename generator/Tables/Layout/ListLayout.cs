using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>One item, as a vertical list of names and values. Each of its columns is a constant.</summary>
internal sealed class ListLayout : ILayout
{
    public ListLayout(NameList list, HeaderReader reader)
    {
        var (path, first) = (reader.Source.Path, list.Valued[0].Row);
        if (list.ValueColumns is not [var values])
            throw new DiagnosticException(
                TableErrors.ItemsInColumns.At(first.Locate(path, list.Column), list.Column + 1, list.ValueColumns.Count)
            );

        var entries = list.Rows.FindAll(entry => IsEntry(entry.Row, entry.Label, values));
        var columns = reader.Columns(
            [.. entries.Select(entry => (WithUnits(entry.Row, entry.Label), entry.Row.Locate(path, list.Column), entry.Row.Line))],
            "Row"
        );
        Columns = [.. columns.Zip(entries, (column, entry) => column with { Index = -1, Constant = new(entry.Row, values, column.Scale) })];
        reader.RequireMapped(entries.Select(entry => entry.Label.Text), []);

        var format = new NumberFormat(
            reader.Source.Options.Mark,
            pointIsUsual: list.Reading.Separator == ',' || list.Reading.Sample.All(row => row.Count == 1)
        );
        foreach (var column in Columns.Where(column => column.IsWanted))
            format.Learn(column.Constant!.Value.Row, values);
        Items = [new(path, first, format, null)];
        var skipped = list.Rows.Except(entries).Select(entry => RowNote.Of(entry.Row, RowKind.Heading));
        Notes = ["The names run down a column, so the file was read as one item.", .. reader.Notes, .. RowNote.Tell(skipped)];

        Label WithUnits(RawRow row, Label label) =>
            label with
            {
                UnitsBeside = [.. row.FilledPlaces().Where(i => i > list.Column && i != values).Select(row.Label).Where(Units.IsUnit)],
            };
    }

    public IReadOnlyList<TableColumn> Columns { get; }
    public int RowCount => 1;
    public IEnumerable<TableRow> Items { get; }
    public IEnumerable<string> Notes { get; }

    private static bool IsEntry(RawRow row, Label label, int values) =>
        label.IsNamed || (label.Text != "" && !row.Content(values).IsEmpty && !RowLabels.SaysValue(row.Content(values)));
}
