using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>The row of column names, found among titles and notes, and the reading of the file in which it shows best.</summary>
internal sealed record TableHeader(RowSource Source, RawRow Row, int RowsAbove, TableHeader.Rank Likelihood)
{
    /// <summary>The header is looked for in this many rows that are not empty.</summary>
    private const int RowsSearched = 100;

    private readonly int _namedCount = Row.FilledCount;

    public IEnumerable<RawRow> RowsBelow => Source.FilledRows.Skip(RowsAbove + 1);

    /// <summary>The likeliest header, the earliest of equals. Of several sheets it takes the first that has data for the model.</summary>
    public static TableHeader? Find(IEnumerable<RowSource> readings, TableNames names)
    {
        List<TableHeader> best =
        [
            .. readings.Select(source => Candidates(source, names).MaxBy(h => h.Likelihood.Order)).OfType<TableHeader>(),
        ];
        var header = best.Find(h => h.Source.Separator is null && h.Likelihood.NamesOverNumbers > 0) ?? best.MaxBy(h => h.Likelihood.Order);
        return header is { Likelihood: { Names: 0, HasNumber: true } } ? null : header;
    }

    /// <summary>Whether a row's cells line up with the header's.</summary>
    public bool Fits(RawRow row) =>
        Source.Separator switch
        {
            null => true,

            // A comma left unquoted in 1,200 shifts the cells after it. If the last is empty, the count is the only sign.
            ',' => row.Count >= _namedCount && row.Count <= Row.Count && row.FilledCount <= _namedCount,
            _ => row.Count >= _namedCount && row.FilledCount <= Row.Count,
        };

    public Diagnostic Misfit(string path, RawRow row)
    {
        var cells = row.Count == 1 ? "1 cell" : $"{row.Count} cells";
        var separator = UserText.Escape($"{Source.Separator}");
        return TableErrors.RaggedRow.At(row.Locate(path, _namedCount), row.Line, cells, _namedCount, separator);
    }

    /// <summary>A column for each cell of the header. Two for one wanted name, or one that could mean either of two, is an error.</summary>
    public List<TableColumn> Columns(string path, TableNames names, List<Diagnostic> errors)
    {
        List<TableColumn> columns = [];
        for (var index = 0; index < Row.Count; index++)
        {
            var (text, location) = (RawRow.Trim(Row.Text(index)).ToString(), Row.Locate(path, index));
            var matches = names.Match(text);
            var isWanted = matches.Any(names.IsWanted);
            var column = new TableColumn(index, text, matches is [var only] ? only : null, isWanted, location);
            if (isWanted && column.Name is null)
            {
                errors.Add(
                    TableErrors.AmbiguousHeader.At(location, UserText.Excerpt(text), string.Join(" or ", matches.Select(m => $"'{m}'")))
                );
            }
            else if (isWanted && columns.Find(other => other.Name == column.Name) is { } first)
            {
                var (one, other) = (UserText.Excerpt(first.Header), UserText.Excerpt(text));
                errors.Add(TableErrors.DuplicateColumn.At(location, first.Index + 1, one, index + 1, other, column.Name!));
            }

            columns.Add(column);
        }

        return columns;
    }

    private static IEnumerable<TableHeader> Candidates(RowSource source, TableNames names)
    {
        List<RawRow> rows = [.. source.FilledRows.Take(RowsSearched)];
        var numbers = rows.ConvertAll(row => Enumerable.Range(0, row.Count).Where(i => NumberText.IsNumber(row.Content(i))).ToHashSet());
        return rows.Select(
            (row, position) =>
            {
                List<int> named = [.. Enumerable.Range(0, row.Count).Where(i => names.Match(row.Text(i)).Count > 0)];
                var overNumbers = named.Count(i => numbers.Skip(position + 1).Any(below => below.Contains(i)));
                var filled = Enumerable.Range(0, row.Count).Count(i => !row.Content(i).IsEmpty);
                return new TableHeader(
                    source,
                    row,
                    position,
                    new Rank(overNumbers, numbers[position].Count > 0, named.Count, filled, row.Count)
                );
            }
        );
    }

    /// <summary>
    /// How much a row looks like the header. A model's name with numbers below it counts most, for an item called "A" or a
    /// line "K,400" in the title has a name too.
    /// </summary>
    internal sealed record Rank(int NamesOverNumbers, bool HasNumber, int Names, int Filled, int Cells)
    {
        public (bool, bool, int, int, int, int) Order => (NamesOverNumbers > 0, !HasNumber, NamesOverNumbers, Names, Filled, Cells);
    }
}
