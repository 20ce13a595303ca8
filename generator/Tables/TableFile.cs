using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>
/// A CSV or xlsx table whose columns are matched to a model's names. Opening it reads it once through; its rows then stream.
/// </summary>
internal sealed class TableFile
{
    private readonly string _path;
    private readonly TableHeader _header;
    private readonly NumberFormat _format;
    private readonly RawRow? _lastRow;

    private TableFile(string path, TableHeader header, List<TableColumn> columns, DecimalMark? decimalMark)
    {
        (_path, _header) = (path, header);
        _format = new NumberFormat(
            decimalMark,
            pointIsUsual: header.Source.Separator is { } separator && (separator == ',' || columns.Count == 1)
        );
        var (wanted, named) = (columns.FindAll(column => column.IsWanted), columns.FindAll(column => column.Header.Length > 0));
        var unnamed = new SortedSet<int>();
        foreach (var row in header.RowsBelow)
        {
            (RowCount, _lastRow) = (RowCount + 1, row);
            if (!header.Fits(row))
                continue;
            foreach (var column in wanted)
                _format.Learn(row, column.Index);
            for (var index = 0; index < row.Count; index++)
            {
                if ((index >= columns.Count || columns[index].Header.Length == 0) && !row.Content(index).IsEmpty)
                    unnamed.Add(index);
            }
        }

        var extra = unnamed.Select(index => new TableColumn(index, $"column {index + 1}", null, false, header.Row.Locate(path, index)));
        Columns = WithUniqueHeaders(named.Concat(extra).OrderBy(column => column.Index));
    }

    /// <summary>In the file's order. A column with neither a header nor a value is left out.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>How many rows <see cref="Rows"/> gives.</summary>
    public int RowCount { get; }

    /// <summary>The choices made in reading that the user should hear of: the sheet, the encoding, a skipped title, totals.</summary>
    public IEnumerable<string> Notes =>
        new[]
        {
            _header.Source.Note,
            _header.RowsAbove > 0 ? $"The header is in row {_header.Row.Line}; the text above it was skipped." : null,
            _lastRow is not null && IsTotals(_lastRow)
                ? $"Row {_lastRow.Line} looks like a row of totals, but was read like the others."
                : null,
        }.OfType<string>();

    /// <summary>Opens a file, or reports why it cannot and gives null.</summary>
    public static TableFile? Open(string path, TableNames names, DiagnosticBag diagnostics, DecimalMark? decimalMark = null)
    {
        // A pipe can be read only once, so it is kept in memory.
        byte[]? piped = null;
        Stream OpenFile()
        {
            if (piped is null)
            {
                var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                if (file.CanSeek)
                    return file;
                using var copy = new MemoryStream();
                using (file)
                    file.CopyTo(copy);
                piped = copy.ToArray();
            }

            return new MemoryStream(piped, writable: false);
        }

        return Open(path, OpenFile, names, diagnostics, decimalMark);
    }

    /// <summary>Opens a table from a function that gives a new stream over its bytes at each call. The path is only for messages.</summary>
    public static TableFile? Open(
        string path,
        Func<Stream> open,
        TableNames names,
        DiagnosticBag diagnostics,
        DecimalMark? decimalMark = null
    )
    {
        List<Diagnostic> errors = [];
        try
        {
            if (TableHeader.Find(Readings(open), names) is not { } header)
                errors.Add(TableErrors.NoHeader.At(StartOf(path)));
            else if (header.Columns(path, names, errors) is var columns && errors.Count == 0)
                return new TableFile(path, header, columns, decimalMark);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // MiniExcel documents no exception types, and a damaged workbook raises a dozen.
            errors.Add(Unreadable(path, error));
        }

        diagnostics.AddRange(errors);
        return null;
    }

    /// <summary>The rows below the header, but for empty ones.</summary>
    /// <exception cref="DiagnosticException">The file can no longer be read.</exception>
    public IEnumerable<TableRow> Rows()
    {
        using var rows = _header.RowsBelow.GetEnumerator();
        while (MoveNext(rows))
            yield return new TableRow(
                _path,
                rows.Current,
                _format,
                _header.Fits(rows.Current) ? null : _header.Misfit(_path, rows.Current)
            );
    }

    private bool MoveNext(IEnumerator<RawRow> rows)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new DiagnosticException(Unreadable(_path, error));
        }
    }

    // The content decides the format, whatever the file is called.
    private static IEnumerable<RowSource> Readings(Func<Stream> open)
    {
        var start = new byte[SourceText.SampleLength];
        using (var stream = open())
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        return start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Readings(open),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InvalidDataException("it is an old xls workbook, or has a password"),
            _ => DelimitedText.Readings(open, start),
        };
    }

    private static bool IsTotals(RawRow row) =>
        Enumerable
            .Range(0, row.Count)
            .Any(i => row.Text(i).TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM");

    private static List<TableColumn> WithUniqueHeaders(IEnumerable<TableColumn> columns)
    {
        var taken = new HashSet<string>();
        return
        [
            .. columns.Select(column =>
                taken.Add(column.Header)
                    ? column
                    : column with
                    {
                        Header = Enumerable.Range(2, taken.Count).Select(count => $"{column.Header} ({count})").First(taken.Add),
                    }
            ),
        ];
    }

    private static Diagnostic Unreadable(string path, Exception error) =>
        TableErrors.Unreadable.At(
            StartOf(path),
            error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException when Directory.Exists(path) => "it is a folder",
                _ => UserText.Escape(error.Message.TrimEnd('.')),
            }
        );

    private static Location StartOf(string path) => new(new SourceFile(path, ""), 0, 0);
}
