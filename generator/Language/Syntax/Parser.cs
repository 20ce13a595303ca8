namespace ImperfectEpq.Language;

/// <summary>Text to syntax. Errors go into the bag; nothing is thrown.</summary>
internal static class Parser
{
    /// <summary>Every statement that parses, and a <see cref="BrokenSyntax"/> for each one that does not.</summary>
    public static FileSyntax ParseFile(SourceFile source, DiagnosticBag diagnostics) =>
        new FileParser(source, diagnostics).Parse(Tokens(source, diagnostics) ?? []);

    /// <summary>A text that is one formula or condition, or null after an error.</summary>
    public static ExpressionSyntax? ParseExpression(SourceFile source, DiagnosticBag diagnostics) =>
        ParseWhole(source, diagnostics, "2*(a + b)^2, or 0 < x <= 1 and y > 0", parser => parser.Expression());

    /// <summary>A text that is a condition with any indices after <c>for</c>, or null after an error.</summary>
    public static AssumeSyntax? ParseCondition(SourceFile source, DiagnosticBag diagnostics) =>
        ParseWhole(source, diagnostics, "Q[i] <= 500 for i in Item", parser => parser.IndexedCondition());

    /// <summary>Ranges and single values such as <c>1:1999:1,2500</c>, or null after an error.</summary>
    public static IReadOnlyList<GridPartSyntax>? ParseGrid(SourceFile source, DiagnosticBag diagnostics) =>
        ParseWhole(source, diagnostics, "from:to:step or single values, as in 1:1999:1,2500", parser => parser.GridParts());

    private static T? ParseWhole<T>(SourceFile source, DiagnosticBag diagnostics, string form, Func<PhraseParser, T> parse)
        where T : class
    {
        if (Tokens(source, diagnostics) is not { } tokens)
            return null;
        try
        {
            var reader = new TokenReader(source, tokens) { Form = form };
            var parsed = parse(new PhraseParser(reader));
            reader.ExpectEnd();
            return parsed;
        }
        catch (DiagnosticException error)
        {
            diagnostics.Add(error.Diagnostic);
            return null;
        }
    }

    private static List<Token>? Tokens(SourceFile source, DiagnosticBag diagnostics)
    {
        if (source.Text.Length <= Limits.FileLength)
            return new Lexer(source).ReadAll();
        diagnostics.Add(SyntaxErrors.FileTooLarge.At(new Location(source, 0, 0), Limits.FileLength));
        return null;
    }
}
