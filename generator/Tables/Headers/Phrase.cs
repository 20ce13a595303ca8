using System.Text;

namespace ImperfectEpq.Tables;

/// <summary>
/// A header taken apart: "Demand (D) [kg] a year" has the head "Demand", the brackets "D" and "kg", and the tail "a year".
/// </summary>
internal sealed record Phrase(string Head, IReadOnlyList<string> Brackets, string Tail)
{
    private const string Opening = "([{【〔",
        Closing = ")]}】〕";

    // Words that say nothing of what a quantity is.
    private static readonly HashSet<string> Fillers =
    [
        .. "a an the of for to in at on with and or no each one unit units item items".Split(' '),
    ];

    /// <summary>What stands outside the brackets.</summary>
    public string Words => $"{Head} {Tail}".Trim();

    public IEnumerable<string> Parts => [Head, .. Brackets, Tail];

    public static Phrase Of(string text)
    {
        var (outside, inside, depth) = (new StringBuilder(), new StringBuilder(), 0);
        string? head = null;
        List<string> brackets = [];
        foreach (var c in text)
        {
            if (Opening.Contains(c) && depth++ == 0)
            {
                if (head is null)
                    (head, outside) = (outside.ToString(), new());
            }
            else if (depth > 0 && Closing.Contains(c) && --depth == 0)
            {
                brackets.Add(inside.ToString().Trim());
                inside.Clear();
            }
            else
            {
                (depth > 0 ? inside : outside).Append(c);
            }
        }

        if (depth > 0)
            brackets.Add(inside.ToString().Trim());
        return head is null ? new(text.Trim(), [], "") : new(head.Trim(), brackets, outside.ToString().Trim());
    }

    /// <summary>Runs of letters, numbers with their separators and powers, and single signs.</summary>
    public static List<string> Tokens(string text)
    {
        List<string> tokens = [];
        for (int start = 0, end; start < text.Length; start = end)
        {
            end = start + 1;
            while (end < text.Length && Continues(text[start], text, end))
                end++;
            if (!char.IsWhiteSpace(text[start]))
                tokens.Add(text[start..end]);
        }

        return tokens;
    }

    /// <summary>Whether some words, or all of them, are among those that a description has before "per", or have the same stem.</summary>
    public static bool Fits(string words, string? description, bool inFull = false)
    {
        var (own, described) = (Subject(words), Subject(description ?? ""));
        return own.Count > 0 && (inFull ? own.TrueForAll(IsDescribed) : own.Exists(IsDescribed));

        bool IsDescribed(string word) => described.Exists(other => HaveOneStem(word, other));
    }

    /// <summary>The words that say what a quantity is: "holding" and "cost" of "holding cost per unit of time".</summary>
    public static List<string> Subject(string text) =>
        [
            .. Tokens(text.ToLowerInvariant())
                .TakeWhile(token => token is not ("per" or "/"))
                .Where(token => char.IsLetter(token[0]) && !Fillers.Contains(token)),
        ];

    // East Asian text has no spaces, so there one run of letters may lie inside another.
    private static bool HaveOneStem(string word, string other) =>
        word == other
        || word.AsSpan().CommonPrefixLength(other) >= Math.Clamp(Math.Min(word.Length, other.Length), 4, 6)
        || (word[0] >= '\u3000' && Math.Min(word.Length, other.Length) > 1 && (word.Contains(other) || other.Contains(word)));

    private static bool Continues(char first, string text, int at) =>
        char.IsLetter(first)
            ? char.IsLetter(text[at])
            : char.IsAsciiDigit(first)
                && (
                    char.IsNumber(text[at])
                    || text[at] is '^' or '⁻'
                    || (
                        text[at] is ',' or '.' or '\'' or ' ' or 'e' or 'E' or '-'
                        && at + 1 < text.Length
                        && (char.IsAsciiDigit(text[at + 1]) || text[at + 1] == '-')
                    )
                );
}
