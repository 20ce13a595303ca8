using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Differentiates the optimality conditions in one parameter p, taking it that the same limits c keep binding. With L = f - m*c,
/// the objective moves by L_p, and the decisions by the dx of L_xx*dx - c_x*dm = -L_xp, c_x*dx = -c_p.
/// </summary>
internal sealed class OptimumDerivatives
{
    private readonly CompiledModel _compiled;
    private readonly int[] _free;
    private readonly StraightLineProgram _rows;
    private readonly StraightLineProgram _boundSlopes;

    /// <param name="compiled">The model.</param>
    /// <param name="free">The decisions that can move.</param>
    /// <param name="parameter">The parameter.</param>
    public OptimumDerivatives(CompiledModel compiled, int[] free, Symbol parameter)
    {
        var decisions = compiled.Model.Decisions;
        (_compiled, _free) = (compiled, free);
        _rows = compiled.RowDerivativesIn([.. free.Select(i => decisions[i].Symbol), parameter]);
        _boundSlopes = compiled.Program([.. decisions.Select(d => Slope(d.Range.Lower)), .. decisions.Select(d => Slope(d.Range.Upper))]);

        Expr Slope(Expr end) => compiled.Stable(end).Derivative(parameter);
    }

    private int RowLength => JetLayout.Length(_free.Length + 1);

    /// <summary>The derivative of the objective, then of each decision; NaN where the conditions leave it open.</summary>
    public double[] At(double[] parameters, SolveReport optimum)
    {
        var rows = _rows.Evaluate([.. parameters, .. optimum.Point, .. optimum.Sides]);
        var boundSlopes = _boundSlopes.Evaluate([.. parameters, .. optimum.Point]);
        var limits = optimum.Active.Where(limit => limit.Multiplier != 0 || IsEquation(limit, optimum)).ToList();
        var jets = limits.ConvertAll(limit => JetOf(limit, rows, boundSlopes));
        var lagrangian = rows[..RowLength];
        for (var k = 0; k < limits.Count; k++)
            Dense.AddMultiple(lagrangian, -limits[k].Multiplier, jets[k]);

        var result = new double[1 + optimum.Point.Length];
        result[0] = lagrangian[1 + _free.Length];
        var moves = Moves(lagrangian, jets);
        for (var i = 0; i < _free.Length; i++)
            result[1 + _free[i]] = moves[i];

        // A decision on its bound follows it exactly.
        foreach (var (limit, jet) in limits.Zip(jets).Where(pair => pair.First.Kind is LimitKind.LowerBound or LimitKind.UpperBound))
            result[1 + limit.Index] = -jet[1 + _free.Length];
        return Array.ConvertAll(result, value => double.IsFinite(value) ? value + 0.0 : double.NaN);
    }

    private double[] Moves(double[] lagrangian, List<double[]> limits)
    {
        int n = _free.Length,
            size = n + limits.Count;
        var (matrix, right) = (new double[size * size], new double[size]);
        for (var i = 0; i < n; i++)
        {
            right[i] = -lagrangian[JetLayout.Second(n + 1, i, n)];
            for (var j = 0; j < n; j++)
                matrix[i * size + j] = lagrangian[JetLayout.Second(n + 1, i, j)];
            for (var k = n; k < size; k++)
                matrix[i * size + k] = matrix[k * size + i] = limits[k - n][1 + i];
        }

        for (var k = n; k < size; k++)
            right[k] = -limits[k - n][1 + n];
        return SymmetricSystem.Solve(matrix, right);
    }

    private bool IsEquation(ActiveLimit limit, SolveReport optimum) =>
        limit.Kind switch
        {
            LimitKind.Constraint => _compiled.Model.Constraints[limit.Index].Signs == Sign.Zero,
            LimitKind.RegimeEdge => _compiled.Regimes.Edge(limit.Index, optimum.Regime, optimum.Sides).Signs == Sign.Zero,
            _ => false,
        };

    private double[] JetOf(ActiveLimit limit, double[] rows, double[] boundSlopes)
    {
        if (limit.Kind is LimitKind.Constraint or LimitKind.RegimeEdge)
        {
            var row = 1 + limit.Index + (limit.Kind == LimitKind.RegimeEdge ? _compiled.Model.Constraints.Count : 0);
            return rows[(row * RowLength)..((row + 1) * RowLength)];
        }

        // A bound is the limit x - end(p).
        var jet = new double[RowLength];
        jet[1 + Array.IndexOf(_free, limit.Index)] = 1;
        jet[1 + _free.Length] = -boundSlopes[limit.Index + (limit.Kind == LimitKind.UpperBound ? boundSlopes.Length / 2 : 0)];
        return jet;
    }
}
