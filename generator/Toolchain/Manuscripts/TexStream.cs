using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Tokens that wait to be read, and the ways in which a command takes its arguments from them. Nothing is expanded.</summary>
internal sealed class TexStream
{
    private readonly Stack<TexToken> _pending = [];

    public TexStream(IReadOnlyList<TexToken>? tokens = null) => Push(tokens ?? []);

    public bool AtEnd => _pending.Count == 0;
    public string Current => _pending.TryPeek(out var next) ? next.Text : "";

    /// <summary>The tokens as LaTeX, on one line.</summary>
    public static string Text(IReadOnlyList<TexToken> tokens) =>
        string.Concat(
                tokens.Select(
                    (token, i) =>
                        token.Text is ['\\', .., var last]
                        && char.IsAsciiLetter(last)
                        && i + 1 < tokens.Count
                        && char.IsAsciiLetter(tokens[i + 1].Text[0])
                            ? token.Text + " "
                        : token.IsBlank && i > 0 && tokens[i - 1].IsBlank ? ""
                        : token.Text
                )
            )
            .Trim(' ')
            is var text
        && text.EndsWith('\\')
        && !text.EndsWith(@"\\", StringComparison.Ordinal)
            ? text[..^1]
            : text;

    public static List<TexToken> Of(string text) => TexLexer.Read(new(new("", text), 0, text.Length));

    /// <summary>The pieces between separators that stand outside all braces and environments.</summary>
    public static List<List<TexToken>> Split(IReadOnlyList<TexToken> tokens, params string[] separators)
    {
        var (stream, depth) = (new TexStream(tokens), 0);
        List<List<TexToken>> pieces = [new()];
        while (!stream.AtEnd)
        {
            var token = stream.Take();
            depth += token.Text switch
            {
                "{" or @"\begin" => 1,
                "}" or @"\end" => -1,
                _ => 0,
            };
            if (depth > 0 || !separators.Contains(token.Text))
            {
                pieces[^1].Add(token);
                continue;
            }

            pieces.Add([]);
            if (token.Text == TexWords.LineBreak && (stream.Current == "*" || stream.Current == "["))
                _ = (stream.Accept("*"), stream.Optional());
        }

        return pieces;
    }

    public void Push(IReadOnlyList<TexToken> tokens)
    {
        for (var i = tokens.Count - 1; i >= 0; i--)
            _pending.Push(tokens[i]);
    }

    public TexToken Take()
    {
        Work.Spend(0); // Reading is free, but can be cancelled.
        return _pending.Pop();
    }

    public bool Accept(string text)
    {
        while (Current == " ")
            Take();
        return Current == text && _pending.TryPop(out _);
    }

    /// <summary>The next token, or all that the next braces hold.</summary>
    public List<TexToken> Argument() =>
        Accept("{") ? Until("}")
        : AtEnd ? []
        : [Take()];

    public string Word() => Text(Argument());

    public List<TexToken>? Optional() => Accept("[") ? Until("]") : null;

    public List<TexToken> Until(string close)
    {
        List<TexToken> tokens = [];
        for (var depth = 0; !AtEnd;)
        {
            var token = Take();
            if (depth <= 0 && token.Text == close)
                break;
            depth += token.Text switch
            {
                "{" => 1,
                "}" => -1,
                _ => 0,
            };
            tokens.Add(token);
        }

        return tokens;
    }
}
