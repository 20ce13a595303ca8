using System.Globalization;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Turns the advice of an error in the document into edits, where it is definite enough.</summary>
internal sealed class Hints(Sources sources, NameIndex names, Diagnostic error)
{
    private static readonly Dictionary<string, string> Characters = new()
    {
        ["&"] = "and",
        ["&&"] = "and",
        ["∧"] = "and",
        ["||"] = "or",
        ["∨"] = "or",
        ["¬"] = "not",
        ["√"] = "sqrt",
        ["½"] = "(1/2)",
        ["¼"] = "(1/4)",
        ["¾"] = "(3/4)",
        ["⅓"] = "(1/3)",
        ["⅔"] = "(2/3)",
    };

    private readonly TextSpan _span = TextSpan.Of(error.Location);
    private readonly string _text = error.Location.Text;

    private Section? Section => sources.SectionAt(_span.Start);
    private string LineEnd => sources.Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
    private List<Token> Statement => field ??= sources.Statements.FindLast(own => own[0].Location.Start <= _span.Start) ?? [];
    private Token? Previous => Statement.FindLast(token => token.Location.End <= _span.Start);

    // An error in the reading of a formula is shown on all of it, so there is no part to edit.
    public IEnumerable<QuickFix> Fixes() =>
        _text.StartsWith('$') || Statement.Count == 0 ? [] : [.. Respelt(), .. OfSyntax(), .. OfModel()];

    private IEnumerable<QuickFix> Respelt()
    {
        var words = Section is null
            ? Vocabulary.SectionWords
            : Vocabulary.SectionWords.Concat(Section.Check is null ? Words.OfModels : Words.OfChecks);
        var name = error.Kind == SyntaxErrors.UnknownStatement ? Spelling.Nearest(_text, words) : Spelling.Suggested(error.Fix);
        if (name is not null && Tokens.Of(_text) is [{ Kind: TokenKind.Name }])
            yield return Replace(name);
    }

    private IEnumerable<QuickFix> OfSyntax()
    {
        if (error.Kind == SyntaxErrors.MissingOperator && Previous is { } left)
        {
            var gap = Between(left.Location.End, _span.Start);
            return
            [
                new(
                    "Insert '*'",
                    new TextEdit(sources.Text.AsSpan(gap.Start, gap.Length).Trim(" \t").IsEmpty ? gap : gap with { Length = 0 }, "*")
                ),
            ];
        }

        return error.Kind == SyntaxErrors.UnclosedBracket ? [Closed()]
            : error.Kind == SyntaxErrors.UnopenedBracket ? [new($"Remove '{_text}'", new TextEdit(_span, ""))]
            : error.Kind == SyntaxErrors.UnclosedString ? [Insert("Close the quote", _span.Start + _text.TrimEnd().Length, "\"")]
            : error.Kind == SyntaxErrors.UnknownCharacter ? Character()
            : error.Kind == SyntaxErrors.SplitNumber ? Numbers().Select(Replace)
            : error.Kind == SyntaxErrors.Unnamed ? [Named()]
            : error.Kind == SyntaxErrors.OdeCondition && Statement is [_, var function, { Text: "'" }, ..]
                ? [Replace(function.Location.Text)]
            : [];
    }

    private IEnumerable<QuickFix> OfModel() =>
        error.Kind == ModelErrors.UnknownName
        && names.At(_span.Path, _span.Start) is { IsUnknown: true, IsCalled: false, Section.Check: null }
            ? [Statements($"param {_text} = 1")]
        : error.Kind == ModelErrors.NotAFunction ? [Insert("Insert '*'", _span.End, "*")]
        : error.Kind == SetErrors.NotIndexed && _text.IndexOf('[') is > 0 and var open ? [Insert("Insert '*'", _span.Start + open, "*")]
        : error.Kind == ModelErrors.NumberExpected ? [Replace($"(if {_text} then 1 else 0)")]
        : error.Kind == ModelErrors.ConditionExpected ? [Replace($"{_text} > 0")]
        : error.Kind == ModelErrors.Cycle && Quoted(error.Fix) is { } inherited && inherited.Contains('.')
            ? [Replace(inherited + Subscripts)]
        : error.Kind == ModelErrors.StaleBaseline ? [Statements(Quoted(error.Fix)!)]
        : error.Kind == SetErrors.NotASet && Section?.Check is null && Quoted(error.Fix) is { } set ? [Statements(set)]
        : error.Kind == LatexErrors.UnknownSymbol
        && error.Fix.Split(": ", 2)[1] is var notation
        && !notation.EndsWith("= name", StringComparison.Ordinal)
            ? [Statements(notation)]
        : [];

    private string Subscripts => _text.IndexOf('[') is >= 0 and var open ? _text[open..] : "";

    private static string? Quoted(string advice) => advice.Split('\'') is [_, var text, _, ..] ? text : null;

    private TextSpan Between(int start, int end) => new(_span.Path, start, end - start);

    private QuickFix Replace(string text) => new($"Change to '{UserText.Excerpt(text)}'", new TextEdit(_span, text));

    private QuickFix Insert(string title, int offset, string text) => new(title, new TextEdit(Between(offset, offset), text));

    /// <summary>Adds a statement on a line of its own, after the section's last one of that kind or else after its first line.</summary>
    private QuickFix Statements(string text)
    {
        var own = sources.Statements.FindAll(statement => sources.SectionAt(statement[^1].Location.End) == Section);
        var last = (own.FindLast(statement => statement[0].Is(text.Split(' ')[0])) ?? own[0])[^1].Location.End;
        var end = sources.Text.AsSpan(last).IndexOfAny('\r', '\n') is >= 0 and var rest ? last + rest : sources.Text.Length;
        return Insert($"Add '{UserText.Excerpt(text)}'", end, LineEnd + text);
    }

    private QuickFix Closed()
    {
        var (closer, skips) = (")]}"["([{".IndexOf(_text[0], StringComparison.Ordinal)].ToString(), StatementSplitter.Skips(Statement));
        var next = Statement.FindIndex(token => token.Location.Start == _span.Start) + 1;
        while (next < Statement.Count && Statement[next].Kind is not (TokenKind.Close or TokenKind.Quoted))
            next = skips[next];
        return Insert($"Add the matching '{closer}'", Statement[next - 1].Location.End, closer);
    }

    private IEnumerable<QuickFix> Character()
    {
        var span = sources.Text.AsSpan(_span.End).StartsWith(_text) ? _span with { Length = 2 * _span.Length } : _span;

        // 2½ is a sum, which the fraction in brackets would make a product.
        if (char.IsNumber(_text[0]) && Previous is { Kind: TokenKind.Number })
            return [];
        if (Characters.TryGetValue(sources.Text.Substring(span.Start, span.Length), out var word))
        {
            var (before, after) = (sources.Text.ElementAtOrDefault(span.Start - 1), sources.Text.ElementAtOrDefault(span.End));
            var spaced = (char.IsLetterOrDigit(before) ? " " : "") + word + (char.IsLetterOrDigit(after) ? " " : "");
            return [new($"Change to '{word}'", new TextEdit(span, spaced))];
        }

        // Before a word or a number, % is a comment from TeX or a remainder.
        var isBeforeWord = sources.Text.AsSpan(_span.End).TrimStart(" \t") is [var next, ..] && char.IsLetterOrDigit(next);
        if (_text == "%" && Previous is { Kind: TokenKind.Number } number && !isBeforeWord)
        {
            var share = Algebra.TextPrinter.Print(ExpressionParser.ValueOf(number) / 100);
            return [new($"Change to '{share}'", new TextEdit(Between(number.Location.Start, _span.End), share))];
        }

        // Any other sign may mean something, as in ∛x or 5‰, and the formula would parse without it.
        return _text == ";" ? [new("Start a new line", new TextEdit(_span, LineEnd))]
            : _text != "$" && char.GetUnicodeCategory(_text[0]) == UnicodeCategory.CurrencySymbol
                ? [new($"Remove '{UserText.Escape(_text)}'", new TextEdit(_span, ""))]
            : [];
    }

    // "1,250" may have thousands or decimals, so both are offered.
    private IEnumerable<string> Numbers()
    {
        if (Tokens.Of(_text) is not [var first, .., var last])
            yield break;
        if (last.Text.Split('.')[0].Length == 3 && first.Text != "0" && !first.Text.Contains('.'))
            yield return first.Text + last.Text;
        if (_text.Contains(',') && !_text.Contains('.'))
            yield return $"{first.Text}.{last.Text}";
    }

    private QuickFix Named()
    {
        var (stem, sign) = Statement[0].Text switch
        {
            "require" => ("rule", ":"),
            "output" => ("result", " ="),
            _ => ("objective", " ="),
        };
        var taken = sources
            .Statements.SelectMany(own => own)
            .Select(token => token.Text)
            .Concat(Section?.Declarations.All.Select(own => own.Name) ?? []);
        var name = Enumerable.Range(1, int.MaxValue - 1).Select(i => i == 1 ? stem : $"{stem}{i}").Except(taken).First();
        return Insert($"Name it '{name}'", _span.Start, $"{name}{sign} ");
    }
}
