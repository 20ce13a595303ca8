namespace ImperfectEpq.Runtime;

/// <summary>What the tool can ask of a solve. Decisions and constraints are counted from zero, in their order in the problem.</summary>
internal sealed record SolveOptions
{
    /// <summary>One number a decision: the value that it is held at, or NaN if it is free.</summary>
    public double[]? Held { get; init; }

    /// <summary>The constraints to ignore.</summary>
    public IReadOnlyCollection<int>? Relaxed { get; init; }

    /// <summary>The only values that some decisions may take. Values outside a decision's range are skipped.</summary>
    public IReadOnlyDictionary<int, IReadOnlyList<double>>? Grids { get; init; }

    /// <summary>One more point to start from, in every regime.</summary>
    public double[]? Start { get; init; }

    /// <summary>Told of each candidate as it is compared. The same regime and whole values may come up more than once.</summary>
    public Action<Candidate>? Observer { get; init; }

    /// <summary>Names to use in <see cref="SolveReport.Reason"/>.</summary>
    public IReadOnlyList<string>? DecisionNames { get; init; }

    /// <inheritdoc cref="DecisionNames"/>
    public IReadOnlyList<string>? ConstraintNames { get; init; }

    /// <summary>A baseline follows these options, except on the decisions that it holds. It leaves those free that are NaN.</summary>
    public SolveOptions ForBaseline(double[] holds) =>
        new()
        {
            Held = [.. holds.Select((value, i) => double.IsNaN(value) ? Held?[i] ?? value : value)],
            Relaxed = Relaxed,
            Grids = Grids?.Where(grid => double.IsNaN(holds[grid.Key])).ToDictionary(),
        };
}
