using System.Globalization;

namespace ImperfectEpq.Tables;

/// <summary>How a sheet stores a cell.</summary>
internal enum Stored : byte
{
    Text,
    Number,

    /// <summary>A number that its format scales, so that 0.05 reads as 5%, or 12000 as 12 thousands.</summary>
    ShownScaled,
}

internal readonly record struct SheetCell(string Text, Stored Kind = Stored.Text)
{
    // A spreadsheet shows 15 digits, which hides the binary noise in a computed 0.1 + 0.2. A longer whole number is an id.
    private const double SmallestLongId = 1e15,
        LargestLongId = 1e21;

    public static SheetCell Empty => new("");

    public static SheetCell Of(double number, bool isShownScaled) =>
        new(
            Math.Abs(number) is >= SmallestLongId and < LargestLongId
                ? decimal.Parse(number.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
                    .ToString("F0", CultureInfo.InvariantCulture)
                : number.ToString("G15", CultureInfo.InvariantCulture),
            isShownScaled ? Stored.ShownScaled : Stored.Number
        );

    public static SheetCell Of(bool truth) => new(truth ? "TRUE" : "FALSE");

    /// <summary>A number as it is stored. A whole one keeps every digit, though a double may not hold them all.</summary>
    public static SheetCell Of(string stored, bool isShownScaled) =>
        !isShownScaled && IsLongWhole(stored)
            ? new(stored, Stored.Number)
            : Of(double.Parse(stored, CultureInfo.InvariantCulture), isShownScaled);

    public static bool IsLongWhole(string stored) => stored.Length > 16 && !stored.AsSpan().ContainsAnyExceptInRange('0', '9');
}

/// <summary>A merged range. Columns count from zero and rows from one.</summary>
internal sealed record MergedCells(int Left, int Right, int Top, int Bottom);

/// <summary>A row of a sheet that is not empty, with the merged ranges that start in it.</summary>
internal sealed record SheetRow(int Line, List<SheetCell> Cells, IEnumerable<MergedCells> Merges)
{
    public const int MostRows = 1_048_576,
        MostColumns = 16_384;

    /// <summary>The rows, with the value of each merged range copied from its top left cell, where alone it is stored.</summary>
    public static IEnumerable<RawRow> Spread(IEnumerable<SheetRow> rows)
    {
        List<(MergedCells Range, SheetCell Value)> merged = [];
        var length = 0L;
        foreach (var row in rows)
        {
            merged.RemoveAll(cell => cell.Range.Bottom < row.Line);
            merged.AddRange(row.Merges.Where(range => range.Left < row.Cells.Count).Select(range => (range, row.Cells[range.Left])));

            // Text is not spread sideways: it is a title or a header.
            var textWidth = 1;
            foreach (var (range, value) in merged)
            {
                for (var column = range.Left; column <= (value.Kind == Stored.Text ? range.Left : range.Right); column++)
                    row.Set(column, value);
                textWidth = Math.Max(textWidth, value.Kind == Stored.Text && value.Text != "" ? range.Right + 1 : 1);
            }

            // Shared and repeated texts can fill far more than the file unpacks to.
            if ((length += row.Cells.Sum(cell => 1L + cell.Text.Length)) > Workbook.MostMegabytes * 1_000_000L)
                throw Workbook.TooLarge;
            yield return row.Joined(textWidth, [.. merged.Select(cell => cell.Range)]);
        }
    }

    public void Set(int column, SheetCell cell)
    {
        if (column >= MostColumns || Line > MostRows)
            throw new InvalidDataException("a cell lies outside the sheet");
        while (Cells.Count <= column)
            Cells.Add(SheetCell.Empty);
        Cells[column] = cell;
    }

    private RawRow Joined(int textWidth, MergedCells[] merges)
    {
        var end = -1;
        int[] ends = [.. Cells.Select(cell => end += 1 + cell.Text.Length)];
        return new(Line, string.Join('\t', Cells.Select(cell => cell.Text)), ends, [.. Cells.Select(cell => cell.Kind)])
        {
            MergedWidth = textWidth,
            Merges = merges,
        };
    }
}
