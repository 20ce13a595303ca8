namespace ImperfectEpq.Runtime;

/// <summary>The rows of a <see cref="SparseProblem"/> and their derivatives at a point. An instance serves one thread.</summary>
internal sealed class SparseRows
{
    private readonly SparseProblem _problem;
    private readonly (Kernel Values, Kernel Jets, int[] Depths)[] _patterns;
    private readonly (Family Family, int Depth)[] _sums;
    private readonly CompensatedSum[] _totals;

    // The slopes in sums, outermost sum first: the order in which their weights follow from one another.
    private readonly int[] _inSums;

    public SparseRows(SparseProblem problem)
    {
        _problem = problem;
        var shape = problem.Valuation.Shape;
        _patterns =
        [
            .. shape.Patterns.Select(own =>
                (shape.NewKernel(own.Values), shape.NewKernel(own.Jets), own.Rows.Select(row => problem.DepthOf(own, row)).ToArray())
            ),
        ];
        _sums = [.. problem.Defined.Where(own => own.Kind == FamilyKind.Sum).Select(own => (own, problem.DepthOf(own)))];
        (_totals, Depths) = (new CompensatedSum[problem.RowCount], new int[problem.VariableCount]);
        foreach (var (family, depth) in _sums)
            Depths.AsSpan(problem.FirstVariable(family), problem.Valuation.Extent.CountOf(family)).Fill(depth);

        var (slopes, curvatures) = Visit(null, [], count: true);
        (Slopes, Curvatures) = (new Slope[slopes], new Curve[curvatures]);
        Visit(null, []);
        _inSums = [.. Enumerable.Range(0, slopes).Where(k => Depths[Slopes[k].Variable] > 0).OrderBy(k => -Depths[Slopes[k].Variable])];
    }

    /// <summary>
    /// The first derivatives of the terms, without the -1 of each defined variable in its own row. Several may share a place.
    /// </summary>
    public Slope[] Slopes { get; } = [];

    /// <summary>The second derivatives of the terms. One in two variables stands for its mirror image too.</summary>
    public Curve[] Curvatures { get; } = [];

    /// <summary>For each variable that is a sum, how many sums lie inside one another in it; zero for any other.</summary>
    public int[] Depths { get; }

    /// <summary>Writes the rows, and sets each sum in the point to its value. It says whether every row that counts is finite.</summary>
    public bool Evaluate(double[] point, int[][] regimes, double[] rows)
    {
        Array.Clear(_totals);
        _totals[_problem.Shift.Row].Add(_problem.Shift.Amount);
        for (int depth = 0, deepest = _sums.Max(own => (int?)own.Depth) ?? 0; depth <= deepest; depth++)
        {
            for (var p = 0; p < _patterns.Length; p++)
            {
                if (_patterns[p].Depths.Contains(depth))
                    Accumulate(p, depth, point, regimes[p]);
            }

            foreach (var variable in _sums.Where(own => own.Depth == depth + 1).SelectMany(own => _problem.VariablesOf(own.Family)))
                point[variable] = _totals[_problem.DefiningRow(variable)].Value;
        }

        var isFinite = true;
        for (var row = 0; row < rows.Length; row++)
        {
            var defined = _problem.DecisionCount + row - 1;
            rows[row] = _totals[row].Value - (row > 0 && defined < point.Length ? point[defined] : 0);
            isFinite &= double.IsFinite(rows[row]) || (row > 0 && _problem.RowSigns[row] == Signs.Any);
        }

        return isFinite;
    }

    /// <summary>Finds the derivatives at a point that has been evaluated.</summary>
    public void Differentiate(double[] point, int[][] regimes) => Visit(point, regimes);

    /// <summary>
    /// Gives the row of each sum the weight that makes the weighted rows level in that sum: the chain rule, run backwards.
    /// </summary>
    public void WeighSums(double[] weights)
    {
        foreach (var variable in _sums.SelectMany(own => _problem.VariablesOf(own.Family)))
            weights[_problem.DefiningRow(variable)] = 0;
        foreach (var k in _inSums)
        {
            if (weights[Slopes[k].Row] != 0)
                weights[_problem.DefiningRow(Slopes[k].Variable)] += weights[Slopes[k].Row] * Slopes[k].Value;
        }
    }

    private void Accumulate(int p, int depth, double[] point, int[] regimes)
    {
        var (instances, (kernel, _, depths)) = (_problem.Instances[p], _patterns[p]);
        var (inputs, outputs) = (new double[instances.Pattern.InputCount], new double[depths.Length]);
        for (var i = 0; i < instances.Count; i++)
        {
            if ((i & 1023) == 0)
                Interruption.Check();
            instances.Gather(i, point, regimes[i], inputs);
            kernel(inputs, outputs);
            var rows = instances.RowsOf(i);
            for (var k = 0; k < rows.Length; k++)
            {
                if (rows[k] >= 0 && depths[k] == depth)
                    _totals[rows[k]].Add(outputs[k]);
            }
        }
    }

    // One walk counts the derivatives, lays them out or computes them, so that their order cannot differ.
    private (int Slopes, int Curvatures) Visit(double[]? point, int[][] regimes, bool count = false)
    {
        var (slope, curve) = (0, 0);
        for (var p = 0; p < _patterns.Length; p++)
        {
            var instances = _problem.Instances[p];
            PatternRow[] rows = [.. instances.Pattern.Rows];
            var (inputs, jets) = (new double[instances.Pattern.InputCount], new double[rows.Sum(row => row.JetLength)]);
            for (var i = 0; i < instances.Count; i++)
            {
                if ((i & 1023) == 0)
                    Interruption.Check();
                if (point is not null)
                {
                    instances.Gather(i, point, regimes[p][i], inputs);
                    _patterns[p].Jets(inputs, jets);
                }

                var variables = instances.VariablesOf(i);
                for (int k = 0, at = 0; k < rows.Length; k++, at++)
                {
                    var row = instances.RowsOf(i)[k];
                    foreach (var own in rows[k].Gradient)
                    {
                        at++;
                        if (row >= 0 && variables[own] >= 0 && slope++ >= 0 && !count)
                            Slopes[slope - 1] = new(row, variables[own], jets[at]);
                    }

                    foreach (var (first, second) in rows[k].Hessian)
                    {
                        // Two references of a pattern may meet in one variable, as x[i] and x[j] do.
                        var (a, b, value) = (variables[first], variables[second], jets[++at]);
                        if (row >= 0 && a >= 0 && b >= 0 && curve++ >= 0 && !count)
                            Curvatures[curve - 1] = new(row, a, b, a == b && first != second ? 2 * value : value);
                    }
                }
            }
        }

        return (slope, curve);
    }

    internal readonly record struct Slope(int Row, int Variable, double Value);

    internal readonly record struct Curve(int Row, int First, int Second, double Value);
}
