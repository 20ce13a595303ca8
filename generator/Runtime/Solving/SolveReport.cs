namespace ImperfectEpq.Runtime;

/// <summary>The best that one regime offers at one choice of the whole and listed decisions.</summary>
/// <param name="Regime">The regime.</param>
/// <param name="Status">How its search ended.</param>
/// <param name="Point">Where it ended. If it is infeasible, the held values, and NaN for the rest.</param>
/// <param name="Objective">The objective reached or approached; infinite if unbounded, NaN if infeasible.</param>
internal sealed record Candidate(int Regime, SolveStatus Status, double[] Point, double Objective);

internal enum LimitKind
{
    Constraint,
    RegimeEdge,
    LowerBound,
    UpperBound,
}

/// <summary>A limit that the optimum lies on.</summary>
/// <param name="Kind">What kind of limit it is.</param>
/// <param name="Index">Which constraint, switch or decision, from zero.</param>
/// <param name="Multiplier">
/// The shadow price: the rate at which the optimal objective changes as the bound, or the zero that the row is compared with, is raised.
/// Of limits that depend on each other, one carries the whole price.
/// </param>
internal sealed record ActiveLimit(LimitKind Kind, int Index, double Multiplier);

/// <summary>The second-order test.</summary>
/// <param name="IsStrict">Whether the objective gets worse in every direction along the binding limits; if not, it is flat in one.</param>
/// <param name="Eigenvalues">
/// Of the Lagrangian's Hessian along those limits, ascending, with each decision in units of its own size. They are negative at a maximum.
/// </param>
internal sealed record SecondOrderTest(bool IsStrict, double[] Eigenvalues);

/// <summary>A solve's result with its explanation. Unless it is optimal, the point and the objective are NaN.</summary>
internal sealed record SolveReport(SolveStatus Status, double[] Point, double Objective)
{
    /// <summary>The least cost reached or approached, whatever the status. The cost is the objective, negated if it is maximised.</summary>
    public double Cost { get; init; } = double.PositiveInfinity;

    /// <summary>Where the search that gave a finite cost ended.</summary>
    public double[]? LastPoint { get; init; }

    /// <summary>The optimum's regime, or -1.</summary>
    public int Regime { get; init; } = -1;

    /// <summary>The sides that select that regime, then the terms that indexed switches were held at.</summary>
    public double[] Sides { get; init; } = [];

    /// <summary>Active constraints and regime edges, and active bounds of the free continuous decisions.</summary>
    public IReadOnlyList<ActiveLimit> Active { get; init; } = [];

    /// <summary>Null if there is no optimum, or no derivatives at it.</summary>
    public SecondOrderTest? SecondOrder { get; init; }

    /// <summary>Why the status is not optimal, as a clause with no full stop.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether the search reached its limit on work, so that the result is only the best that it had found.</summary>
    public bool StoppedAtLimit { get; init; }

    /// <summary>Whether the optimum is global, because every regime is proved to have one valley and was searched exactly.</summary>
    public bool IsGlobal { get; init; }

    /// <summary>For a problem with steps, the report on its stepped form. The regime, sides and edges here are of that form too.</summary>
    public SolveReport? Stepped { get; init; }

    /// <summary>The names of the constraints that the optimum lies on. The rows of a chain of comparisons share one.</summary>
    public IEnumerable<string> ActiveConstraints(Func<int, string> nameOfRow) =>
        Active.Where(limit => limit.Kind == LimitKind.Constraint).Select(limit => nameOfRow(limit.Index)).Distinct();
}
