namespace ImperfectEpq.Runtime;

/// <summary>A pattern with its data and variables for each combination of members. An instance serves one thread.</summary>
internal sealed class Instances
{
    private readonly double[] _data;
    private readonly int[] _variables;
    private readonly int[] _rows;
    private readonly double[][] _sides;

    /// <param name="pattern">The pattern.</param>
    /// <param name="valuation">The data.</param>
    /// <param name="firstVariable">The problem's number for the first variable of each family.</param>
    /// <param name="rowOf">The problem's row for a row of the pattern at some positions, or -1 where it does not apply.</param>
    public Instances(Pattern pattern, Valuation valuation, int[] firstVariable, Func<PatternRow, int[], int> rowOf)
    {
        (Pattern, Count) = (pattern, valuation.Extent.CountOf(pattern.Slots, valuation.Shape.Objective.Place));
        (_data, _variables) = (new double[(long)Count * pattern.Data.Length], new int[(long)Count * pattern.Variables.Length]);
        _rows = new int[(long)Count * pattern.Rows.Count];
        _sides = Array.ConvertAll(pattern.Regimes, regime => Array.ConvertAll(regime, Pattern.SideOf));
        var (positions, columns) = (
            new int[valuation.Shape.SlotCount],
            Array.ConvertAll(pattern.Data, own => valuation.Unchecked(own.Family))
        );
        for (int i = 0, data = 0, variable = 0, row = 0; i < Count; i++)
        {
            if ((i & 1023) == 0)
                Interruption.Check();
            valuation.Extent.Spread(pattern.Slots, i, positions);
            for (var k = 0; k < columns.Length; k++)
                _data[data++] = valuation.Locate(pattern.Data[k], positions) is >= 0 and var place ? columns[k][place] : Valuation.Unused;
            foreach (var own in pattern.Variables)
                _variables[variable++] = valuation.Locate(own, positions) is >= 0 and var place ? firstVariable[own.Family.Id] + place : -1;
            foreach (var own in pattern.Rows)
                _rows[row++] = rowOf(own, positions);
        }
    }

    public Pattern Pattern { get; }
    public int Count { get; }

    public ReadOnlySpan<double> DataOf(int instance) => _data.AsSpan(instance * Pattern.Data.Length, Pattern.Data.Length);

    /// <summary>The problem's variable for each of the pattern's, or -1 where it leaves a set.</summary>
    public ReadOnlySpan<int> VariablesOf(int instance) => _variables.AsSpan(instance * Pattern.Variables.Length, Pattern.Variables.Length);

    /// <summary>The problem's row for each of the pattern's, or -1.</summary>
    public ReadOnlySpan<int> RowsOf(int instance) => _rows.AsSpan(instance * Pattern.Rows.Count, Pattern.Rows.Count);

    /// <summary>Writes what the pattern's kernels read.</summary>
    public void Gather(int instance, double[] point, int regime, double[] inputs)
    {
        var at = 0;
        foreach (var value in DataOf(instance))
            inputs[at++] = value;
        foreach (var variable in VariablesOf(instance))
            inputs[at++] = variable < 0 ? Valuation.Unused : point[variable];
        foreach (var side in _sides[regime])
            inputs[at++] = side;
    }
}
