namespace ImperfectEpq.Runtime;

/// <summary>What is asked of a solve besides the model: decisions to hold, constraints to ignore, and grids.</summary>
internal sealed record IndexedRestrictions
{
    public static IndexedRestrictions None { get; } = new();

    public IReadOnlyList<Given> Fixed { get; init; } = [];

    /// <summary>Constraints by name, each with its members or with none to mean all.</summary>
    public IReadOnlyList<(string Name, string[] Members)> Relaxed { get; init; } = [];

    /// <summary>The only values that some decisions may take. Each is for one member.</summary>
    public IReadOnlyList<Given> Grids { get; init; } = [];
}

/// <summary>
/// A constraint that an optimum lies on. Its price is the change in the objective for each unit that it is loosened, or that an
/// equation's right side is raised.
/// </summary>
internal sealed record BindingLimit(Family Constraint, int Index, double Price);

/// <summary>A solved indexed model.</summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Values">The data and, at an optimum, the values of all decisions and formulas there.</param>
internal sealed record IndexedSolution(SolveStatus Status, Valuation Values)
{
    public bool IsOptimal => Status == SolveStatus.Optimal;
    public double Objective => IsOptimal ? Values[Values.Shape.Objective][0] : double.NaN;

    /// <summary>Why the status is not optimal, as a clause with no full stop.</summary>
    public string? Reason { get; init; }

    public IReadOnlyList<BindingLimit> Binding { get; init; } = [];

    /// <summary>An objective that nothing beats, if the search stopped with a small gap; otherwise NaN.</summary>
    public double OpenBound { get; init; } = double.NaN;

    /// <summary>
    /// Whether a solver for small models might do better: the structure did not fit, or nothing rules out another valley.
    /// </summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Whether it failed because no search fits the model's structure.</summary>
    public bool IsUnfit { get; init; }

    /// <summary>Whether it failed among several local optima, where a search from many starts proves little.</summary>
    public bool HasManyOptima { get; init; }

    /// <summary>The problem and where its search ended, for whatever builds on an optimum.</summary>
    public (LocalSolver Solver, Plan Plan)? Search { get; init; }

    /// <summary>A family's values at the optimum, or NaN for each when there is none.</summary>
    public double[] this[Family family] =>
        IsOptimal || !family.Varies ? Values[family] : [.. Enumerable.Repeat(double.NaN, Values.Extent.CountOf(family))];
}
