using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace ImperfectEpq.Tables;

/// <summary>Reads the sheets of an xlsx, xlsb or xls file, through ExcelDataReader.</summary>
internal static partial class ExcelFile
{
    public static List<Sheet> Sheets(TableSource source, bool isZipped)
    {
        using var reader = Open(source, inOnePass: true);
        List<Sheet> sheets = [];
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var name = reader.Name;
            var details = new Lazy<XlsxDetails?>(() => isZipped ? XlsxDetails.Of(source.Open, name) : null);
            sheets.Add(new(name, reader.VisibleState is null or "visible", Rows(source, sheets.Count, details)));
        }

        return sheets;
    }

    private static IExcelDataReader Open(TableSource source, bool inOnePass)
    {
        var encoding = TextEncodings.Stated(source) ?? TextEncodings.Western;
        var stream = source.Open();
        try
        {
            return ExcelReaderFactory.CreateReader(stream, new() { FallbackEncoding = encoding, SinglePassMode = inOnePass });
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static IEnumerable<SheetRow> Rows(TableSource source, int sheet, Lazy<XlsxDetails?> found)
    {
        var details = found.Value;

        // With two passes the reader finds the merges too, but makes every row as wide as the widest.
        using var reader = Open(source, inOnePass: details is not null);
        for (var i = 0; i < sheet; i++)
            reader.NextResult();
        var ranges =
            details?.Merges
            ?? (reader.MergeCells ?? []).Select(range => new MergedCells(
                range.FromColumn,
                range.ToColumn,
                range.FromRow + 1,
                range.ToRow + 1
            ));
        var merges = ranges.ToLookup(range => range.Top);
        for (var line = 1; line <= (details?.LastRow ?? SheetRow.MostRows) && reader.Read(); line++)
        {
            var row = new SheetRow(line, [], merges[line]);
            for (var column = 0; column < Math.Min(reader.FieldCount, details?.WidthOf(line) ?? int.MaxValue); column++)
            {
                if (CellOf(reader, column) is { Text.Length: > 0 } cell)
                    row.Set(column, cell);
            }

            foreach (var (column, cell) in details?.Corrections[line] ?? [])
                row.Set(column, cell);
            if (row.Cells.Count > 0)
                yield return row;
        }
    }

    private static SheetCell CellOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => new(reader.GetCellError(column) is { } error ? Spelling(error) : ""),
            double number => SheetCell.Of(number, Scales(reader.GetNumberFormatString(column, CultureInfo.InvariantCulture))),
            int number => SheetCell.Of(number, Scales(reader.GetNumberFormatString(column, CultureInfo.InvariantCulture))),
            bool truth => SheetCell.Of(truth),
            DateTime date => new(
                date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            ),
            var other => new(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    // A percent sign shows hundredths, and a comma after the digits thousands. In quotes or after a backslash, either is only text.
    private static bool Scales(string? format) =>
        format is not null && format.AsSpan().ContainsAny('%', ',') && ScalingSign().IsMatch(format);

    [GeneratedRegex("""^(?>"[^"]*"|[\\_*].|.)*?(%|[0#?],+(?![0#?,]))""")]
    private static partial Regex ScalingSign();

    private static string Spelling(CellError error) =>
        error switch
        {
            CellError.DIV0 => "#DIV/0!",
            CellError.NA => "#N/A",
            CellError.NAME => "#NAME?",
            _ => $"#{error}!",
        };
}
