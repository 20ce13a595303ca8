using ImperfectEpq.Analysis;

namespace ImperfectEpq.Reporting;

/// <summary>Writes headings, paragraphs and tables in one format. It escapes all text, so callers pass users' text as it is.</summary>
internal abstract class Renderer(TextWriter writer)
{
    private bool _hasStarted;

    protected TextWriter Writer => writer;

    /// <summary>A title, with a word for the outcome if there is one.</summary>
    public abstract void Heading(string title, string? outcome = null, Tone tone = Tone.Plain);

    public abstract void Paragraph(string text);

    /// <summary>The rows stream, so there may be any number of them.</summary>
    public abstract void Table(IReadOnlyList<Cell> headers, IEnumerable<Cell[]> rows);

    /// <summary>Named values, in groups.</summary>
    public virtual void Values(params IReadOnlyList<IReadOnlyList<NamedValue>> groups) =>
        Table(
            ["name", "value", "meaning"],
            groups.SelectMany(group => group).Select(Cell[] (item) => [Cell.Name(item.Name), item.Value, item.Description])
        );

    /// <summary>A titled list of short facts.</summary>
    public virtual void Facts(string title, Cell outcome, IEnumerable<(string Label, string Text)> facts)
    {
        Paragraph($"{title}: {outcome.Shown}");
        foreach (var (label, text) in facts)
            Paragraph($"{label}: {text}");
    }

    /// <summary>Parts what follows from what came before by an empty line.</summary>
    protected void StartBlock()
    {
        if (_hasStarted)
            writer.WriteLine();
        _hasStarted = true;
    }
}
