using System.Text;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>A position in the tokens of one statement, and the best explanation when the next one does not fit.</summary>
internal sealed class TokenReader(SourceFile source, List<Token> tokens)
{
    private readonly Token _end = new(TokenKind.End, "", new Location(source, tokens.Count > 0 ? tokens[^1].Location.End : 0, 0), false);
    private int _operandEnd = -1;
    private int[]? _after;

    public int Position { get; set; }

    /// <summary>An example of the statement in hand, which errors show as the fix.</summary>
    public string Form { get; set; } = "name = formula";

    public Token Current => Peek(0);
    public Token Previous => Peek(-1);
    public bool AtEnd => Position >= tokens.Count;
    public bool AtDefinition => !AtEnd && StatementSplitter.IsDefinition(tokens, Position);

    public Token Peek(int ahead) => Position + ahead is >= 0 and var index && index < tokens.Count ? tokens[index] : _end;

    public Token Take()
    {
        Work.Spend(0); // Reading is free, but can be cancelled.
        return tokens[Position++];
    }

    /// <summary>How many tokens a bracket takes with all that it holds. Any other token takes one.</summary>
    public int BracketLength(int ahead = 0) => (_after ??= StatementSplitter.Skips(tokens))[Position + ahead] - Position - ahead;

    public bool At(string text) => Current.Is(text);

    public bool Accept(string text)
    {
        var found = At(text);
        Position += found ? 1 : 0;
        return found;
    }

    public Token Expect(string text) => At(text) ? Take() : throw Unexpected($"'{text}'");

    public Token ExpectQuoted(string what) => Current.Kind == TokenKind.Quoted ? Take() : throw Unexpected(what + " in double quotes");

    public NameSyntax ExpectName() =>
        Current.Kind switch
        {
            TokenKind.Name => new NameSyntax(Current.Location, Take().Text),
            TokenKind.Reserved => throw new DiagnosticException(SyntaxErrors.ReservedWord.At(Current.Location, Current.Text)),
            _ => throw Unexpected("a name"),
        };

    public void ExpectEnd()
    {
        if (Current.Kind == TokenKind.Close)
            throw new DiagnosticException(SyntaxErrors.UnopenedBracket.At(Current.Location, Current.Text));
        if (!AtEnd)
            throw Unexpected("the end of the statement");
    }

    public void ExpectClose(Token open)
    {
        var close = open.Text switch
        {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        if (Accept(close))
            return;
        throw AtEnd || Current.Kind is TokenKind.Close or TokenKind.Quoted
            ? new DiagnosticException(SyntaxErrors.UnclosedBracket.At(open.Location, open.Text, close, Describe(Current)))
            : Unexpected($"'{close}'");
    }

    public string? AcceptDescription() => Current.Kind == TokenKind.Quoted ? Take().Text : null;

    public List<T> CommaList<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Accept(","))
            items.Add(item());
        return items;
    }

    /// <summary>From a start to the end of the last token taken.</summary>
    public Location From(Location start) => start.To(Previous.Location);

    /// <summary>Notes that an operand ends here, so that another one straight after it is explained as a missing operator.</summary>
    public void MarkOperandEnd() => _operandEnd = Position;

    public DiagnosticException Unexpected(string expected) => new(Explain(expected));

    /// <summary>The text of a stretch as written, but on one line and without comments.</summary>
    public static string OneLine(Location location)
    {
        var text = new StringBuilder();
        var end = 0;
        foreach (var token in new Lexer(new SourceFile(location.File.Path, location.Text)).ReadAll())
        {
            text.Append(token.Location.Start > end ? " " : "").Append(token.Location.Text);
            end = token.Location.End;
        }

        return text.ToString();
    }

    private Diagnostic Explain(string expected)
    {
        var (found, place) = (Current, Current.Location);
        if (found.Kind == TokenKind.UnknownCharacter)
            return SyntaxErrors.UnknownCharacter.At(place, Show(place), Vocabulary.AdviceFor(found.Text));
        if (found.Kind == TokenKind.UnclosedString)
            return SyntaxErrors.UnclosedString.At(place);
        if (found.Is("'"))
            return SyntaxErrors.StrayPrime.At(place);
        if (SplitNumber() is { } number)
            return SyntaxErrors.SplitNumber.At(number, Show(number));
        if (Position == _operandEnd && found.Kind is TokenKind.Name or TokenKind.Number or TokenKind.Open)
            return SyntaxErrors.MissingOperator.At(place, Show(Previous.Location), Show(place));
        return SyntaxErrors.Expected.At(place, expected, Describe(found), Form);
    }

    // "50,000" and "0,5" fail at the comma or just after it; "50 000" and "1.000.000" at their second part.
    private Location? SplitNumber()
    {
        var comma = At(",") ? 0 : -1;
        var (before, after) = (Peek(comma - 1), Peek(comma + 1));
        if (Peek(comma).Is(",") && AreNumbers(before, after) && after.Location.Start == before.Location.End + 1)
            return before.Location.To(after.Location);
        var isGroup = Current.Text.StartsWith(".", StringComparison.Ordinal) || Current.Text.Split('.')[0].Length == 3;
        return AreNumbers(Previous, Current) && isGroup ? Previous.Location.To(Current.Location) : null;
    }

    private static bool AreNumbers(Token first, Token second) => first.Kind == TokenKind.Number && second.Kind == TokenKind.Number;

    private static string Describe(Token token) => token.Kind == TokenKind.End ? "the end of the statement" : $"'{Show(token.Location)}'";

    private static string Show(Location location) => UserText.Excerpt(location.Text);
}
