namespace ImperfectEpq.Tables;

/// <summary>The sums of a table's columns so far, which show whether a row such as "Total castings" is a total or an item.</summary>
internal sealed class RunningTotals(int[] columns, DecimalMark mark)
{
    // A printed total is the sum of numbers that had more digits than are shown.
    private const double Tolerance = 1e-3;

    private readonly double[] _ofAll = new double[columns.Length];
    private readonly double[] _ofGroup = new double[columns.Length];
    private int _all;
    private int _group;

    public void Add(RawRow row)
    {
        (_all, _group) = (_all + 1, _group + 1);
        for (var i = 0; i < columns.Length; i++)
        {
            var value = ValueOf(row, columns[i]);
            (_ofAll[i], _ofGroup[i]) = (_ofAll[i] + value, _ofGroup[i] + value);
        }
    }

    public void StartGroup()
    {
        Array.Clear(_ofGroup);
        _group = 0;
    }

    /// <summary>Whether a row has the sums of several items: of all so far, or of those since the last total or heading.</summary>
    public bool AreIn(RawRow row) => (_all > 1 && Matches(row, _ofAll)) || (_group > 1 && Matches(row, _ofGroup));

    // A total that leaves some columns empty may have a mean in others. A full row is an item's unless all of it is sums.
    private bool Matches(RawRow row, double[] sums)
    {
        var matching = columns
            .Zip(sums)
            .Count(column => column.Second != 0 && Math.Abs(ValueOf(row, column.First) / column.Second - 1) <= Tolerance);
        return matching > 0 && (matching == columns.Length || columns.Any(index => row.Content(index).IsEmpty));
    }

    private double ValueOf(RawRow row, int index)
    {
        var number = NumberText.Scan(row.Content(index));
        var own = row.IsStoredNumber(index) ? DecimalMark.Point : mark;
        return number.Fits(own) && number.IsWithinLimits ? number.ToDouble(own) ?? 0 : 0;
    }
}
