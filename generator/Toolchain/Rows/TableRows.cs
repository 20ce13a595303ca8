using System.Globalization;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Toolchain;

/// <summary>A row for each item of a table, whose columns set the model's parameters.</summary>
internal static class TableRows
{
    // Any header of one or two letters is near some parameter.
    private const int ShortestMisspelling = 3;

    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static RowSet Read(DataFile data, Setup setup, Action<string>? tell)
    {
        var (path, diagnostics) = (data.Path, new DiagnosticBag());
        List<string> parameters = [.. NameKind.Parameter.NamesIn(setup.Declarations)];
        var table = TableFile.Open(path, new(setup.Declarations, parameters), diagnostics, new() { Mark = data.Mark });
        ModelException.ThrowIfAny(diagnostics);
        foreach (var note in Notes(table!, setup, parameters))
            tell?.Invoke($"{path}: {note}");
        if (!table!.Columns.Any(column => column.IsWanted))
            throw new ModelException(
                $"No column of '{path}' names a parameter of {setup.Model.Name}, which has: {string.Join(", ", parameters)}."
            );

        int[] targets = [.. table.Columns.Select(column => column.IsWanted ? setup.IndexOfParameter(column.Name!) : -1)];
        return new(
            [.. table.Columns.Select(column => column.IsWanted && column.Name == column.Header ? Cell.Name(column.Header) : column.Header)],
            table.RowCount,
            table.Rows().Select(Func<InputRow> (row) => () => Read(row, table.Columns, targets, [.. setup.Parameters]))
        );
    }

    private static IEnumerable<string> Notes(TableFile table, Setup setup, List<string> parameters)
    {
        foreach (var note in table.Notes)
            yield return note;
        var unused = parameters.Except(table.Columns.Select(column => column.Name).OfType<string>()).ToList();
        if (table.Columns.Where(column => !column.IsWanted).Select(column => Describe(column, unused)).ToList() is [_, ..] passed)
            yield return $"These columns set no parameter and pass through: {string.Join(", ", passed)}.";
        foreach (var column in table.Columns.Where(column => column.IsWanted && setup.Given.Contains(column.Name)))
            yield return $"--set {column.Name} applies only where that column is empty.";
        if (table.RowCount == 0)
            yield return "There is no row below the header.";
    }

    private static string Describe(TableColumn column, List<string> unused) =>
        $"'{UserText.Excerpt(column.Header)}'"
        + (
            column.Name is not null ? " (the model works it out)"
            : column.Header.Length >= ShortestMisspelling && Spelling.Nearest(column.Header, unused) is { } near
                ? $" (did you mean '{near}'?)"
            : ""
        );

    private static InputRow Read(TableRow row, IReadOnlyList<TableColumn> columns, int[] targets, double[] parameters)
    {
        var (cells, firstError) = (new Cell[columns.Count], row.Error);
        for (var i = 0; i < cells.Length; i++)
        {
            var text = row.Text(columns[i]);
            cells[i] = text;
            if (targets[i] < 0)
                continue;
            if (!row.TryReadDouble(columns[i], out var value, out var error))
                firstError ??= error;
            else if (value is { } number)
                (parameters[targets[i]], cells[i]) = (number, Echo(text, number));
        }

        return new(row.Line, cells, parameters) { Error = firstError };
    }

    // The output has one number format, so "1.200,5" is echoed as 1200.5. A plain number keeps its spelling.
    private static Cell Echo(string text, double value) =>
        double.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out var plain) && plain == value
            ? new(CellKind.Number, text, value)
            : new(CellKind.Number, Digits.Exact(value), value);
}
