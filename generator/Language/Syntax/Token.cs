namespace ImperfectEpq.Language;

internal enum TokenKind
{
    End,
    Name,
    Reserved,
    Number,
    Superscript,
    Quoted,

    /// <summary>A formula with the dollar signs around it.</summary>
    Latex,

    /// <summary>An operator, a comma or a colon.</summary>
    Operator,
    Open,
    Close,

    /// <summary>A dot or a prime.</summary>
    Mark,
    UnknownCharacter,
    UnclosedString,
}

/// <summary>A token. Its text is in plain spelling: "&lt;=" for ≤, "-1" for ⁻¹, and a string without its quotes and escapes.</summary>
internal sealed record Token(TokenKind Kind, string Text, Location Location, bool StartsLine)
{
    /// <summary>Whether this is the given word or sign, outside quotes.</summary>
    public bool Is(string text) => Text == text && Kind is not (TokenKind.Quoted or TokenKind.Superscript or TokenKind.UnclosedString);
}
