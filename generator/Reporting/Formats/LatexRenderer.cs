using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A fragment to put in a document. It needs no package.</summary>
internal sealed class LatexRenderer(TextWriter writer) : ColumnRenderer(writer)
{
    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain)
    {
        StartBlock();
        Writer.WriteLine($@"\noindent\textbf{{{Escapes.Latex(title)}}}{(outcome is null ? "" : $": {Escapes.Latex(outcome)}")}");
    }

    public override void Paragraph(string text)
    {
        StartBlock();
        Writer.WriteLine(Escapes.Latex(text));
    }

    protected override void Table(Layout layout, IEnumerable<Cell[]> rows)
    {
        Writer.WriteLine($@"\begin{{tabular}}{{{string.Concat(layout.IsNumeric.Select(isNumeric => isNumeric ? 'r' : 'l'))}}}");
        Writer.WriteLine(@"\hline");
        Row(layout.Headers);
        Writer.WriteLine(@"\hline");
        foreach (var row in rows)
            Row(row);
        Writer.WriteLine(@"\hline");
        Writer.WriteLine(@"\end{tabular}");
    }

    private static string Typeset(Cell cell) =>
        cell switch
        {
            { IsMissing: true } => "--",
            { Kind: CellKind.Number } => Escapes.Latex(cell.Shown).Split('e', 'E') is [var digits, var exponent]
                ? $@"${digits}\times10^{{{exponent.TrimStart('+')}}}$"
                : $"${Escapes.Latex(cell.Shown)}$",
            { Kind: CellKind.Name } => $"${new Typesetter(new LatexNotation(), double.PositiveInfinity).Name(cell.Shown).Markup.Trim()}$",
            _ => Escapes.Latex(cell.Shown),
        };

    private void Row(IEnumerable<Cell> cells) => Writer.WriteLine($@"{string.Join(" & ", cells.Select(Typeset))} \\");
}
