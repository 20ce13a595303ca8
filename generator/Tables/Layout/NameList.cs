namespace ImperfectEpq.Tables;

/// <summary>Names that run down a column, with numbers beside them.</summary>
/// <param name="Reading">The reading of the file that has them.</param>
/// <param name="Column">The column of names.</param>
/// <param name="Rows">All the rows, each with its label in that column.</param>
/// <param name="Valued">Those that have a wanted name and a number.</param>
internal sealed record NameList(RowSource Reading, int Column, List<(RawRow Row, Label Label)> Rows, List<(RawRow Row, Label Label)> Valued)
{
    // A number, a group and a description may come before the names.
    private const int ColumnsSearched = 4;

    public int Count => Valued.Count;

    /// <summary>The columns beside the names that have numbers for them.</summary>
    public List<int> ValueColumns => [.. Valued.SelectMany(entry => entry.Row.NumberPlaces()).Where(i => i > Column).Distinct().Order()];

    /// <summary>
    /// The column with the most names, or null. One name alone may be an item called "A", unless it is exact and has little else beside
    /// it.
    /// </summary>
    public static NameList? Find(RowSource reading, HeaderReader reader)
    {
        if (!reading.IsAllInSample)
            return null;
        List<RawRow> rows = [.. reading.Sample.Select(row => row.SplitAtEquals())];
        var list = Enumerable.Range(0, ColumnsSearched).Select(In).MaxBy(own => own.Count)!;
        var numbered = rows.Count(row => row.NumberPlaces().Count > 0);
        var isClear = list.Valued.Exists(entry => entry.Label.IsClear) || list.Count == numbered;
        return isClear && (list.Count > 1 || (list.Count == 1 && numbered <= 2)) && !list.IsAboveTable() ? list : null;

        NameList In(int column)
        {
            List<(RawRow Row, Label Label)> all = [.. rows.Zip(HeaderReader.Together(rows.ConvertAll(row => reader.Read(row, column))))];
            return new(
                reading,
                column,
                all,
                all.FindAll(entry =>
                    entry.Label.IsNamed && entry.Label.Names.Any(reader.Names.IsWanted) && entry.Row.NumberPlaces().Exists(i => i > column)
                )
            );
        }
    }

    /// <summary>
    /// Whether these are likelier the file's names than a row's are, which may be items called "A" and "B" at the top of columns.
    /// </summary>
    public bool Outweighs(HeaderCandidate header) =>
        header.OverNumbers.Count == 0
        || (Valued.Count(entry => entry.Label.IsClear) > header.OverNumbers.Count && !header.OverNumbers.Exists(label => label.IsClear));

    /// <summary>Whether a row of words below the names has numbers below it, so that the names are that table's constants.</summary>
    private bool IsAboveTable() =>
        Rows.SkipWhile(entry => entry.Row != Valued[^1].Row)
            .Skip(1)
            .Select(entry => entry.Row)
            .SkipWhile(row => row.NumberPlaces().Count > 0 || row.FilledPlaces().Count < 2)
            .Count(row => row.NumberPlaces().Count > 0) > 1;
}
