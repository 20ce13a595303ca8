namespace ImperfectEpq.Language;

/// <summary>A <c>check</c> section: its own definitions, odes, roots and random variables, and the items that it checks.</summary>
internal sealed record CheckSyntax(
    NameSyntax Model,
    string? Description,
    IReadOnlyList<StatementSyntax> Declarations,
    IReadOnlyList<CheckItemSyntax> Items
);

internal abstract record CheckItemSyntax(Location Location, string Label)
{
    public string? Description { get; init; }
}

internal sealed record ClaimSyntax(Location Location, string Label, AssertionSyntax Assertion, ClausesSyntax Clauses)
    : CheckItemSyntax(Location, Label);

internal sealed record ExampleSyntax(Location Location, string Label, IReadOnlyList<PrintedSyntax> Printed, ClausesSyntax Clauses)
    : CheckItemSyntax(Location, Label);

internal sealed record TableSyntax(Location Location, string Label, string Path, Location PathLocation, ClausesSyntax Clauses)
    : CheckItemSyntax(Location, Label);

internal sealed record NoteSyntax(Location Location, string Label, string Text) : CheckItemSyntax(Location, Label);

/// <summary>
/// Marks a claim, or printed numbers, as known to be wrong. After the colon stands a corrected claim, or corrected numbers
/// (<c>t1 = 0.0677, ETPU = 635020</c>), or only the wrong columns (<c>ETPU0, gain</c>); <c>at beta1 = 0.012</c> picks a table's rows.
/// </summary>
/// <param name="Location">The whole statement.</param>
/// <param name="Label">The label of the claim, example or table.</param>
/// <param name="Reason">What is wrong.</param>
/// <param name="Correction">The text after the colon read as a claim, or null when it is absent or is not one.</param>
/// <param name="Cells">The same text read as printed numbers; empty when it is absent or is not such a list.</param>
/// <param name="Rows">The condition after <c>at</c>, on a row's printed cells.</param>
/// <param name="Clauses">The clauses of the correction.</param>
internal sealed record ErratumSyntax(
    Location Location,
    string Label,
    string Reason,
    AssertionSyntax? Correction,
    IReadOnlyList<PrintedSyntax> Cells,
    ExpressionSyntax? Rows,
    ClausesSyntax Clauses
) : CheckItemSyntax(Location, Label);

/// <summary>A number as printed ("0.0550", "-76", "Yes"), whose digits give its precision. Only an erratum may leave it out.</summary>
internal sealed record PrintedSyntax(Location Location, NameSyntax Name, string? Text);

internal abstract record AssertionSyntax(Location Location);

/// <summary>An identity, an inequality or any other condition.</summary>
internal sealed record ConditionAssertion(Location Location, ExpressionSyntax Condition) : AssertionSyntax(Location);

/// <summary><c>Left ~= Right as Variable -> Limit</c>.</summary>
internal sealed record ApproximationAssertion(
    Location Location,
    ExpressionSyntax Left,
    ExpressionSyntax Right,
    NameSyntax Variable,
    ExpressionSyntax Limit
) : AssertionSyntax(Location);

internal sealed record StationaryAssertion(Location Location, IReadOnlyList<AssignmentSyntax> Point) : AssertionSyntax(Location);

/// <summary><c>optimum Q = expr, b = expr</c>.</summary>
internal sealed record OptimumAssertion(Location Location, IReadOnlyList<AssignmentSyntax> Point) : AssertionSyntax(Location);

/// <summary><c>unique optimum</c>.</summary>
internal sealed record UniqueOptimumAssertion(Location Location) : AssertionSyntax(Location);

/// <summary><c>unique root(f, u, lo, hi)</c>.</summary>
internal sealed record UniqueRootAssertion(
    Location Location,
    ExpressionSyntax Function,
    NameSyntax Variable,
    ExpressionSyntax From,
    ExpressionSyntax To
) : AssertionSyntax(Location);

/// <summary>A claim on the shape of a function in some variables, such as <c>strictly increasing(f, x)</c>.</summary>
internal abstract record ShapeAssertion(Location Location, ExpressionSyntax Function, IReadOnlyList<NameSyntax> Variables)
    : AssertionSyntax(Location)
{
    public bool IsStrict { get; init; }

    /// <summary>The word before the bracket.</summary>
    public abstract string Shape { get; }
}

/// <summary><c>convex(f, ...)</c> or <c>concave(f, ...)</c>. No variables means all continuous decisions.</summary>
internal sealed record CurvatureAssertion(Location Location, bool IsConvex, ExpressionSyntax Function, IReadOnlyList<NameSyntax> Variables)
    : ShapeAssertion(Location, Function, Variables)
{
    /// <summary>Whether a whole variable is taken as a real one, as the first release took it.</summary>
    public bool LooksBetweenWholeValues { get; init; }

    public override string Shape => IsConvex ? "convex" : "concave";
}

/// <summary><c>quasiconvex(f, ...)</c> or <c>quasiconcave(f, ...)</c>. No variables means all continuous decisions.</summary>
internal sealed record UnimodalityAssertion(
    Location Location,
    bool IsValley,
    ExpressionSyntax Function,
    IReadOnlyList<NameSyntax> Variables
) : ShapeAssertion(Location, Function, Variables)
{
    public override string Shape => IsValley ? "quasiconvex" : "quasiconcave";
}

/// <summary><c>increasing(f, x)</c> or <c>decreasing(f, x)</c>, with exactly one variable.</summary>
internal sealed record MonotonicityAssertion(Location Location, bool Rises, ExpressionSyntax Function, IReadOnlyList<NameSyntax> Variables)
    : ShapeAssertion(Location, Function, Variables)
{
    public override string Shape => Rises ? "increasing" : "decreasing";
}

/// <summary>The clauses of a claim, example or table, in any order. Repeated clauses add up.</summary>
internal sealed record ClausesSyntax
{
    public static ClausesSyntax None { get; } = new();

    public IReadOnlyList<VariableSyntax> For { get; init; } = [];
    public IReadOnlyList<ExpressionSyntax> When { get; init; } = [];
    public bool WithDefaults { get; init; }

    /// <summary>Replacements, of functions too: <c>with x = 60000, f(t) = 2*t</c>.</summary>
    public IReadOnlyList<DefinitionSyntax> With { get; init; } = [];
    public IReadOnlyList<AssignmentSyntax> Fix { get; init; } = [];
    public IReadOnlyList<NameSyntax> Relax { get; init; } = [];
    public IReadOnlyList<GridSyntax> Grids { get; init; } = [];
    public IReadOnlyList<NameSyntax> Given { get; init; } = [];
}

/// <summary><c>r = [1:1999:1, 2500]</c>.</summary>
internal sealed record GridSyntax(NameSyntax Name, IReadOnlyList<GridPartSyntax> Parts);

/// <summary>One value, or <c>From:To:Step</c>.</summary>
internal sealed record GridPartSyntax(Location Location, ExpressionSyntax From, ExpressionSyntax? To, ExpressionSyntax? Step);
