namespace ImperfectEpq.Runtime;

/// <summary>A point of the interior-point method with its multipliers, and the derivatives and sizes that follow from them.</summary>
internal sealed class Iterate(SparseProblem problem, SparseRows rows)
{
    /// <summary>The diagonal that is added for flat directions and dependent rows, as a share of its natural size.</summary>
    public const double Regularisation = 1e-11;

    /// <summary>A variable near zero is measured against this share of its family's mean size.</summary>
    private const double LeastShare = 1e-3;

    public double[] Point { get; } = new double[problem.VariableCount];
    public double[] Values { get; } = new double[problem.RowCount];

    /// <summary>The multiplier of each row. The objective's comes first.</summary>
    public double[] Weights { get; } = new double[problem.RowCount];

    /// <summary>The Lagrangian's gradient, without the multipliers of the ranges.</summary>
    public double[] Gradient { get; } = new double[problem.VariableCount];

    /// <summary>The size of each variable, which is never zero.</summary>
    public double[] Scales { get; } = new double[problem.VariableCount];

    /// <summary>For each variable, the size of the terms of its gradient and of their change over its own size.</summary>
    public double[] SlopeSizes { get; } = new double[problem.VariableCount];

    /// <summary>The size of the terms of each row.</summary>
    public double[] RowSizes { get; } = new double[problem.RowCount];

    /// <summary>The mean change of the Lagrangian's terms as one free decision changes by its own size: the unit of cost.</summary>
    public double Typical { get; private set; }

    /// <summary>The number of free decisions, or 1.</summary>
    public int Count { get; private set; }

    /// <summary>The size that a whole family is taken to have when all of it is zero.</summary>
    public double LeastScale { get; set; }

    /// <summary>What keeps a row that depends on others from making a Newton system singular.</summary>
    public double SofteningOf(int row) => (Regularisation * RowSizes[row] * RowSizes[row] / (Typical * Count)) + 1e-200;

    /// <summary>Works out the rest from the latest derivatives and the weights, and says whether it is finite.</summary>
    public bool Measure(bool[] takesPart)
    {
        MeasureVariables();
        rows.WeighSums(Weights);
        Array.Clear(Gradient);
        Array.Clear(SlopeSizes);
        for (var row = 0; row < Values.Length; row++)
            RowSizes[row] = Math.Abs(Values[row]);
        foreach (var (row, variable, value) in rows.Slopes)
        {
            RowSizes[row] += double.IsFinite(value) ? Math.Abs(value) * Scales[variable] : 0;
            if (Weights[row] == 0 || !takesPart[variable])
                continue;
            Gradient[variable] += Weights[row] * value;
            SlopeSizes[variable] += Math.Abs(Weights[row] * value);
        }

        foreach (var (row, first, second, value) in rows.Curvatures)
        {
            if (Weights[row] == 0 || !takesPart[first] || !takesPart[second])
                continue;
            SlopeSizes[first] += Math.Abs(Weights[row] * value) * Scales[second];
            SlopeSizes[second] += first == second ? 0 : Math.Abs(Weights[row] * value) * Scales[first];
        }

        for (var i = problem.DecisionCount; i < Point.Length; i++)
            Gradient[i] -= takesPart[i] ? Weights[problem.DefiningRow(i)] : 0;
        var (total, count) = (0.0, 0);
        for (var i = 0; i < Point.Length; i++)
            (total, count) = (
                total + (rows.Depths[i] == 0 ? SlopeSizes[i] * Scales[i] : 0 * SlopeSizes[i]),
                count + (takesPart[i] && rows.Depths[i] == 0 ? 1 : 0)
            );
        Count = Math.Max(count, 1);
        Typical = total > 0 ? total / Count : 1;
        return double.IsFinite(total);
    }

    private void MeasureVariables()
    {
        foreach (var family in problem.Decisions.Concat(problem.Defined))
        {
            var (first, count, total) = (problem.FirstVariable(family), problem.Valuation.Extent.CountOf(family), 0.0);
            for (var i = first; i < first + count; i++)
                total += Math.Abs(Point[i]);
            var least = Math.Max(LeastShare * total / count, LeastScale);
            for (var i = first; i < first + count; i++)
                Scales[i] = Math.Max(Math.Abs(Point[i]), least);
        }
    }
}
