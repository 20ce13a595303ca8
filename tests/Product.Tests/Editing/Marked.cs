using ImperfectEpq.Editing;

namespace ImperfectEpq.Tests;

/// <summary>Unsaved files, of which the first is the document. A ‸ in it marks the caret.</summary>
internal sealed class Marked
{
    public const string Path = "/unsaved/main.epq";

    private readonly Dictionary<string, string> _texts;

    public Marked(string text, params (string Name, string Text)[] others)
    {
        Caret = text.IndexOf('‸');
        _texts = others.ToDictionary(other => $"/unsaved/{other.Name}", other => other.Text);
        _texts[Path] = text.Replace("‸", "");
        Document = ModelDocument.Parse(_texts[Path], Path, _texts.GetValueOrDefault);
    }

    public int Caret { get; }
    public ModelDocument Document { get; }
    public IEnumerable<string> Paths => _texts.Keys;

    public string TextOf(TextSpan span) =>
        (_texts.GetValueOrDefault(span.Path) ?? ModelDocument.ReadSaved(span.Path)!).Substring(span.Start, span.Length);

    /// <summary>Each error as its code and the text that it marks.</summary>
    public List<string> Errors() => [.. Document.Errors().Select(error => $"{error.Code} {TextOf(error.Span)}")];

    public List<Annotation> Verdicts()
    {
        List<Annotation> notes = [];
        Document.Check(notes.Add);
        return notes;
    }

    public string After(IEnumerable<TextEdit> edits, string name = "main.epq") =>
        TextEdit.Apply(_texts[$"/unsaved/{name}"], edits.Where(edit => edit.Span.Path == $"/unsaved/{name}"));

    public IReadOnlyList<TextEdit> Rename(string name) => Document.Rename(Caret, name, Paths);
}
