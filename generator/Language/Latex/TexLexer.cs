using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>A command with its backslash, a comment, one space for any run of blanks, or one character.</summary>
internal readonly record struct TexToken(string Text, Location Location)
{
    public bool IsBlank => Text == " ";
    public bool IsComment => Text[0] == '%';
    public bool IsCommand => Text.Length > 1 && Text[0] == '\\';
    public bool IsDigit => Text is [>= '0' and <= '9'];
}

/// <summary>Cuts LaTeX into tokens, as TeX does with its usual category codes.</summary>
internal static class TexLexer
{
    public static List<TexToken> Read(Location source)
    {
        var (text, tokens) = (source.File.Text, new List<TexToken>());
        for (var start = source.Start; start < source.End;)
        {
            Work.Spend(0); // Reading is free, but can be cancelled.
            var (first, end) = (text[start], start + 1);
            if (first == '\\' && end < source.End)
                end = Math.Max(Past(end, IsAsciiLetter), end + 1);
            else if (first == '%')
                end = Past(end, c => !SourceFile.IsLineEnd(c));
            else if (IsBlank(first))
                end = Past(end, IsBlank);
            if (end < source.End && char.IsSurrogatePair(text, end - 1))
                end++;
            var spelling =
                IsBlank(first) ? " "
                : first == '\\' && IsBlank(text[end - 1]) ? @"\ "
                : text.Substring(start, end - start);
            tokens.Add(new(spelling, new(source.File, start, end - start)));
            start = end;
        }

        return tokens;

        int Past(int at, Func<char, bool> belongs)
        {
            while (at < source.End && belongs(text[at]))
                at++;
            return at;
        }
    }

    public static bool IsAsciiLetter(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    private static bool IsBlank(char c) => char.IsWhiteSpace(c) || Names.IsInvisible(c);
}
