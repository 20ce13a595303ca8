namespace ImperfectEpq.Runtime;

/// <summary>A point of the interior-point method with its multipliers, and the derivatives and sizes that follow from them.</summary>
internal sealed class Iterate(SparseProblem problem, SparseRows rows)
{
    /// <summary>The diagonal that is added for flat directions and dependent rows, as a share of its natural size.</summary>
    public const double Regularisation = 1e-11;

    /// <summary>The share of its size within which the method ends from a limit that binds, even one with a low price.</summary>
    public const double OnLimit = 1e-7;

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

    /// <summary>
    /// As <see cref="Scales"/> and <see cref="RowSizes"/>, but a variable that an equation defines, or that is lost in one, is as large
    /// as that equation's largest term. A stock that has run out is zero, and is known only as well as the flows that cancel in it.
    /// </summary>
    public (double[] Variables, double[] Rows) SizesWithFlows()
    {
        var (variables, sizes) = ((double[])Scales.Clone(), (double[])RowSizes.Clone());
        var largest = new (double Term, double Variable)[Values.Length];
        var terms = rows.Slopes.Where(own => double.IsFinite(own.Value) && own.Value != 0);
        foreach (var (row, variable, value) in terms.Where(own => problem.RowSigns[own.Row] == Signs.Zero))
            largest[row] = (
                Math.Max(largest[row].Term, Math.Abs(value) * Scales[variable]),
                Math.Max(largest[row].Variable, Scales[variable])
            );
        for (var i = problem.DecisionCount; i < variables.Length; i++)
            variables[i] = Math.Max(variables[i], largest[problem.DefiningRow(i)].Term);

        // A term is also lost when its slope vanishes, which must not make its variable larger than all the others.
        foreach (var (row, variable, value) in terms.Where(IsLost))
            variables[variable] = Math.Max(variables[variable], Math.Min(largest[row].Term / Math.Abs(value), largest[row].Variable));

        // In a period with no flows at all, the other periods give the size.
        foreach (var family in problem.Decisions.Concat(problem.Defined))
        {
            var mean = problem.Part(variables, family).DefaultIfEmpty().Average();
            foreach (var i in problem.VariablesOf(family).Where(i => Math.Abs(Point[i]) <= 1e-9 * mean))
                variables[i] = Math.Max(variables[i], mean);
        }

        foreach (var (row, variable, value) in terms)
            sizes[row] = Math.Max(sizes[row], Math.Abs(value) * variables[variable]);
        return (variables, sizes);

        bool IsLost(SparseRows.Slope own) =>
            !DefinesSum(own.Row) && Math.Abs(own.Value * Point[own.Variable]) <= OnLimit * largest[own.Row].Term;

        // The terms of a sum need not cancel, and a small member's lot is known well beside a large one's.
        bool DefinesSum(int row) => row > 0 && problem.DecisionCount + row - 1 is var i && i < Point.Length && rows.Depths[i] > 0;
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
