using System.Diagnostics.CodeAnalysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A row of a table. It may be kept, and read on any thread.</summary>
internal sealed class TableRow(string path, RawRow cells, NumberFormat format, Diagnostic? misfit)
{
    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    public int Line => cells.Line;

    /// <summary>Set when the row has too many cells or too few. Reading any of its numbers then fails with this error.</summary>
    public Diagnostic? Error => misfit;

    public string Text(TableColumn column) => cells.Text(column.Index);

    public Location Locate(TableColumn column) => cells.Locate(path, column.Index);

    /// <summary>Reads a cell as the nearest double, with Yes as 1 and No as 0. An empty cell gives null and no error.</summary>
    public bool TryReadDouble(TableColumn column, out double? value, [NotNullWhen(false)] out Diagnostic? error)
    {
        (value, error) = (null, misfit);
        var cell = cells.Content(column.Index);
        if (error is not null || cell.IsEmpty)
            return error is null;
        var number = NumberText.Scan(cell);
        if (format.MarkFor(cells, column.Index, number) is not { } mark)
            error = ErrorAt(column, format.Explain(cells, column.Index, number));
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
        var number = NumberText.Scan(cells.Content(column.Index));
        if (rounded is not null && format.MarkFor(cells, column.Index, number) is { } mark)
            value = number.ToExact(mark);
        return true;
    }

    private Diagnostic ErrorAt(TableColumn column, (DiagnosticKind Kind, object[] Details) cause) =>
        cause.Kind.At(Locate(column), [Line, UserText.Excerpt(column.Header), UserText.Excerpt(Text(column)), .. cause.Details]);
}
