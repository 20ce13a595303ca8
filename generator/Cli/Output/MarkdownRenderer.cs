using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

internal sealed class MarkdownRenderer(TextWriter writer) : ColumnRenderer(writer)
{
    private const string Special = @"\`*_[]<>|~&$#";

    public static string Escape(string text) => string.Concat(UserText.Escape(text).Select(c => Special.Contains(c) ? $@"\{c}" : $"{c}"));

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain)
    {
        StartBlock();
        Writer.WriteLine($"## {Escape(outcome is null ? title : $"{title}: {outcome}")}");
    }

    public override void Paragraph(string text)
    {
        StartBlock();
        Writer.WriteLine(Escape(text));
    }

    public override void Facts(string title, Cell outcome, IEnumerable<(string Label, string Text)> facts)
    {
        StartBlock();
        Writer.WriteLine($"### {Escape($"{title}: {outcome.Shown}")}");
        StartBlock();
        foreach (var (label, text) in facts)
            Writer.WriteLine($"- **{Escape(label)}**: {Escape(text)}");
    }

    protected override void Table(Layout layout, IEnumerable<Cell[]> rows)
    {
        Row(layout.Headers);
        Writer.WriteLine($"|{string.Concat(layout.IsNumeric.Select(isNumeric => isNumeric ? "--:|" : "---|"))}");
        foreach (var row in rows)
            Row(row);
    }

    private void Row(IEnumerable<Cell> cells) =>
        Writer.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell.Text is null ? cell.Shown : Escape(cell.Text)))} |");
}
