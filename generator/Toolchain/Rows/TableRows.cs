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

    private const int DigitsOfASheet = 15;

    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static RowSet Read(DataFile data, Setup setup, Action<string>? tell)
    {
        var (path, diagnostics) = (data.Path, new DiagnosticBag());
        List<string> parameters = [.. NameKind.Parameter.NamesIn(setup.Declarations)];
        var options = OptionsOf(data, setup.Declarations) with { Overridden = setup.Given };
        var table = TableFile.Open(path, new(setup.Declarations, parameters), diagnostics, options);
        ModelException.ThrowIfAny(diagnostics);
        var sources = table!.Columns.Where(column => column.IsWanted).ToDictionary(column => column.Name!, Source);
        foreach (var note in Notes(table, setup, parameters).Concat(Summary(sources, setup, parameters)))
            tell?.Invoke($"{path}: {note}");
        if (sources.Count == 0)
            throw new ModelException(
                $"No column of '{path}' names a parameter of {setup.Model.Name}, which has: {string.Join(", ", parameters)}."
                    + " Rename the headers, or give --map \"HEADER=NAME\"."
            );

        int[] targets = [.. table.Columns.Select(column => column.IsWanted ? setup.IndexOfParameter(column.Name!) : -1)];
        return new(
            [.. table.Columns.Select(column => column.IsWanted && column.Name == column.Header ? Cell.Name(column.Header) : column.Header)],
            table.RowCount,
            table.Rows().Select(Func<InputRow> (row) => () => Read(row, table.Columns, targets, [.. setup.Parameters]))
        )
        {
            Sources = sources,
        };
    }

    public static TableOptions OptionsOf(DataFile data, Declarations model) =>
        new()
        {
            Mark = data.Mark,
            Sheet = data.Sheet,
            Encoding = data.Encoding,
            Map = MapOf(data, model),
        };

    private static List<(string Header, string? Name)> MapOf(DataFile data, Declarations model)
    {
        List<(string Header, string? Name)> map = [];
        foreach (var text in data.Map.Distinct())
        {
            // A header may have an equals sign, and a name cannot.
            var at = text.LastIndexOf('=');
            if (at < 0 || text[..at].Trim() is not ({ Length: > 0 } and var header))
                throw new ModelException($"--map takes HEADER=NAME, and '{text}' is not of that form.");
            if (map.Exists(earlier => earlier.Header == header))
                throw new ModelException($"--map: '{header}' is given twice.");
            map.Add((header, text[(at + 1)..].Trim() is { Length: > 0 } name ? NameKind.Parameter.Require(name, model, "--map") : null));
        }

        return map;
    }

    private static string Source(TableColumn column) =>
        (column.Index < 0 ? "" : $"the column {Prose.Quote(column.Header)}")
        + (column.Constant is { } constant ? $"{(column.Index < 0 ? "" : " or ")}row {constant.Row.Line}" : "");

    /// <summary>Where each parameter comes from, so that one that is left at its default by mistake is seen.</summary>
    private static IEnumerable<string> Summary(Dictionary<string, string> sources, Setup setup, List<string> parameters)
    {
        if (sources.Count == 0)
            yield break;
        var rest = parameters.Except(sources.Keys).ToLookup(setup.Given.Contains);
        var read = sources.Select(own => $"{own.Key} from {own.Value}").Concat(rest[true].Select(name => $"{name} from --set"));
        yield return $"Read {Prose.List(read)}. Defaults kept: {string.Join(", ", rest[false].DefaultIfEmpty("none"))}.";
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
            cells[i] = new(CellKind.Text, text, targets[i] < 0 ? row.Amount(columns[i]) : double.NaN);
            if (targets[i] < 0)
                continue;
            if (!row.TryReadDouble(columns[i], out var value, out var error))
                firstError ??= error;
            else if (value is { } number)
                (parameters[targets[i]], cells[i]) = (number, Echo(text, InHeadersUnit(number, columns[i])));
        }

        return new(row.Line, cells, parameters) { Error = firstError };
    }

    // The header is echoed too, and a result that is read again must not be scaled a second time.
    private static double InHeadersUnit(double value, TableColumn column) =>
        column.HeaderExponent == 0 ? value : Digits.Rounded(value / Math.Pow(10, column.HeaderExponent), DigitsOfASheet);

    // The output has one number format, so "1.200,5" is echoed as 1200.5. A plain number keeps its spelling.
    private static Cell Echo(string text, double value) =>
        double.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out var plain) && plain == value
            ? new(CellKind.Number, text, value)
            : new(CellKind.Number, Digits.Exact(value), value);
}
