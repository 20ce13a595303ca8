namespace ImperfectEpq.Editing;

/// <summary>An error's hint, or a refuted claim's repair, as edits of the document.</summary>
public sealed class QuickFix
{
    internal QuickFix(string title, params IReadOnlyList<TextEdit> edits) => (Title, Edits) = (title, edits);

    /// <summary>What it does, for a menu.</summary>
    public string Title { get; }

    /// <summary>The edits, which are made together.</summary>
    public IReadOnlyList<TextEdit> Edits { get; }
}
