namespace ImperfectEpq.Language;

internal sealed record FileSyntax(
    SourceFile Source,
    IReadOnlyList<ImportSyntax> Imports,
    IReadOnlyList<ModelSyntax> Models,
    IReadOnlyList<CheckSyntax> Checks
);

internal sealed record ImportSyntax(Location Location, string Path);

internal sealed record ModelSyntax(
    NameSyntax Name,
    NameSyntax? Base,
    bool IsPrivate,
    string? Description,
    IReadOnlyList<StatementSyntax> Statements
);

/// <summary>A statement. The parser splits a list such as <c>param a = 1, b = 2</c> into one statement an item.</summary>
internal abstract record StatementSyntax(Location Location)
{
    public string? Description { get; init; }

    /// <summary>The sets that it is stated for.</summary>
    public IndexingSyntax Over { get; init; } = IndexingSyntax.None;
}

/// <summary>
/// Stands for a statement that did not parse, with the names it meant to declare, so that their uses raise no more errors.
/// </summary>
internal sealed record BrokenSyntax(Location Location, IReadOnlyList<NameSyntax> Names) : StatementSyntax(Location);

internal sealed record ParameterSyntax(Location Location, NameSyntax Name, ExpressionSyntax Default) : StatementSyntax(Location)
{
    public bool IsInteger { get; init; }
}

/// <summary>One condition. <c>assume a, h > 0</c> gives two, and <paramref name="Text"/> is "a > 0" for the first.</summary>
internal sealed record AssumeSyntax(Location Location, ExpressionSyntax Condition, string Text) : StatementSyntax(Location);

/// <summary>A decision. With no range it is any real number, or any integer.</summary>
internal sealed record DecisionSyntax(Location Location, NameSyntax Name, bool IsInteger, RangeSyntax? Range) : StatementSyntax(Location);

/// <summary><c>name = value</c>, or a function when there are parameters.</summary>
internal sealed record DefinitionSyntax(Location Location, NameSyntax Name, IReadOnlyList<NameSyntax> Parameters, ExpressionSyntax Value)
    : StatementSyntax(Location);

internal sealed record RandomSyntax(Location Location, NameSyntax Name, CallSyntax Distribution) : StatementSyntax(Location);

/// <summary><c>ode Name'(Time) = Slope, Name(At) = Value</c>.</summary>
internal sealed record OdeSyntax(
    Location Location,
    NameSyntax Name,
    NameSyntax Time,
    ExpressionSyntax Slope,
    ExpressionSyntax At,
    ExpressionSyntax Value
) : StatementSyntax(Location);

/// <summary>Each equation is a comparison with one <c>=</c>.</summary>
internal sealed record SolveSyntax(Location Location, IReadOnlyList<VariableSyntax> Unknowns, IReadOnlyList<ComparisonSyntax> Equations)
    : StatementSyntax(Location);

/// <summary>With no value, the objective names an existing definition.</summary>
internal sealed record ObjectiveSyntax(Location Location, bool Maximize, NameSyntax Name, ExpressionSyntax? Value)
    : StatementSyntax(Location);

internal sealed record RequireSyntax(Location Location, NameSyntax Name, ExpressionSyntax Condition) : StatementSyntax(Location);

/// <summary>With no value, the output names something declared elsewhere.</summary>
internal sealed record OutputSyntax(Location Location, NameSyntax Name, ExpressionSyntax? Value) : StatementSyntax(Location);

internal sealed record BaselineSyntax(Location Location, NameSyntax Name, IReadOnlyList<AssignmentSyntax> Held) : StatementSyntax(Location);

internal sealed record PlotSyntax(Location Location, string Title, ExpressionSyntax Value, NameSyntax Variable, RangeSyntax Range)
    : StatementSyntax(Location);

/// <summary>Drops an inherited declaration by name, or a plot by its quoted title.</summary>
internal sealed record DropSyntax(Location Location, NameSyntax Name) : StatementSyntax(Location);
