namespace ImperfectEpq.Reporting;

/// <summary>A table, or else a paragraph in HTML.</summary>
internal sealed record HtmlBlock(HtmlTable? Table, string Text = "") : IPagePart;

/// <summary>Gathers what a view renders, as blocks for the page's template.</summary>
internal sealed class HtmlBlocks() : Renderer(TextWriter.Null)
{
    public List<HtmlBlock> All { get; } = [];

    public override void Heading(string title, string? outcome = null, Tone tone = Tone.Plain) => Paragraph(title);

    public override void Paragraph(string text) => All.Add(new(null, Html.Text(text)));

    public override void Table(IReadOnlyList<Cell> headers, IEnumerable<Cell[]> rows)
    {
        var all = rows.ToList();
        var numeric = Enumerable.Range(0, headers.Count).Where(column => all.Exists(row => row[column].Kind == CellKind.Number));
        All.Add(new(new([.. headers.Select(Of)], [.. all.Select(row => Array.ConvertAll(row, Of))], [.. numeric])));
    }

    private static string Of(Cell cell) => cell.Kind == CellKind.Name ? Html.Name(cell.Shown) : Html.Value(cell);
}
