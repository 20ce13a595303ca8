namespace ImperfectEpq.Language;

internal enum TexKind
{
    End,

    /// <summary>A Latin letter, or a Greek one by its name.</summary>
    Letter,

    /// <summary>Letters that a font or a command holds together, as in <c>\mathrm{TC}</c> and <c>\max</c>.</summary>
    Word,

    /// <summary>A letter with an accent or in a special alphabet.</summary>
    Accented,
    Number,

    /// <summary>An operator, a relation or a mark, in one spelling. A command that takes no argument is one too.</summary>
    Sign,

    /// <summary>A command with its arguments, or <c>cases</c> with each row's value and condition.</summary>
    Command,

    /// <summary>Its text is the two brackets.</summary>
    Brackets,
    Below,
    Above,
}

/// <summary>A piece of a formula as it prints. Braces and spacing are gone, and brackets hold their contents.</summary>
internal sealed record TexNode(TexKind Kind, string Text, Location Location, params IReadOnlyList<List<TexNode>> Parts)
{
    /// <summary>Whether a spacing command stands before it, which no name reaches across.</summary>
    public bool IsSpaced { get; init; }

    public bool IsUpright { get; init; }
    public List<TexNode> Inner => Parts[0];
    public bool IsSymbol => Kind is TexKind.Letter or TexKind.Accented || (Kind == TexKind.Word && !TexWords.Connectives.Contains(Text));
    public bool IsScript => Kind is TexKind.Below or TexKind.Above;
    public bool IsRelation => Kind == TexKind.Sign && TexWords.Relations.Contains(Text);

    /// <summary>What it shows, whatever the braces, the fonts and the sizes of brackets.</summary>
    public string Key =>
        Kind switch
        {
            TexKind.Brackets => Text[0] + KeyOf(Inner) + Text[1],
            TexKind.Letter when Text.Length > 1 => $@"\{Text} ",
            _ => Text + string.Concat(Parts.Select(KeyOf)),
        };

    public static string KeyOf(IEnumerable<TexNode> nodes) => string.Concat(nodes.Select(node => node.Key));

    public static Location Span(IReadOnlyList<TexNode> nodes)
    {
        // Scripts are put in one order, so the last node need not end last.
        var first = nodes[0].Location;
        return first with { Length = nodes.Max(node => node.Location.End) - first.Start };
    }

    public static List<List<TexNode>> Split(IEnumerable<TexNode> nodes, Func<TexNode, bool> isSeparator)
    {
        List<List<TexNode>> parts = [new()];
        foreach (var node in nodes)
        {
            if (isSeparator(node))
                parts.Add([]);
            else
                parts[^1].Add(node);
        }

        return parts;
    }

    public bool Is(string text) => Text == text && Kind is TexKind.Sign or TexKind.Word;
}
