using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>What a name stands for.</summary>
/// <param name="Name">Its plain spelling.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Location">The name in its declaration, which identifies it. A built-in name has none.</param>
internal sealed record Target(string Name, ModelSymbolKind Kind, Location Location)
{
    public StatementSyntax? Statement { get; init; }
    public ModelSyntax? Model { get; init; }
    public string? Description { get; init; }

    /// <summary>For an index, the name of the set that it runs over.</summary>
    public string? Set { get; init; }

    public bool IsBuiltIn => Location.File is null;

    public static Target Of(Declaration declaration) =>
        new(declaration.Name, KindOf(declaration.Statement), declaration.Location)
        {
            Statement = declaration.Statement,
            Description = declaration.Description,
        };

    public static Target Of(RequireSyntax row) =>
        new(row.Name.Name, ModelSymbolKind.Constraint, row.Name.Location) { Statement = row, Description = row.Description };

    public static Target Of(ModelSyntax model) =>
        new(model.Name.Name, ModelSymbolKind.Model, model.Name.Location) { Model = model, Description = model.Description };

    public static Target Of(PlotSyntax plot) =>
        new(plot.Title, ModelSymbolKind.Item, Tokens.Of(plot.Location)[0].Location) { Statement = plot };

    public static Target OfMember(NameSyntax member, SetSyntax set) =>
        new(member.Name, ModelSymbolKind.Member, member.Location) { Statement = set };

    public static Target BuiltIn(string name) =>
        new(name, Builtins.Constants.ContainsKey(name) ? ModelSymbolKind.Parameter : ModelSymbolKind.Function, default);

    private static ModelSymbolKind KindOf(StatementSyntax statement) =>
        statement switch
        {
            ParameterSyntax => ModelSymbolKind.Parameter,
            DecisionSyntax => ModelSymbolKind.Decision,
            RandomSyntax => ModelSymbolKind.Random,
            SetSyntax => ModelSymbolKind.Set,
            OdeSyntax or DefinitionSyntax { Parameters.Count: > 0 } => ModelSymbolKind.Function,
            _ => ModelSymbolKind.Definition,
        };
}

/// <summary>A name in a text, as one section reads it. A variant reads its base's statements again, with its own replacements.</summary>
/// <param name="Location">The name alone, without a model before it or subscripts after it.</param>
/// <param name="Name">Its plain spelling.</param>
/// <param name="Target">What it stands for, or null.</param>
/// <param name="Section">The section that reads it.</param>
internal sealed record Occurrence(Location Location, string Name, Target? Target, Section Section)
{
    /// <summary>Its place as it was written, which in LaTeX is that of its symbol.</summary>
    public TextSpan Span { get; init; } = TextSpan.Of(Location);

    /// <summary>Whether it stands in a base of the section, and not in the section itself.</summary>
    public bool IsInherited { get; init; }

    /// <summary>Whether it stands in a statement that does not parse.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whether it is used as a value or a function, and nothing declares it.</summary>
    public bool IsUnknown { get; init; }

    public bool IsCalled { get; init; }
    public Spelt Spelt { get; init; }

    /// <summary>Whether a statement declares the name here, even if a variant then replaces it.</summary>
    public bool IsDeclaration { get; init; }
}

/// <summary>How an occurrence of a name was written.</summary>
internal enum Spelt
{
    Plainly,
    InLatex,

    /// <summary>As a symbol that a <c>notation</c> statement gives the name to.</summary>
    ByNotation,

    /// <summary>Not at all: only the reading of a formula has it, as it has <c>diff</c> for a prime.</summary>
    Implicitly,
}
