using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>
/// A line that stops at an operator goes on in the next, so <c>a = b +</c> swallows a following <c>T = Q/D</c>, and every use of T
/// becomes an error. Where that leaves T undeclared, the operator is read as a mark that ends its statement with an error.
/// </summary>
internal static class HalfTypedLines
{
    /// <summary>A character that the language lacks, and that nobody types.</summary>
    private const char Mark = '\uFFFF';

    public static (Sources Sources, NameIndex Names) Read(string path, string text, Func<string, string?> read)
    {
        var sources = new Sources(path, text, read);
        var names = new NameIndex(sources, everyFile: false);
        List<TextEdit> marks =
        [
            .. from statement in sources.Statements
            from i in Enumerable.Range(1, statement.Count - 1)
            let last = statement[i - 1]
            where statement[i].StartsLine && StatementSplitter.IsDefinition(statement, i) && !last.Is(",") && !last.Is(":")
            where names.At(path, statement[i].Location.Start) is { IsUnknown: true } or { IsDeclaration: true, IsGuess: true }
            select new TextEdit(TextSpan.Of(last.Location), $"{Mark}".PadRight(last.Location.Length)),
        ];
        if (marks.Count == 0)
            return (sources, names);
        sources = new(path, TextEdit.Apply(text, marks), read);
        return (sources, new(sources, everyFile: false));
    }

    /// <summary>An error as it would be if the statement ended at the mark.</summary>
    public static Diagnostic Explained(Diagnostic error) =>
        error.Kind == SyntaxErrors.UnknownCharacter && error.Location.Text == $"{Mark}"
            ? SyntaxErrors.Expected.At(error.Location, "more of the formula", "the next definition", "") with
            {
                Fix = "Finish this line.",
            }
            : error;
}
