namespace ImperfectEpq.Runtime;

/// <summary>
/// The derivatives of a problem's rows in its decisions at one point, by the chain rule through its sums and recurrences. One gradient,
/// or one row of a Hessian, takes time in step with the problem. Once it is made, threads may share it.
/// </summary>
internal sealed class PointDerivatives
{
    private readonly SparseProblem _problem;
    private readonly SparseRows _rows;
    private readonly ILookup<int, SparseRows.Slope> _slopes;

    // The defined variables, each after those that it uses.
    private readonly List<int> _order = [];

    /// <param name="problem">A problem that has no variables for maxima or minima.</param>
    /// <param name="values">The model's values at the point.</param>
    public PointDerivatives(SparseProblem problem, Valuation values)
    {
        (_problem, _rows) = (problem, new(problem));
        double[] point = [.. problem.Decisions.Concat(problem.Defined).SelectMany(values.Unchecked)];
        _rows.Differentiate(point, [.. problem.Instances.Select(own => RegimesAt(own, point))]);
        _slopes = _rows.Slopes.Where(own => own.Value != 0).ToLookup(own => own.Row);
        var (isSeen, pending) = (new bool[point.Length], new Stack<(int Variable, bool IsReady)>());
        for (var first = problem.DecisionCount; first < point.Length; first++)
        {
            for (pending.Push((first, false)); pending.TryPop(out var next);)
            {
                if (next.IsReady)
                    _order.Add(next.Variable);
                if (isSeen[next.Variable])
                    continue;
                isSeen[next.Variable] = true;
                pending.Push((next.Variable, true));
                foreach (var used in _slopes[problem.DefiningRow(next.Variable)].Where(own => own.Variable >= problem.DecisionCount))
                    pending.Push((used.Variable, false));
            }
        }
    }

    public double[] Gradient(int row) => Backwards(Seed(row))[.._problem.DecisionCount];

    public double[] HessianRow(int row, int decision)
    {
        var (tangent, adjoint, change) = (new double[_problem.VariableCount], Backwards(Seed(row)), new double[_problem.VariableCount]);
        tangent[decision] = 1;
        foreach (var variable in _order)
            tangent[variable] = _slopes[_problem.DefiningRow(variable)].Sum(own => own.Value * tangent[own.Variable]);
        foreach (var (own, first, second, value) in _rows.Curvatures)
        {
            var defined = _problem.DecisionCount + own - 1;
            var weight =
                own == row ? 1
                : own > 0 && defined < adjoint.Length ? adjoint[defined]
                : 0;
            change[first] += weight == 0 ? 0 : weight * value * tangent[second];
            change[second] += weight == 0 || first == second ? 0 : weight * value * tangent[first];
        }

        return Backwards(change)[.._problem.DecisionCount];
    }

    private double[] Seed(int row)
    {
        var slopes = new double[_problem.VariableCount];
        foreach (var slope in _slopes[row])
            slopes[slope.Variable] += slope.Value;
        return slopes;
    }

    private double[] Backwards(double[] slopes)
    {
        foreach (var variable in Enumerable.Reverse(_order).Where(own => slopes[own] != 0))
        {
            foreach (var slope in _slopes[_problem.DefiningRow(variable)])
                slopes[slope.Variable] += slopes[variable] * slope.Value;
        }

        return slopes;
    }

    private int[] RegimesAt(Instances instances, double[] point)
    {
        var (pattern, regimes) = (instances.Pattern, new int[instances.Count]);
        var (kernel, inputs, rows) = (
            _problem.Valuation.Shape.NewKernel(pattern.Values),
            new double[pattern.InputCount],
            new double[pattern.Rows.Count]
        );
        for (var i = 0; i < regimes.Length; i++)
        {
            while (regimes[i] + 1 < pattern.Regimes.Length && !Holds(i, regimes[i]))
                regimes[i]++;
        }

        return regimes;

        bool Holds(int instance, int regime)
        {
            instances.Gather(instance, point, regime, inputs);
            kernel(inputs, rows);
            return pattern.Regimes[regime].Zip(rows[^pattern.SwitchCount..]).All(own => FreePart.IsMet(own.First, own.Second, 0));
        }
    }
}
