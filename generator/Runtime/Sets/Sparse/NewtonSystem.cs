namespace ImperfectEpq.Runtime;

/// <summary>
/// The linear system of a Newton step on the optimality conditions: the Lagrangian's Hessian, bordered by the rows' gradients. Its
/// nodes are the variables and then the rows. An instance serves one thread.
/// </summary>
internal sealed class NewtonSystem
{
    private readonly SparseProblem _problem;
    private readonly SparseRows _rows;
    private readonly SparseLdl _factors;

    public NewtonSystem(SparseProblem problem, SparseRows rows)
    {
        (_problem, _rows) = (problem, rows);
        var (n, defined) = (problem.VariableCount, Enumerable.Range(problem.DecisionCount, problem.VariableCount - problem.DecisionCount));

        // A sum gets its pivot from the row that defines it, and gives one to the rows that use it.
        var ranks = new int[n + problem.RowCount];
        ranks.AsSpan(n).Fill(int.MaxValue);
        foreach (var variable in defined)
            (ranks[n + problem.DefiningRow(variable)], ranks[variable]) = (
                (2 * rows.Depths[variable]) + 1,
                (2 * rows.Depths[variable]) + 2
            );
        var entries = new (int, int)[rows.Slopes.Length + rows.Curvatures.Length + n - problem.DecisionCount];
        var at = 0;
        foreach (var slope in rows.Slopes)
            entries[at++] = (slope.Variable, slope.Row == 0 ? slope.Variable : n + slope.Row);
        foreach (var curve in rows.Curvatures)
            entries[at++] = (curve.First, curve.Second);
        foreach (var variable in defined)
            entries[at++] = (variable, n + problem.DefiningRow(variable));
        _factors = new(ranks, entries);
    }

    /// <summary>What is added to the diagonal: 1 for a variable that is left out, and -1 for a row.</summary>
    public double[] Diagonal => _factors.Diagonal;

    /// <summary>Takes the latest derivatives, for the variables and rows that take part.</summary>
    public void Fill(double[] weights, bool[] takesPart)
    {
        var (n, at) = (_problem.VariableCount, 0);
        foreach (var slope in _rows.Slopes)
            _factors.Set(at++, takesPart[slope.Variable] && takesPart[n + slope.Row] ? slope.Value : 0);
        foreach (var curve in _rows.Curvatures)
            _factors.Set(
                at++,
                takesPart[curve.First] && takesPart[curve.Second] && weights[curve.Row] != 0 ? weights[curve.Row] * curve.Value : 0
            );
        for (var variable = _problem.DecisionCount; variable < n; variable++)
            _factors.Set(at++, takesPart[variable] ? -1 : 0);
    }

    /// <summary>Factors the system, and says whether the Lagrangian curves upwards in every direction that the rows leave open.</summary>
    public bool Factor() => _factors.Factor() == _problem.RowCount;

    public void Solve(double[] vector) => _factors.Solve(vector);
}
