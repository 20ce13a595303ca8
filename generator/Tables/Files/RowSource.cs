using ImperfectEpq.Algebra;

namespace ImperfectEpq.Tables;

/// <summary>One way to read a file as rows: a text file with a given separator, or one sheet of a workbook.</summary>
/// <param name="rows">Reads the file afresh each time that it is enumerated.</param>
/// <param name="separator">Null for a sheet.</param>
/// <param name="note">What the user should know about this reading.</param>
internal sealed class RowSource(IEnumerable<RawRow> rows, char? separator, string? note)
{
    /// <summary>A header is looked for in so many rows that are not empty.</summary>
    private const int SampleLength = 100;

    public char? Separator => separator;
    public string? Note => note;

    /// <summary>The first rows that are not empty.</summary>
    public IReadOnlyList<RawRow> Sample => field ??= [.. Filled().Take(SampleLength)];

    public bool IsAllInSample => Sample.Count < SampleLength;

    /// <summary>All the rows that are not empty.</summary>
    public IEnumerable<RawRow> Rows => IsAllInSample ? Sample : Filled();

    private IEnumerable<RawRow> Filled()
    {
        foreach (var row in rows)
        {
            // It is no algebra, but this is where a cancelled call is noticed.
            Work.Spend(0);
            if (row.FilledCount > 0)
                yield return row;
        }
    }
}
