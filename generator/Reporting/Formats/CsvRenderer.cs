using System.Buffers;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>One table, and nothing else, for programs and spreadsheets.</summary>
internal sealed class CsvRenderer(TextWriter writer) : Renderer(writer)
{
    // A spreadsheet may be set to split at semicolons or tabs, which would start a new cell inside a text.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789.,'eE% $€£¥\u00A0\u202F");

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain) { }

    public override void Paragraph(string text) { }

    public override void Table(IReadOnlyList<Cell> headers, IEnumerable<Cell[]> rows)
    {
        foreach (var row in rows.Prepend([.. headers]))
        {
            for (var i = 0; i < row.Length; i++)
            {
                Writer.Write(i == 0 ? "" : ",");
                Writer.Write(
                    row[i].Text is { } text ? Field(text)
                    : row[i].IsMissing ? ""
                    : Digits.Exact(row[i].Number)
                );
            }

            Writer.WriteLine();
        }
    }

    private static string Field(string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            text = string.Concat(text.Select(c => char.IsControl(c) && c is not ('\t' or '\r' or '\n') ? UserText.Escape($"{c}") : $"{c}"));
        if (IsFormula(text))
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) || text is [' ', ..] or [.., ' ']
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>Whether a spreadsheet would run the text. A signed number, however it is written, is left as it is.</summary>
    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart() switch
        {
            ['=' or '@' or '＝' or '＠' or '＋' or '－', ..] => true,
            ['-' or '+', .. var rest] => rest.ContainsAnyExcept(OfNumbers)
                && !double.TryParse(rest, System.Globalization.CultureInfo.InvariantCulture, out _),
            _ => false,
        };
}
