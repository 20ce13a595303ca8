using System.Globalization;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Tables;

namespace ImperfectEpq.Toolchain;

/// <summary>Writes a table, and nothing else, as a sheet of a workbook.</summary>
internal sealed class WorkbookRenderer(WorkbookWriter book, string sheet) : Renderer(TextWriter.Null)
{
    // The columns' widths come before the rows, so they are taken from the first few.
    private const int RowsMeasured = 100;
    private const int Narrowest = 12,
        Widest = 60,
        Margin = 2;

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain) { }

    public override void Paragraph(string text) { }

    public override void Table(IReadOnlyList<Cell> headers, IEnumerable<Cell[]> rows)
    {
        using var rest = rows.GetEnumerator();
        List<Cell[]> first = [];
        while (first.Count < RowsMeasured && rest.MoveNext())
            first.Add(rest.Current);
        var widths = headers.Select(
            (header, i) => first.Select(row => row[i]).Append(header).Max(cell => TextRenderer.Width(cell.Text ?? ""))
        );
        book.StartSheet(
            sheet,
            [.. headers.Select(header => Printable(header.Shown))],
            widths.Select(width => Math.Clamp(width + Margin, Narrowest, Widest))
        );
        foreach (var row in first)
            book.AddRow(row.Select(ValueOf));
        while (rest.MoveNext())
            book.AddRow(rest.Current.Select(ValueOf));
    }

    // A number that has text was rounded on request, or is as the user wrote it.
    private static object? ValueOf(Cell cell) =>
        cell switch
        {
            { Kind: CellKind.Truth } => cell.Number != 0,
            { Kind: CellKind.Number, Text: { } text } => double.Parse(text, CultureInfo.InvariantCulture),
            _ when double.IsFinite(cell.Number) => cell.Number,
            _ => cell.Text is null ? null : Printable(cell.Text),
        };

    private static string Printable(string text) =>
        text.Any(IsUnprintable) ? string.Concat(text.Select(c => IsUnprintable(c) ? UserText.Escape($"{c}") : $"{c}")) : text;

    private static bool IsUnprintable(char c) => char.IsControl(c) && c is not ('\t' or '\r' or '\n');
}
