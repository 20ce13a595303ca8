namespace ImperfectEpq.Tables;

/// <summary>One way to read a file as rows: a text file with a given separator, or one sheet of a workbook.</summary>
/// <param name="Rows">Reads the file afresh each time that it is enumerated.</param>
/// <param name="Separator">Null for a sheet.</param>
/// <param name="Note">What the user should know about this reading.</param>
internal sealed record RowSource(IEnumerable<RawRow> Rows, char? Separator, string? Note)
{
    public IEnumerable<RawRow> FilledRows => Rows.Where(row => row.FilledCount > 0);
}
