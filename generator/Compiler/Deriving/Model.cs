using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A model with its calculus done: expressions over its parameters and decisions. Lists are in the order declared.</summary>
internal sealed record Model(string Name, string? Description, Location Location, Objective Objective)
{
    /// <summary>The model as it is written.</summary>
    public required Declarations Declarations { get; init; }

    /// <summary>What each definition, root, ODE and law was derived from, by name.</summary>
    public required IReadOnlyDictionary<string, Stated> Stated { get; init; }

    public required IReadOnlyList<Parameter> Parameters { get; init; }
    public required IReadOnlyList<Assumption> Assumptions { get; init; }
    public required IReadOnlyList<Decision> Decisions { get; init; }
    public required IReadOnlyList<RandomVariable> Randoms { get; init; }
    public required IReadOnlyList<Constraint> Constraints { get; init; }
    public required IReadOnlyList<Output> Outputs { get; init; }
    public required IReadOnlyList<Plot> Plots { get; init; }

    /// <summary>The named formulas, the solutions of ODEs and the roots. They may depend on random variables.</summary>
    public required IReadOnlyList<Definition> Definitions { get; init; }

    /// <summary>What the algebra may rely on: the assumptions, and that each decision lies in its range.</summary>
    public required IReadOnlyList<Expr> Known { get; init; }

    public IEnumerable<Output> Baselines => Outputs.Where(output => output.Held is not null);
}

internal sealed record Parameter(Symbol Symbol, Expr Default, string? Description)
{
    public bool IsInteger { get; init; }
    public string Name => Symbol.Name;
}

/// <summary>A condition on parameters alone, and its text for messages.</summary>
internal sealed record Assumption(string Text, Expr Condition, Location Location);

/// <summary>A decision. The ends of its range depend on parameters only.</summary>
internal sealed record Decision(Symbol Symbol, bool IsInteger, Bounds Range, string? Description)
{
    public string Name => Symbol.Name;
}

internal sealed record RandomVariable(Symbol Symbol, Distribution Distribution, Expr Mean, string? Description);

internal sealed record Objective(string Name, bool Maximize, Expr Value, string? Description);

/// <summary>
/// That a value is at least zero, above zero, or zero. A chain of comparisons gives several under one name. An implied one
/// comes from an assumption, a range or a distribution that depends on decisions.
/// </summary>
internal sealed record Constraint(string Name, Expr Value, Sign Signs, string? Description, bool IsImplied = false)
{
    public Expr Condition => Comparison.Of(Value, Signs);

    /// <summary>
    /// One constraint for each comparison that must hold. Any other condition counts as 1 where it holds and -1 elsewhere.
    /// </summary>
    public static IEnumerable<Constraint> From(string name, Expr condition, string? description) =>
        Junction
            .Conjuncts(condition)
            .Select(
                Constraint (part) =>
                    part switch
                    {
                        Comparison { Signs: Sign.Negative or Sign.NonPositive } below => new(
                            name,
                            -below.Value,
                            below.Signs.Mirrored(),
                            description
                        ),
                        Comparison { Signs: not Sign.NonZero } comparison => new(name, comparison.Value, comparison.Signs, description),
                        _ => new(name, Choice.Of(part, 1, -1), Sign.NonNegative, description),
                    }
            );
}

/// <summary>A number or condition to report. A baseline has the decisions that it holds, and its own symbol for a value.</summary>
internal sealed record Output(string Name, Expr Value, string? Description, IReadOnlyDictionary<Symbol, Expr>? Held = null);

/// <summary>A curve, with random variables at their means.</summary>
internal sealed record Plot(string Title, Expr Value, Symbol Variable, Bounds Range);

internal enum DefinitionKind
{
    Formula,
    Ode,
    Root,
}

/// <summary>A named value, or a function of its variables.</summary>
internal sealed record Definition(string Name, DefinitionKind Kind, IReadOnlyList<Symbol> Variables, Expr Value, string? Description);
