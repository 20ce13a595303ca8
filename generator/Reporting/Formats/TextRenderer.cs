using System.Text;
using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using Wcwidth;

namespace ImperfectEpq.Reporting;

/// <summary>Plain text in aligned columns.</summary>
internal sealed class TextRenderer(TextWriter writer, bool hasColour) : ColumnRenderer(writer)
{
    // One long cell may push its own row out of line, but does not widen all the others.
    private const int WidestColumn = 60;
    private const string Gap = "  ";

    /// <summary>The columns that text takes on a terminal.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : UnicodeWidth(text);

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain)
    {
        StartBlock();
        Writer.WriteLine(Paint(title, Tone.Strong) + (outcome is null ? "" : $": {Paint(outcome, tone)}"));
    }

    public override void Paragraph(string text)
    {
        StartBlock();
        Writer.WriteLine(UserText.Escape(text));
    }

    public override void Values(params IReadOnlyList<IReadOnlyList<NamedValue>> groups)
    {
        var all = groups.SelectMany(group => group).ToList();
        var (names, values) = (ColumnWidth(all.Select(item => item.Name)), ColumnWidth(all.Select(item => item.Value.Shown)));
        foreach (var group in groups.Where(group => group.Count > 0))
        {
            StartBlock();
            foreach (var (name, value, description) in group)
            {
                var meaning = description is null ? "" : Padding(value.Shown, values) + Gap + Paint(description, Tone.Faint);
                Writer.WriteLine($"{Gap}{Padding(name, names)}{UserText.Escape(name)} = {Paint(value.Shown, value.Tone)}{meaning}");
            }
        }
    }

    public override void Facts(string title, Cell outcome, IEnumerable<(string Label, string Text)> facts)
    {
        Heading(title, outcome.Shown, outcome.Tone);
        var width = ColumnWidth(facts.Select(fact => fact.Label));
        foreach (var (label, text) in facts)
            Writer.WriteLine($"{Gap}{Paint(label, Tone.Faint)}{Padding(label, width)}{Gap}{UserText.Escape(text)}");
    }

    protected override void Table(Layout layout, IEnumerable<Cell[]> rows)
    {
        int[] places = [.. layout.Headers.Select((_, i) => layout.IsNumeric[i] ? layout.Sample.Max(row => Places(row[i].Shown)) : 0)];
        int[] widths =
        [
            .. layout.Headers.Select(
                (header, i) => ColumnWidth(layout.Sample.Select(row => Aligned(row[i], places[i])).Append(header.Shown))
            ),
        ];
        var line = new StringBuilder();
        foreach (var row in rows.Prepend([.. layout.Headers.Select(header => header with { Tone = Tone.Strong })]))
        {
            for (var i = 0; i < row.Length; i++)
            {
                var text = Aligned(row[i], places[i]);
                var padding = Math.Max(0, widths[i] - Width(text));
                line.Append(i == 0 ? "" : Gap)
                    .Append(' ', layout.IsNumeric[i] ? padding : 0)
                    .Append(row[i].Tone.Paint(text, hasColour))
                    .Append(' ', layout.IsNumeric[i] ? 0 : padding);
            }

            Writer.WriteLine(line.ToString().AsSpan().TrimEnd(' '));
            line.Clear();
        }
    }

    // In a method of its own, so that the library is loaded only for text that needs it.
    private static int UnicodeWidth(string text) => Math.Max(0, UnicodeCalculator.GetWidth(text));

    /// <summary>The length of a number after its whole part.</summary>
    private static int Places(string number) => number.AsSpan().IndexOfAny(".eE") is >= 0 and var point ? number.Length - point : 0;

    /// <summary>The escaped text, with a number padded so that its decimal point lines up.</summary>
    private static string Aligned(Cell cell, int places)
    {
        var text = cell.Text is null ? cell.Shown : UserText.Escape(cell.Text);
        return cell.Kind == CellKind.Number ? text + new string(' ', Math.Max(0, places - Places(text))) : text;
    }

    private static int ColumnWidth(IEnumerable<string> texts) =>
        texts.Select(text => Width(UserText.Escape(text))).Where(width => width <= WidestColumn).DefaultIfEmpty().Max();

    private static string Padding(string text, int width) => new(' ', Math.Max(0, width - Width(UserText.Escape(text))));

    private string Paint(string text, Tone tone) => tone.Paint(UserText.Escape(text), hasColour);
}
