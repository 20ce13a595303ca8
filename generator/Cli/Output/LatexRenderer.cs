using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;

namespace ImperfectEpq.Cli;

/// <summary>A fragment to put in a document. It needs no package.</summary>
internal sealed class LatexRenderer(TextWriter writer) : ColumnRenderer(writer)
{
    public static string Escape(string text) =>
        string.Concat(
            UserText
                .Escape(text)
                .Select(c =>
                    c switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
                        '\\' => @"\textbackslash{}",
                        '~' => @"\textasciitilde{}",
                        '^' => @"\textasciicircum{}",
                        '<' => @"\textless{}",
                        '>' => @"\textgreater{}",
                        '|' => @"\textbar{}",

                        // At the start of a row, these would be read as part of the line break before it.
                        '[' or '*' => $"{{{c}}}",

                        // pdfLaTeX stops at a Greek letter or a sign of mathematics in text.
                        '−' or '≤' or '≥' or '≠' or '≈' or '∞' => $"${new LatexNotation().Sign(c).Trim()}$",
                        >= 'Α' and <= 'ω' when Names.Plain($"{c}") is var name => name.Length == 1 ? name : $@"$\{name}$",
                        _ => $"{c}",
                    }
                )
        );

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain)
    {
        StartBlock();
        Writer.WriteLine($@"\noindent\textbf{{{Escape(title)}}}{(outcome is null ? "" : $": {Escape(outcome)}")}");
    }

    public override void Paragraph(string text)
    {
        StartBlock();
        Writer.WriteLine(Escape(text));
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
            { Kind: CellKind.Number } => Escape(cell.Shown).Split('e', 'E') is [var digits, var exponent]
                ? $@"${digits}\times10^{{{exponent.TrimStart('+')}}}$"
                : $"${Escape(cell.Shown)}$",
            { Kind: CellKind.Name } => $"${new Typesetter(new LatexNotation(), double.PositiveInfinity).Name(cell.Shown).Markup.Trim()}$",
            _ => Escape(cell.Shown),
        };

    private void Row(IEnumerable<Cell> cells) => Writer.WriteLine($@"{string.Join(" & ", cells.Select(Typeset))} \\");
}
