using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A row as the file has it. Its cells are stretches of one string, so that a row costs little until they are read.</summary>
/// <param name="line">The line of a text file on which the row starts, or the row of a sheet.</param>
/// <param name="text">The cells, with one separating character between them.</param>
/// <param name="ends">Where each cell ends in the text.</param>
/// <param name="storedNumbers">For a sheet, which cells hold a number rather than text. Null for a text file.</param>
internal sealed class RawRow(int line, string text, int[] ends, bool[]? storedNumbers = null)
{
    public int Line => line;
    public int Count => ends.Length;

    /// <summary>The number of cells, not counting empty ones at the end.</summary>
    public int FilledCount
    {
        get
        {
            var count = Count;
            while (count > 0 && Content(count - 1).IsEmpty)
                count--;
            return count;
        }
    }

    public bool IsStoredNumber(int index) => storedNumbers is not null && index < Count && storedNumbers[index];

    public bool IsQuoted(int index) => storedNumbers is null && Written(index) is ['"', .., '"'];

    /// <summary>A cell without its quotes and the blanks around it. One past the end of the row is empty.</summary>
    public ReadOnlySpan<char> Content(int index) => Trim(Unquoted(index));

    /// <summary>A cell's text to pass on. Blanks inside quotes belong to it.</summary>
    public string Text(int index)
    {
        var cell = Unquoted(index).ToString();
        return StrayQuoteMask.Restore(IsQuoted(index) ? cell.Replace("\"\"", "\"", StringComparison.Ordinal) : cell);
    }

    public Location Locate(string path, int index)
    {
        // A sheet has no characters to count, so there the column of a message is the sheet's own.
        if (storedNumbers is not null)
            return new Location(new SourceFile(path, new string(' ', index) + Text(index), line), index, Text(index).Length);
        var source = new SourceFile(path, StrayQuoteMask.Restore(text), line);
        return index < Count ? new Location(source, Start(index), ends[index] - Start(index)) : new Location(source, text.Length, 0);
    }

    /// <summary>Drops spaces of any kind, control characters and invisible ones from both ends.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsBlank(cell[0]))
            cell = cell[1..];
        while (!cell.IsEmpty && IsBlank(cell[^1]))
            cell = cell[..^1];
        return cell;
    }

    private static bool IsBlank(char c) => c <= ' ' || (!char.IsAscii(c) && (char.IsWhiteSpace(c) || Names.IsInvisible(c)));

    private int Start(int index) => index == 0 ? 0 : ends[index - 1] + 1;

    private ReadOnlySpan<char> Written(int index) => index < Count ? text.AsSpan(Start(index)..ends[index]).Trim(' ') : [];

    private ReadOnlySpan<char> Unquoted(int index) =>
        Written(index) switch
        {
            ['"', .. var inner, '"'] when storedNumbers is null => inner,
            var written => written,
        };
}
