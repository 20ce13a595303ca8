namespace ImperfectEpq.Language;

/// <summary>The words and signs of the language.</summary>
internal static class Vocabulary
{
    public const string MinusSigns = "-\u2212\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D";

    public static IReadOnlyList<string> Reserved { get; } =
    ["if", "then", "else", "and", "or", "not", "in", "inf", "when", "with", "as", "for"];

    public static IReadOnlyList<string> SectionWords { get; } = ["import", "model", "private", "check"];

    public static IReadOnlyList<string> ModelWords { get; } =
    ["param", "assume", "decide", "minimize", "maximize", "require", "output", "baseline", "plot", "drop", "set"];

    /// <summary>The statements that both a model and a check may hold, besides definitions.</summary>
    public static IReadOnlyList<string> SharedWords { get; } = ["random", "ode", "solve"];

    public static IReadOnlyList<string> CheckWords { get; } = ["claim", "example", "table", "erratum", "note"];

    /// <summary>Words that go on with a statement, though they are free to be names too.</summary>
    public static IReadOnlyList<string> ClauseWords { get; } = ["from", "fix", "relax", "grid", "given", "at", "extends", "integer"];

    /// <summary>Every way to write a sign, with its kind and plain spelling.</summary>
    public static IReadOnlyDictionary<string, (TokenKind Kind, string Text)> Signs { get; } =
        new (TokenKind Kind, string Spellings)[]
        {
            (TokenKind.Operator, "+ ＋"),
            (TokenKind.Operator, string.Join(" ", MinusSigns.ToCharArray())),
            (TokenKind.Operator, "* × · ⋅ ∙ • ∗"),
            (TokenKind.Operator, "/ ÷ ∕ ⁄"),
            (TokenKind.Operator, "^ ** ˆ"),
            (TokenKind.Operator, "= == ＝"),
            (TokenKind.Operator, "!= ≠"),
            (TokenKind.Operator, "<"),
            (TokenKind.Operator, ">"),
            (TokenKind.Operator, "<= ≤ ⩽ ≦"),
            (TokenKind.Operator, ">= ≥ ⩾ ≧"),
            (TokenKind.Operator, "~ ∼"),
            (TokenKind.Operator, "~= ≈ ≃ ≅"),
            (TokenKind.Operator, "-> → ⟶ −> –>"),
            (TokenKind.Operator, ","),
            (TokenKind.Operator, ":"),
            (TokenKind.Operator, ".."),
            (TokenKind.Open, "("),
            (TokenKind.Open, "["),
            (TokenKind.Open, "{"),
            (TokenKind.Close, ")"),
            (TokenKind.Close, "]"),
            (TokenKind.Close, "}"),
            (TokenKind.Mark, "."),
            (TokenKind.Mark, "' ′ ’ ‘ ʹ ´"),
            (TokenKind.Reserved, "inf ∞"),
            (TokenKind.Reserved, "in ∈"),
        }
            .SelectMany(sign => sign.Spellings.Split(' ').Select(spelling => (spelling, sign.Kind, Text: sign.Spellings.Split(' ')[0])))
            .ToDictionary(sign => sign.spelling, sign => (sign.Kind, sign.Text));

    public static bool StartsStatement(string word) =>
        SectionWords.Contains(word) || ModelWords.Contains(word) || SharedWords.Contains(word) || CheckWords.Contains(word);

    /// <summary>What to write in place of a character that the language does not have.</summary>
    public static string AdviceFor(string character) =>
        character switch
        {
            "%" => "Write a percentage as a fraction: 0.05 for 5%.",
            "&" or "∧" => "Join conditions with 'and'.",
            "|" or "∨" => "Write abs(x) for an absolute value, and join conditions with 'or'.",
            "!" or "¬" => "Write 'not' before a condition, or '!=' between two values.",
            ";" => "Put each statement on its own line, and commas between the items of a list.",
            "$" => "A formula in LaTeX stands between two $ signs, and an amount of money has none.",
            "√" => "Write sqrt(x).",
            "∫" => "Write integral(f, t, lo, hi).",
            "∑" => "Write sum(f, i, lo, hi).",
            "∂" => "Write diff(f, x).",
            "½" or "¼" or "¾" or "⅓" or "⅔" => "Write the fraction in brackets, as in (1/2).",
            "\\" => "To go on to the next line, end this one with an operator.",
            "\uFFFD" => "Save the file as UTF-8 and type the character again.",
            _ => "Remove it, or put it in a comment after '#'.",
        };
}
