using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>A model worked out step by step. Every formula is text in the model language, over the model's names and its own.</summary>
internal sealed record Derivation(Declarations Declarations, IReadOnlyList<DerivationSection> Sections)
{
    public string Model => Declarations.Name;
}

/// <summary>Some lines, and sentences about them in which formulas stand between backquotes.</summary>
internal sealed record DerivationSection(string Title, IReadOnlyList<DerivedLine> Lines, IReadOnlyList<string> Notes);

internal enum LineKind
{
    /// <summary>The left side, which the model gives a meaning, equals the right.</summary>
    Identity,

    /// <summary>The left side is a new name for the right.</summary>
    Definition,

    /// <summary>The objective's derivative in the decision on the left vanishes at the value on the right.</summary>
    Stationary,

    /// <summary>The constraint that is named on the left asks for the condition on the right.</summary>
    Constraint,
}

internal sealed record DerivedLine(LineKind Kind, string Left, string Right)
{
    /// <summary>The free variable of a function.</summary>
    public string? Variable { get; init; }

    /// <summary>The condition under which the line holds.</summary>
    public string? When { get; init; }

    /// <summary>The sets for each of whose members it holds.</summary>
    public IReadOnlyList<(string Index, string Set)> Over { get; init; } = [];
}
