namespace ImperfectEpq.Tables;

/// <summary>A row that may be the header, and how much it looks like one.</summary>
/// <param name="Reading">The reading of the file that has it.</param>
/// <param name="Position">Its place in that reading's sample.</param>
/// <param name="Labels">Its cells.</param>
/// <param name="OverNumbers">Those of them that give a name, and have numbers below them.</param>
/// <param name="HasNumber">Whether any of its own cells is a number.</param>
internal sealed record HeaderCandidate(RowSource Reading, int Position, List<Label> Labels, List<Label> OverNumbers, bool HasNumber)
{
    public RawRow Row => Reading.Sample[Position];
    public int NameCount => Labels.Count(label => label.IsNamed);

    /// <summary>A name with numbers below it counts most, for an item called "A" or a line "K,400" in the title has a name too.</summary>
    public (bool, bool, int, int, int, int) Likelihood =>
        (OverNumbers.Count > 0, !HasNumber, OverNumbers.Count, NameCount, Labels.Count(label => label.Text != ""), Row.Count);

    /// <summary>The likeliest row of a reading, and the earliest of equals; null if it is empty.</summary>
    public static HeaderCandidate? Best(RowSource reading, HeaderReader reader)
    {
        var (candidates, below) = (new HeaderCandidate[reading.Sample.Count], new HashSet<int>());
        for (var position = candidates.Length - 1; position >= 0; position--)
        {
            var row = reading.Sample[position];
            var (labels, numbers) = (reader.Read(row), row.NumberPlaces());
            candidates[position] = new(
                reading,
                position,
                labels,
                [.. labels.Where((label, i) => label.IsNamed && below.Contains(i))],
                numbers.Count > 0
            );
            below.UnionWith(numbers);
        }

        return candidates.MaxBy(candidate => candidate.Likelihood);
    }
}
