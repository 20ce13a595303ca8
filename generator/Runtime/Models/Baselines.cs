namespace ImperfectEpq.Runtime;

/// <summary>The best objective of each of a model's baselines, which its outputs may use, and how each search ended.</summary>
internal readonly record struct Baselines(double[] Values, SolveStatus[] Statuses)
{
    /// <summary>Solves each baseline under the restrictions of the main solve, but for the decisions that it holds itself.</summary>
    /// <param name="problem">The model, at its parameters.</param>
    /// <param name="holds">For each baseline, the value at which it holds each decision, or NaN where it leaves that free.</param>
    /// <param name="options">Those of the main solve.</param>
    /// <param name="search">What replaces the plain solver, if anything.</param>
    public static Baselines Solve(IProblem problem, double[][] holds, SolveOptions options, Func<SolveOptions, SolveReport>? search = null)
    {
        var (values, statuses) = (new double[holds.Length], new SolveStatus[holds.Length]);
        for (var b = 0; b < holds.Length; b++)
        {
            // Only the objective is wanted, so the quicker solve that makes no report is used where it can be.
            var restricted = options.ForBaseline(holds[b]);
            if (search is null && restricted is { Relaxed: null, Grids: null })
                statuses[b] = Solver.Solve(problem, restricted.Held, new double[holds[b].Length], out values[b]);
            else if ((search?.Invoke(restricted) ?? Solver.Solve(problem, restricted)) is var report)
                (statuses[b], values[b]) = (report.Status, report.Objective);
        }

        return new(values, statuses);
    }
}
