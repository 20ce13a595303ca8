namespace ImperfectEpq.Runtime;

/// <summary>
/// The single whole decisions, such as a number of shipments, as a small problem whose cost is the best plan for their values. The
/// solver for single models searches it without derivatives.
/// </summary>
/// <param name="problem">The whole problem.</param>
/// <param name="variables">The single whole decisions that are free.</param>
/// <param name="solveRest">Finds the best plan while they are held.</param>
internal sealed class SharedWholes(SparseProblem problem, int[] variables, Func<Plan> solveRest) : IProblem
{
    /// <summary>Each solve is a whole search, and one decision takes about fifty.</summary>
    public const int MostDecisions = 2;

    private readonly (double Lower, double Upper)[] _ranges = Array.ConvertAll(variables, i => (problem.Lower[i], problem.Upper[i]));
    private readonly Dictionary<(double, double), double> _costs = [];
    private readonly List<double[]> _failed = [];
    private Plan _best = Plan.Infeasible;
    private double _openBound = double.PositiveInfinity;
    private Plan? _failure;

    public ProblemShape Shape { get; } =
        new(
            false,
            Array.ConvertAll(variables, _ => DecisionTraits.Whole | DecisionTraits.Discrete),
            [],
            [
                [],
            ]
        );

    public Plan Run()
    {
        var report = Solver.Solve(this, new SolveOptions { DecisionNames = Array.ConvertAll(variables, problem.NameOf) });
        foreach (var (i, range) in variables.Zip(_ranges))
            (problem.Lower[i], problem.Upper[i]) = range;
        return _best.Status == SolveStatus.Unbounded ? _best
            : _failure is not null && !_best.HasCost ? _failure
            : report.Status != SolveStatus.Optimal ? Plan.Infeasible with { Status = report.Status, Reason = report.Reason }
            : IsNextToFailure(report.Point) ? _failure!
            : _best with { OpenBound = _openBound < _best.Cutoff ? _openBound : double.NaN };
    }

    public void Bounds(Span<double> lower, Span<double> upper)
    {
        for (var k = 0; k < _ranges.Length; k++)
            (lower[k], upper[k]) = _ranges[k];
    }

    public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
    {
        if (_costs.TryGetValue((point[0], point[^1]), out rows[0]))
            return;
        for (var k = 0; k < variables.Length; k++)
            problem.Hold(variables[k], point[k]);
        var plan = solveRest();
        (_best, _failure) = (_best.OrBetter(plan), plan.Status == SolveStatus.Failed ? plan : _failure);
        _openBound = double.IsNaN(plan.OpenBound) ? _openBound : Math.Min(_openBound, plan.OpenBound);
        _failed.AddRange(plan.Status == SolveStatus.Failed ? [point.ToArray()] : []);
        rows[0] = _costs[(point[0], point[^1])] = plan.HasCost ? plan.Cost : double.NaN;
    }

    public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
    {
        rows[..Shape.RowLength].Clear();
        Evaluate(point, sides, rows);
    }

    private bool IsNextToFailure(double[] best) =>
        _failed.Exists(point => point.Zip(best).All(own => Math.Abs(own.First - own.Second) <= 1));
}
