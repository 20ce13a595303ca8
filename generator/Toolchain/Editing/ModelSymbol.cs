namespace ImperfectEpq.Editing;

/// <summary>What a <see cref="ModelSymbol"/> is.</summary>
public enum ModelSymbolKind
{
    /// <summary>A word of the language.</summary>
    Keyword = 0,

    /// <summary>A model.</summary>
    Model = 1,

    /// <summary>A check section.</summary>
    Check = 2,

    /// <summary>A parameter, or a constant such as pi.</summary>
    Parameter = 3,

    /// <summary>A decision.</summary>
    Decision = 4,

    /// <summary>A random variable.</summary>
    Random = 5,

    /// <summary>A named formula, root, objective, output or baseline.</summary>
    Definition = 6,

    /// <summary>A function, the solution of a differential equation, or a law.</summary>
    Function = 7,

    /// <summary>A constraint.</summary>
    Constraint = 8,

    /// <summary>A set.</summary>
    Set = 9,

    /// <summary>A member of a set.</summary>
    Member = 10,

    /// <summary>A function's argument, an index, or the variable of an integral or a claim.</summary>
    Variable = 11,

    /// <summary>A claim, example, table, erratum, note or plot, which has a label in place of a name.</summary>
    Item = 12,
}

/// <summary>A name with what is known of it, for a tooltip, a list of completions or an outline. Its texts are plain.</summary>
public sealed class ModelSymbol
{
    internal ModelSymbol(string name, ModelSymbolKind kind, TextSpan span) => (Name, Kind, Span, Extent) = (name, kind, span, span);

    /// <summary>The name in its plain spelling, or a label.</summary>
    public string Name { get; }

    /// <summary>What it is.</summary>
    public ModelSymbolKind Kind { get; }

    /// <summary>Where the name stands in the document. For a completion, it is the text that the name replaces.</summary>
    public TextSpan Span { get; }

    /// <summary>In an outline, the whole statement or section. Elsewhere it is the same as <see cref="Span"/>.</summary>
    public TextSpan Extent { get; internal init; }

    /// <summary>Its statement on one line, such as <c>param K = 80</c> with the default, or the form of a built-in function.</summary>
    public string? Statement { get; internal init; }

    /// <summary>Its quoted description, or the one that it inherits.</summary>
    public string? Description { get; internal init; }

    /// <summary>From <see cref="ModelDocument.Describe"/>, its formula with the calculus done, if that is not the stated one.</summary>
    public string? Derived { get; internal set; }

    /// <summary>In an outline, what a section holds.</summary>
    public IReadOnlyList<ModelSymbol> Children { get; internal init; } = [];
}
