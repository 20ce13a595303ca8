using ImperfectEpq.Editing;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>The library's notes and symbols as the protocol shows them. Whatever a user wrote stays text.</summary>
internal static class Display
{
    private const int LongestHint = 80;

    public static Diagnostic Diagnostic(Annotation note, Snapshot files) =>
        new(
            files.RangeOf(note.Span),
            note.Level switch
            {
                AnnotationLevel.Error => 1,
                AnnotationLevel.Warning => 2,
                AnnotationLevel.Information => 3,
            },
            note.Code,
            "epq",
            note.Label is null ? UserText.Escape(note.Message)
                : note.Level == AnnotationLevel.Information ? Verdict(note)
                : Evidence(note),
            note.Origin is { } origin ? [new(files.LocationOf(origin), "The error is here.")] : null
        );

    public static InlayHint Hint(Annotation verdict, Snapshot files)
    {
        var gist = verdict.Level == AnnotationLevel.Information ? verdict.Code : UserText.Escape($"{verdict.Code}: {verdict.Message}");
        var label = gist.EnumerateRunes().Count() <= LongestHint ? gist : string.Concat(gist.EnumerateRunes().Take(LongestHint)) + "…";
        return new(files.RangeOf(verdict.Span).End, label, Evidence(verdict), PaddingLeft: true);
    }

    public static MarkupContent Card(ModelSymbol symbol, bool inMarkdown)
    {
        string?[] parts =
        [
            Code(symbol.Statement ?? symbol.Name, "epq", inMarkdown),
            string.IsNullOrWhiteSpace(symbol.Description) ? null : Prose(symbol.Description, inMarkdown),
            symbol.Derived is null ? null : $"Derived:\n{Code(symbol.Derived, "epq", inMarkdown)}",
        ];
        return Markup(string.Join("\n\n", parts.OfType<string>()), inMarkdown);
    }

    public static MarkupContent Card(Annotation verdict, bool inMarkdown) =>
        Markup(inMarkdown ? Fenced(Evidence(verdict), "text") : Evidence(verdict), inMarkdown);

    /// <param name="rank">Its place in the list, which has the model's own names first.</param>
    public static CompletionItem Completion(ModelSymbol symbol, int rank, Snapshot files) =>
        new(
            symbol.Name,
            KindsOf(symbol).Completion,
            symbol.Statement,
            symbol.Description,
            $"{rank:D6}",
            new(files.RangeOf(symbol.Span), symbol.Name)
        );

    public static DocumentSymbol Outline(ModelSymbol symbol, Snapshot files) =>
        new(
            string.IsNullOrWhiteSpace(symbol.Name) ? "\"\"" : UserText.Escape(symbol.Name),
            symbol.Kind switch
            {
                ModelSymbolKind.Check => $"check {symbol.Description}".TrimEnd(),
                ModelSymbolKind.Item => symbol.Statement?.Split(' ')[0],
                _ => symbol.Description,
            },
            KindsOf(symbol).Outline,
            files.RangeOf(symbol.Extent),
            files.RangeOf(symbol.Span),
            [.. symbol.Children.Select(child => Outline(child, files))]
        );

    /// <summary>The protocol's numbers for the nearest things in a programming language, which choose an icon.</summary>
    private static (int Completion, int Outline) KindsOf(ModelSymbol symbol) =>
        symbol.Kind switch
        {
            ModelSymbolKind.Keyword => (14, 20),
            ModelSymbolKind.Model => (7, 5),
            ModelSymbolKind.Check => (9, 2),
            ModelSymbolKind.Parameter => (21, 14),
            ModelSymbolKind.Decision or ModelSymbolKind.Random or ModelSymbolKind.Variable => (6, 13),
            ModelSymbolKind.Definition => (5, 8),
            ModelSymbolKind.Function => (3, 12),
            ModelSymbolKind.Constraint => (24, 17),
            ModelSymbolKind.Set => (13, 10),
            ModelSymbolKind.Member => (20, 22),
            ModelSymbolKind.Item => (1, 15),
        };

    private static string Verdict(Annotation note) => UserText.Escape($"{note.Label}: {note.Code}: {note.Message}");

    private static string Evidence(Annotation note) =>
        string.Join(
            '\n',
            note.Evidence.Where(fact => fact.Name != "claim" && fact.Text != note.Message)
                .Select(fact => UserText.Escape($"{fact.Name}: {fact.Text}"))
                .Prepend(Verdict(note))
        );

    private static MarkupContent Markup(string text, bool inMarkdown) => new(inMarkdown ? "markdown" : "plaintext", text);

    private static string Code(string text, string language, bool inMarkdown) =>
        inMarkdown ? Fenced(UserText.Escape(text), language) : UserText.Escape(text);

    // A fence is closed only by one that is at least as long.
    private static string Fenced(string text, string language)
    {
        var fence = "```";
        while (text.Contains(fence, StringComparison.Ordinal))
            fence += fence;
        return $"{fence}{language}\n{text}\n{fence}";
    }

    // Editors differ in which escapes they honour and in what they take for a link, but all leave a fenced block alone.
    private static string Prose(string text, bool inMarkdown) =>
        !inMarkdown || (char.IsLetter(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c is ' ' or ',' or '\'' or '-'))
            ? UserText.Escape(text)
            : Fenced(UserText.Escape(text), "text");
}
