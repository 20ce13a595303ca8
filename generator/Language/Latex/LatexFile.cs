using System.Text;

namespace ImperfectEpq.Language;

/// <summary>
/// Rewrites a file that has LaTeX into one that has none, so that nothing later knows of it. Formulas are read by the names that
/// the file declares, and those come from its outline, in which each formula is a blank.
/// </summary>
internal sealed class LatexFile
{
    private readonly SourceFile _source;
    private readonly List<List<Token>> _statements;

    private LatexFile(SourceFile source, List<List<Token>> statements) => (_source, _statements) = (source, statements);

    /// <summary>The file with its formulas and its notation blanked out, at the same offsets.</summary>
    public SourceFile Outline
    {
        get
        {
            var text = new StringBuilder(_source.Text);
            foreach (var statement in _statements)
            {
                foreach (
                    var place in IsNotation(statement) ? [Span(statement)] : statement.Where(IsFormula).Select(token => token.Location)
                )
                {
                    for (var i = place.Start; i < place.End; i++)
                        text[i] = i == place.Start + 1 && !IsNotation(statement) ? Glossary.Unread[0] : ' ';
                }
            }

            return new(_source.Path, text.ToString());
        }
    }

    /// <summary>Null for a file with no formula and no notation.</summary>
    public static LatexFile? Of(SourceFile source)
    {
        if (source.Text.Length > Limits.FileLength || !(source.Text.Contains('$') || source.Text.Contains("notation")))
            return null;
        var statements = StatementSplitter
            .Split(new Lexer(source).ReadAll())
            .Where(own => IsNotation(own) || own.Exists(IsFormula))
            .ToList();
        return statements.Count == 0 ? null : new(source, statements);
    }

    /// <summary>Reads the file's notation, and gives what the symbols mean at each of its places.</summary>
    /// <param name="outline">The syntax of <see cref="Outline"/>.</param>
    /// <param name="declare">A section's model, from its name, and from its own syntax if the section is a model.</param>
    /// <param name="notation">The notation of the files so far, to which this file's is added.</param>
    /// <param name="diagnostics">Where errors go.</param>
    public Func<Location, Glossary?> Glossaries(
        FileSyntax outline,
        Func<NameSyntax, ModelSyntax?, Declarations?> declare,
        NotationBook notation,
        DiagnosticBag diagnostics
    )
    {
        var sections = outline
            .Models.Select(model => new Section(model.Name, model, null))
            .Concat(outline.Checks.Select(check => new Section(check.Model, null, check)))
            .OrderBy(section => section.Name.Location.Start)
            .ToList();
        var starts = sections.ConvertAll(section => section.Name.Location.Start);
        var bySection = _statements.Where(IsNotation).ToLookup(statement => IndexAt(statement[0].Location));
        diagnostics.AddRange(bySection[-1].Select(stray => SyntaxErrors.Misplaced.At(stray[0].Location, stray[0].Text, "check")));
        foreach (var own in bySection.Where(own => own.Key >= 0))
            notation.Add(sections[own.Key].Name, isOfModel: sections[own.Key].Model is not null, own, diagnostics);
        var glossaries = sections.ConvertAll(section => new Lazy<Glossary?>(() =>
            declare(section.Name, section.Model) is { } model
                ? new(section.Check is { } check ? model.With(check.Declarations, new()) : model, notation.Of(model, section.Name))
                {
                    Seen = notation.Symbols,
                }
                : null
        ));
        return place => IndexAt(place) is >= 0 and var index ? glossaries[index].Value : null;

        int IndexAt(Location place) => starts.BinarySearch(place.Start) is var found && found >= 0 ? found : ~found - 1;
    }

    /// <summary>The file's syntax, with each formula as it reads by the glossary at its place.</summary>
    public FileSyntax Parse(Func<Location, Glossary?> glossaryAt, DiagnosticBag diagnostics)
    {
        List<(Location Place, string Text)> changes = [];
        foreach (var statement in _statements)
        {
            if (IsNotation(statement))
                changes.Add((Span(statement), ""));
            else if (glossaryAt(statement[0].Location) is { } glossary)
                changes.AddRange(Readings(statement, glossary, diagnostics));
        }

        // A formula that could not be read is still there, and has its error already.
        var formulas = _statements.SelectMany(own => own.Skip(1)).Where(IsFormula).Select(token => token.Location);
        HashSet<Location> unread = [.. formulas.Except(changes.Select(own => own.Place))];
        var (file, errors) = diagnostics.Trial(() => Parser.ParseFile(Rewriting.Of(_source, changes), diagnostics));
        diagnostics.AddRange(errors.Where(error => !unread.Contains(error.Location)));
        return file;
    }

    private static bool IsFormula(Token token) => token.Kind == TokenKind.Latex;

    private static bool IsNotation(List<Token> statement) =>
        statement is [{ Kind: TokenKind.Name, Text: "notation" }, { Kind: TokenKind.Quoted or TokenKind.UnclosedString }, ..];

    private static Location Span(List<Token> statement) => statement[0].Location.To(statement[^1].Location);

    private static List<(Location, string)> Readings(List<Token> statement, Glossary glossary, DiagnosticBag diagnostics)
    {
        glossary = glossary.With(VariablesOf(statement).Where(name => glossary.Model.Find(name) is null));
        if (StatementSplitter.IsDefinition(statement, 0))
            glossary = glossary.With(
                statement
                    .Skip(1)
                    .TakeWhile(token => !token.Is("="))
                    .Where(token => token.Kind == TokenKind.Name)
                    .Select(token => token.Text)
            );
        var starIsPlain = statement
            .Zip(statement.Skip(1), (colon, word) => colon.Is(":") && (word.Is("stationary") || word.Is("optimum")))
            .Contains(true);
        List<(Location, string)> changes = [];
        for (var i = 1; i < statement.Count; i++)
        {
            if (!IsFormula(statement[i]))
                continue;
            var (place, signs) = (statement[i].Location, statement[i].Text.StartsWith("$$", StringComparison.Ordinal) ? 2 : 1);
            try
            {
                var parts = LatexReader.Read(new(place.File, place.Start + signs, place.Length - 2 * signs), glossary, starIsPlain);
                var (before, after) = (statement[i - 1], statement.ElementAtOrDefault(i + 1));
                var least = (Binding)Math.Max((int)Needs(before), (int)Needs(after));
                var text = string.Join(", ", parts.Select(part => part.At(least)));
                changes.Add(
                    (place, Gap(before, place.Start == before.Location.End) + text + Gap(after, after?.Location.Start == place.End))
                );
            }
            catch (DiagnosticException error)
            {
                diagnostics.Add(error.Diagnostic);
            }
        }

        return changes;

        static string Gap(Token? neighbour, bool touches) =>
            touches && neighbour!.Kind is not (TokenKind.Operator or TokenKind.Open or TokenKind.Close) ? " " : "";
    }

    /// <summary>How tightly a formula must hold together to stay one operand beside a token.</summary>
    private static Binding Needs(Token? neighbour) =>
        neighbour switch
        {
            { Kind: TokenKind.Superscript } or { Kind: TokenKind.Operator, Text: "^" or "/" or "*" } => Binding.Atom,
            { Kind: TokenKind.Operator, Text: "+" or "-" } => Binding.Product,
            { Kind: TokenKind.Reserved, Text: "and" or "or" or "not" } => Binding.Relation,
            { Kind: TokenKind.Name, Text: "iff" or "implies" } => Binding.Or,
            _ => Binding.Implication,
        };

    /// <summary>
    /// The names that a statement uses outside its formulas, such as those after <c>for</c>. A keyword has an operand after it.
    /// </summary>
    private static IEnumerable<string> VariablesOf(List<Token> statement) =>
        statement
            .Where(
                (token, i) =>
                    token.Kind == TokenKind.Name
                    && !Builtins.Constants.ContainsKey(token.Text)
                    && statement.ElementAtOrDefault(i + 1) is null or { Kind: TokenKind.Operator or TokenKind.Close or TokenKind.Reserved }
                    && !token.Is("defaults")
            )
            .Select(token => token.Text);

    private sealed record Section(NameSyntax Name, ModelSyntax? Model, CheckSyntax? Check);
}
