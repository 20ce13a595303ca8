using System.Text;
using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Cuts text into tokens. It reports nothing: what it cannot read becomes a token that the parser refuses.</summary>
internal sealed class Lexer(SourceFile source)
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const string CurlyQuotes = "“”„";

    private readonly string _text = source.Text;
    private int _position;

    public List<Token> ReadAll()
    {
        var tokens = new List<Token>();
        while (true)
        {
            Work.Spend(0); // Reading is free, but can be cancelled.
            var startsLine = SkipBlanks() || tokens.Count == 0;
            if (_position == _text.Length)
                return tokens;
            var start = _position;
            var (kind, text) = Read();
            tokens.Add(new Token(kind, text, new Location(source, start, _position - start), startsLine));
        }
    }

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private char Peek(int ahead = 0) => _position + ahead < _text.Length ? _text[_position + ahead] : '\0';

    private bool AtLineEnd => _position == _text.Length || SourceFile.IsLineEnd(_text[_position]);

    /// <summary>Skips spaces and comments, and says whether a line ended among them.</summary>
    private bool SkipBlanks()
    {
        var (lineEnded, inComment) = (false, false);
        for (; _position < _text.Length; _position++)
        {
            if (AtLineEnd)
                (lineEnded, inComment) = (true, false);
            else if (Peek() == '#')
                inComment = true;
            else if (!inComment && !char.IsWhiteSpace(Peek()) && !Names.IsInvisible(Peek()))
                break;
        }

        return lineEnded;
    }

    private (TokenKind, string) Read()
    {
        var c = Peek();
        if (IsDigit(c) || (c == '.' && IsDigit(Peek(1))))
            return (TokenKind.Number, ReadNumber());
        if (Names.LetterWidth(_text, _position) > 0)
            return ReadWord();
        if (c == '"' || CurlyQuotes.Contains(c))
            return ReadString();
        if (c == '$' && ReadLatex() is { } formula)
            return (TokenKind.Latex, formula);
        if (RaisedDigits.Contains(c is '⁻' or '⁺' ? Peek(1) : c))
            return (TokenKind.Superscript, ReadSuperscript());
        return ReadSign();
    }

    private string ReadNumber()
    {
        var start = _position;
        SkipDigits();
        if (Peek() == '.' && Peek(1) != '.')
        {
            _position++;
            SkipDigits();
        }

        var mantissa = _text.Substring(start, _position - start);
        var isNegative = Vocabulary.MinusSigns.Contains(Peek(1));
        var digitsAt = isNegative || Peek(1) == '+' ? 2 : 1;
        if (Peek() is not ('e' or 'E') || !IsDigit(Peek(digitsAt)))
            return mantissa;
        start = _position += digitsAt;
        SkipDigits();
        return mantissa + (isNegative ? "e-" : "e") + _text.Substring(start, _position - start);
    }

    private void SkipDigits()
    {
        while (IsDigit(Peek()))
            _position++;
    }

    private (TokenKind, string) ReadWord()
    {
        var start = _position;
        while (_position < _text.Length && (Names.IsSuffix(Peek()) ? 1 : Names.LetterWidth(_text, _position)) is > 0 and var width)
            _position += width;
        var word = Names.Plain(_text.Substring(start, _position - start));
        return (Vocabulary.Reserved.Contains(word) ? TokenKind.Reserved : TokenKind.Name, word);
    }

    // Curly quotes inside straight ones are text. Any backslash but \" and \\ stands for itself, as in a Windows path.
    private (TokenKind, string) ReadString()
    {
        var isCurly = _text[_position++] != '"';
        var content = new StringBuilder();
        while (!AtLineEnd)
        {
            var c = _text[_position++];
            if (c == '"' || (isCurly && CurlyQuotes.Contains(c)))
                return (TokenKind.Quoted, content.ToString());
            content.Append(c == '\\' && Peek() is '"' or '\\' ? _text[_position++] : c);
        }

        return (TokenKind.UnclosedString, content.ToString());
    }

    // A formula may take several lines. It holds no quote, so one that is left open stops short of the next claim.
    private string? ReadLatex()
    {
        var (start, signs) = (_position, Peek(1) == '$' ? 2 : 1);
        for (var ahead = signs; start + ahead < _text.Length && Peek(ahead) != '"'; ahead += Peek(ahead) == '\\' ? 2 : 1)
        {
            if (Peek(ahead) != '$')
                continue;
            if (Peek(ahead + signs - 1) != '$')
                break;
            _position += ahead + signs;
            return _text.Substring(start, ahead + signs);
        }

        return null;
    }

    private string ReadSuperscript()
    {
        var exponent = new StringBuilder(Peek() == '⁻' ? "-" : "");
        if (Peek() is '⁻' or '⁺')
            _position++;
        for (; RaisedDigits.IndexOf(Peek()) is >= 0 and var digit; _position++)
            exponent.Append((char)('0' + digit));
        return exponent.ToString();
    }

    private (TokenKind, string) ReadSign()
    {
        for (var length = Math.Min(2, _text.Length - _position); length > 0; length--)
        {
            if (Vocabulary.Signs.TryGetValue(_text.Substring(_position, length), out var sign))
            {
                _position += length;
                return sign;
            }
        }

        var character = _text.Substring(_position, char.IsSurrogatePair(_text, _position) ? 2 : 1);
        _position += character.Length;
        return (TokenKind.UnknownCharacter, character);
    }
}
