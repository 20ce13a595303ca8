using System.Globalization;
using ImperfectEpq.Language;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace ImperfectEpq.Tables;

/// <summary>Reads the sheets of an xlsx file, through MiniExcel.</summary>
internal static class Workbook
{
    /// <summary>One reading for each sheet that is not hidden.</summary>
    public static IEnumerable<RowSource> Readings(Func<Stream> open)
    {
        var sheets = SheetLayout.OfVisibleSheets(open);
        return sheets.Select(sheet => new RowSource(
            Rows(open, sheet),
            Separator: null,
            sheets.Count > 1 ? $"Of the {sheets.Count} sheets, only '{UserText.Excerpt(sheet.Name)}' was read." : null
        ));
    }

    private static IEnumerable<RawRow> Rows(Func<Stream> open, SheetLayout sheet)
    {
        // The cache of shared strings would write files of its own. Empty rows are kept, since rows are numbered by counting.
        var options = new OpenXmlConfiguration
        {
            EnableSharedStringCache = false,
            EnableConvertByteArray = false,
            IgnoreEmptyRows = false,
        };
        using var stream = open();
        var line = 0;
        List<(MergedCells Range, object? Value)> merged = [];
        foreach (IDictionary<string, object?> row in stream.Query(false, sheet.Name, ExcelType.XLSX, configuration: options))
        {
            line++;
            var cells = row.Where(cell => cell.Value is not null)
                .ToDictionary(cell => SheetLayout.Place(cell.Key).Column, cell => cell.Value);
            foreach (var (column, formula) in sheet.UnsavedFormulas[line])
                cells[column] = "=" + formula;

            // A merged cell stores its value only at the top left. Text is not spread sideways: it is a title or a header.
            merged.RemoveAll(cell => cell.Range.Bottom < line);
            merged.AddRange(sheet.MergesByTop[line].Select(range => (range, cells.GetValueOrDefault(range.Left))));
            foreach (var (range, value) in merged)
            {
                for (var column = range.Left; column <= (value is double ? range.Right : range.Left); column++)
                    cells[column] = value;
            }

            var width = cells.Keys.DefaultIfEmpty().Max() + 1;
            yield return Join(line, [.. Enumerable.Range(0, width).Select(column => cells.GetValueOrDefault(column))]);
        }
    }

    private static RawRow Join(int line, object?[] values)
    {
        var texts = Array.ConvertAll(values, Show);
        var end = -1;
        var ends = Array.ConvertAll(texts, text => end += 1 + text.Length);
        return new RawRow(line, string.Join('\t', texts), ends, Array.ConvertAll(values, value => value is double));
    }

    private static string Show(object? value) =>
        value switch
        {
            // A spreadsheet shows 15 digits, which hides the binary noise in a computed 0.1 + 0.2.
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
