using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

internal sealed class MarkdownRenderer(TextWriter writer) : ColumnRenderer(writer)
{
    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain)
    {
        StartBlock();
        Writer.WriteLine($"## {Escapes.Markdown(outcome is null ? title : $"{title}: {outcome}")}");
    }

    public override void Paragraph(string text)
    {
        StartBlock();
        Writer.WriteLine(Escapes.Markdown(text));
    }

    public override void Facts(string title, Cell outcome, IEnumerable<(string Label, string Text)> facts)
    {
        StartBlock();
        Writer.WriteLine($"### {Escapes.Markdown($"{title}: {outcome.Shown}")}");
        StartBlock();
        foreach (var (label, text) in facts)
            Writer.WriteLine($"- **{Escapes.Markdown(label)}**: {Escapes.Markdown(text)}");
    }

    protected override void Table(Layout layout, IEnumerable<Cell[]> rows)
    {
        Row(layout.Headers);
        Writer.WriteLine($"|{string.Concat(layout.IsNumeric.Select(isNumeric => isNumeric ? "--:|" : "---|"))}");
        foreach (var row in rows)
            Row(row);
    }

    private void Row(IEnumerable<Cell> cells) =>
        Writer.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell.Text is null ? cell.Shown : Escapes.Markdown(cell.Text)))} |");
}
