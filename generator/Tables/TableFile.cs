using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>
/// A table in a text file or a workbook, with its columns matched to a model's names. Opening it reads it through, to learn its
/// layout and its numbers; its items then stream. Constants, scales and rows that are no items are dealt with here, for every user.
/// </summary>
internal sealed class TableFile
{
    private readonly TableSource _source;
    private readonly RowSource _reading;
    private readonly ILayout _layout;

    private TableFile(TableSource source, RowSource reading, ILayout layout) => (_source, _reading, _layout) = (source, reading, layout);

    /// <summary>In the file's order, and then the constants. A column with neither a header nor a value is left out.</summary>
    public IReadOnlyList<TableColumn> Columns => field ??= WithUniqueHeaders(_layout.Columns);

    /// <summary>How many rows <see cref="Rows"/> gives.</summary>
    public int RowCount => _layout.RowCount;

    /// <summary>The choices made in reading that the user should hear of, with the number of every row that was skipped.</summary>
    /// <exception cref="DiagnosticException">The file can no longer be read.</exception>
    public IEnumerable<string> Notes => _source.Guarded(_reading.Note is { } note ? _layout.Notes.Prepend(note) : _layout.Notes);

    /// <summary>Opens a file, or reports why it cannot and gives null.</summary>
    public static TableFile? Open(string path, TableNames names, DiagnosticBag diagnostics, TableOptions? options = null) =>
        Open(path, TableSource.Reopener(path), names, diagnostics, options);

    /// <summary>Opens a table from a function that gives a new stream over its bytes at each call. The path is only for messages.</summary>
    public static TableFile? Open(string path, Func<Stream> open, TableNames names, DiagnosticBag diagnostics, TableOptions? options = null)
    {
        var source = new TableSource(path, open, options ?? new());
        var reader = new HeaderReader(source, names);
        try
        {
            var (reading, layout) = Layouts.Find(source, reader);
            if (reader.Errors.Count == 0)
                return new(source, reading, layout);
        }
        catch (Exception error) when (TableSource.IsOfTheFile(error))
        {
            reader.Errors.Add(source.Explain(error));
        }

        diagnostics.AddRange(reader.Errors);
        return null;
    }

    /// <summary>The items, in order.</summary>
    /// <exception cref="DiagnosticException">The file can no longer be read.</exception>
    public IEnumerable<TableRow> Rows() => _source.Guarded(_layout.Items);

    // A column that is read keeps its header, so that a second "K" is the one that passes through.
    private static List<TableColumn> WithUniqueHeaders(IReadOnlyList<TableColumn> columns)
    {
        var (taken, unique) = (new HashSet<string>(), columns.ToList());
        foreach (var (index, column) in columns.Index().OrderBy(column => !column.Item.IsWanted))
        {
            if (!taken.Add(column.Header))
                unique[index] = column with
                {
                    Header = Enumerable.Range(2, taken.Count).Select(count => $"{column.Header} ({count})").First(taken.Add),
                };
        }

        return unique;
    }
}
