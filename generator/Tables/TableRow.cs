using System.Diagnostics.CodeAnalysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>An item of a table. It may be kept, and read on any thread.</summary>
internal sealed class TableRow(string path, RawRow cells, NumberFormat format, Diagnostic? misfit)
{
    // A spreadsheet shows a longer whole number with an exponent, and it is likelier an id than an amount.
    private const int LongestWholeAmount = 11;

    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    public int Line => cells.Line;

    /// <summary>Set when the row has too many cells or too few. Reading any of its numbers then fails with this error.</summary>
    public Diagnostic? Error => misfit;

    public string Text(TableColumn column) => CellOf(column) is var cell ? cell.Row.Text(cell.Index) : "";

    public Location Locate(TableColumn column) => CellOf(column).Row.Locate(path, CellOf(column).Index);

    /// <summary>Reads a cell as the nearest double, with Yes as 1 and No as 0. An empty cell gives null and no error.</summary>
    public bool TryReadDouble(TableColumn column, out double? value, [NotNullWhen(false)] out Diagnostic? error)
    {
        (value, error) = (null, misfit);
        var cell = CellOf(column);
        if (error is not null || cell.Content.IsEmpty)
            return error is null;
        var number = NumberText.Scan(cell);
        if (format.MarkFor(cell.Row, cell.Index, number) is not { } mark)
            error = ErrorAt(column, format.Explain(cell.Row, cell.Index, number));
        else if (!number.IsWithinLimits || (value = number.ToDouble(mark)) is null)
            error = ErrorAt(column, (TableErrors.NumberOutOfRange, []));
        return error is null;
    }

    /// <summary>Reads a cell exactly, with its printed precision. An empty cell gives null and no error.</summary>
    public bool TryReadExact(TableColumn column, out PrintedNumber? value, [NotNullWhen(false)] out Diagnostic? error)
    {
        value = null;
        if (!TryReadDouble(column, out var rounded, out error))
            return false;
        var cell = CellOf(column);
        var number = NumberText.Scan(cell);
        if (rounded is not null && format.MarkFor(cell.Row, cell.Index, number) is { } mark)
            value = number.ToExact(mark);
        return true;
    }

    /// <summary>The number in a column that passes through, if it is clearly an amount and not a code such as 007; or else NaN.</summary>
    public double Amount(TableColumn column)
    {
        var cell = CellOf(column);
        var digits = cell.Content.TrimStart('-');
        var whole = digits.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : digits.Length;
        if (whole is 0 or > LongestWholeAmount || (whole > 1 && digits[0] == '0') || !cell.Row.MayBeNumber(cell.Index))
            return double.NaN;
        var number = NumberText.Scan(cell.Content);
        return
            char.IsAsciiDigit(digits[^1])
            && (cell.Row.IsStoredNumber(cell.Index) || !digits.ContainsAny('e', 'E', ' '))
            && number.IsWithinLimits
            && format.MarkFor(cell.Row, cell.Index, number) is { } mark
            ? number.ToDouble(mark) ?? double.NaN
            : double.NaN;
    }

    private TableCell CellOf(TableColumn column) =>
        column.Constant is { } constant && (column.Index < 0 || cells.Content(column.Index).IsEmpty)
            ? constant
            : new(cells, column.Index, column.Scale);

    private Diagnostic ErrorAt(TableColumn column, (DiagnosticKind Kind, object[] Details) cause) =>
        cause.Kind.At(
            Locate(column),
            [CellOf(column).Row.Line, UserText.Excerpt(column.Header), UserText.Excerpt(Text(column)), .. cause.Details]
        );
}
