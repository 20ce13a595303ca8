using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>How a file's cells make columns and items.</summary>
internal interface ILayout
{
    IReadOnlyList<TableColumn> Columns { get; }
    int RowCount { get; }
    IEnumerable<TableRow> Items { get; }
    IEnumerable<string> Notes { get; }
}

internal static class Layouts
{
    /// <summary>
    /// The reading of a file that shows the model's names best, and its layout. Of sheets it takes the first that has items.
    /// </summary>
    public static (RowSource Reading, ILayout Layout) Find(TableSource source, HeaderReader reader)
    {
        List<HeaderCandidate> headers = [];
        foreach (var reading in source.Readings())
        {
            if (HeaderCandidate.Best(reading, reader) is not { } candidate)
                continue;
            if (reading.Separator is null && candidate.OverNumbers.Count > 0 && ListOf(candidate, reader) is null)
                return (reading, new RowLayout(candidate, reader));
            headers.Add(candidate);
        }

        var best = headers.MaxBy(header => header.Likelihood);
        var list = headers.Select(header => ListOf(header, reader)).OfType<NameList>().MaxBy(own => own.Count);
        if (list is not null && (best!.Reading.Separator is null || list.Outweighs(best)))
            return (list.Reading, new ListLayout(list, reader));
        if (best is null or { NameCount: 0, HasNumber: true })
            throw new DiagnosticException(TableErrors.NoHeader.At(source.Start));
        return (best.Reading, new RowLayout(best, reader));
    }

    private static NameList? ListOf(HeaderCandidate header, HeaderReader reader) =>
        NameList.Find(header.Reading, reader) is { } list && list.Outweighs(header) ? list : null;
}
