namespace ImperfectEpq.Runtime;

/// <summary>Where a search of a <see cref="SparseProblem"/> ended.</summary>
/// <param name="Status">The verdict.</param>
/// <param name="Cost">The cost reached or approached, or infinity when there is none.</param>
/// <param name="Point">The variables.</param>
/// <param name="Regimes">The regime of each instance of each pattern.</param>
internal sealed record Plan(SolveStatus Status, double Cost, double[] Point, int[][] Regimes)
{
    /// <summary>Costs that differ by less than this share are equal.</summary>
    public const double Tolerance = 1e-11;

    public static Plan Infeasible { get; } =
        new(SolveStatus.Infeasible, double.PositiveInfinity, [], [])
        {
            Reason = "no point was found that meets the ranges and constraints",
        };

    /// <summary>The multiplier of each row in the Lagrangian of the cost, if they were found.</summary>
    public double[]? Weights { get; init; }

    /// <summary>Why the status is not optimal, as a clause.</summary>
    public string? Reason { get; init; }

    /// <summary>A cost that nothing beats, when a search stopped before it could rule out a better plan; otherwise NaN.</summary>
    public double OpenBound { get; init; } = double.NaN;

    /// <summary>Whether it is the best of several local optima, with nothing to show that there is no other.</summary>
    public bool IsLocal { get; init; }

    public bool IsOptimal => Status == SolveStatus.Optimal;

    /// <summary>Whether the cost is reached or approached.</summary>
    public bool HasCost => Status is SolveStatus.Optimal or SolveStatus.NotAttained;

    /// <summary>What a bound has to reach to show that nothing beats this plan.</summary>
    public double Cutoff => double.IsFinite(Cost) ? Cost - (Tolerance * Math.Abs(Cost)) : Cost;

    public static Plan Failed(string reason) => Infeasible with { Status = SolveStatus.Failed, Reason = reason };

    public static Plan Unbounded(string reason) => new(SolveStatus.Unbounded, double.NegativeInfinity, [], []) { Reason = reason };

    /// <summary>The lower cost wins, and at a tie one that is reached. A failure wins only over having no point at all.</summary>
    public Plan OrBetter(Plan other)
    {
        var isTied = other.Cost >= Cutoff && Cost >= other.Cutoff;
        return (isTied ? Rank(other) < Rank(this) : other.Cost < Cost) ? other : this;

        static int Rank(Plan plan) =>
            plan.IsOptimal ? 0
            : plan.Status == SolveStatus.Infeasible ? 2
            : 1;
    }
}
