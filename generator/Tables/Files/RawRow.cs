using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A row as the file has it. Its cells are stretches of one string, so that a row costs little until they are read.</summary>
/// <param name="line">The line of a text file on which the row starts, or the row of a sheet.</param>
/// <param name="text">The cells, with one separating character between them.</param>
/// <param name="ends">Where each cell ends in the text.</param>
/// <param name="stored">For a sheet, how each cell is stored. Null for a text file.</param>
internal sealed class RawRow(int line, string text, int[] ends, Stored[]? stored = null)
{
    // A row of constants is short.
    private const int MostCellsSplit = 40;
    private const int LongestValueBeforeUnit = 30;

    public int Line => line;
    public int LastLine => stored is null ? line + text.AsSpan().Count('\n') : line;
    public int Count => ends.Length;

    /// <summary>In a sheet, how many columns from the left its merged text reaches over.</summary>
    public int MergedWidth { get; init; }

    /// <summary>In a sheet, the merged ranges that cover some of it.</summary>
    public IReadOnlyList<MergedCells> Merges { get; init; } = [];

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

    public bool IsStoredNumber(int index) => stored is not null && index < Count && stored[index] != Stored.Text;

    public bool IsShownScaled(int index) => stored is not null && index < Count && stored[index] == Stored.ShownScaled;

    /// <summary>A sheet says which of its cells are text, and a text file does not.</summary>
    public bool MayBeNumber(int index) => stored is null || IsStoredNumber(index);

    public bool IsQuoted(int index) => stored is null && Written(index) is ['"', .., '"'];

    /// <summary>A cell without its quotes and the blanks around it. One past the end of the row is empty.</summary>
    public ReadOnlySpan<char> Content(int index) => Narrow(Trim(Unquoted(index)));

    /// <summary>A cell's text without the blanks around it.</summary>
    public string Label(int index) => Trim(Text(index)).ToString();

    public List<int> FilledPlaces() => [.. Enumerable.Range(0, Count).Where(index => !Content(index).IsEmpty)];

    public List<int> NumberPlaces() => [.. Enumerable.Range(0, Count).Where(index => NumberText.IsNumber(Content(index)))];

    public bool HasCell(ReadOnlySpan<char> content)
    {
        for (var index = 0; index < Count; index++)
        {
            if (Content(index).Equals(content, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    public bool HasCellsOf(RawRow other) =>
        FilledCount == other.FilledCount
        && Enumerable.Range(0, FilledCount).All(index => Content(index).SequenceEqual(other.Content(index)));

    /// <summary>This row, with each cell such as "K = 35" or "K = 35 $; h = 2" cut into its names, values and units.</summary>
    public RawRow SplitAtEquals()
    {
        for (var index = 0; index < Math.Min(Count, MostCellsSplit); index++)
        {
            if (IsQuoted(index) || Cuts(text.AsSpan(Start(index)..ends[index])) is not [_, ..] cuts)
                continue;
            var start = Start(index);
            return new RawRow(
                line,
                text,
                [.. ends[..index], .. cuts.Select(at => start + at), .. ends[index..]],
                stored is null ? null : [.. stored[..index], .. cuts.Select(_ => Stored.Text), .. stored[index..]]
            ).SplitAtEquals();
        }

        return this;
    }

    /// <summary>Where a cell's first name, value and unit end, if it starts with a name and a value.</summary>
    private static int[] Cuts(ReadOnlySpan<char> cell)
    {
        if (cell.IndexOfAny('=', ':') is not (> 0 and var at) || NumberText.IsNumber(Trim(cell[..at])))
            return [];
        var end = cell[at..].IndexOf(';') is > 0 and var next ? at + next : cell.Length;
        int[] last = end < cell.Length ? [end] : [];
        if (NumberText.IsNumber(Trim(cell[(at + 1)..end])))
            return [at, .. last];

        // The number is taken as long as can be, since a space may part its thousands.
        for (var space = Math.Min(end - 1, at + LongestValueBeforeUnit); space > at + 1; space--)
        {
            if (cell[space] == ' ' && char.IsAsciiDigit(cell[space - 1]) && NumberText.IsNumber(Trim(cell[(at + 1)..space])))
                return cell[(space + 1)..end].ToString() is var unit && Units.IsUnit(unit) && !Units.HasAmount(unit)
                    ? [at, space, .. last]
                    : [];
        }

        return [];
    }

    /// <summary>A cell's text to pass on. Blanks inside quotes belong to it.</summary>
    public string Text(int index)
    {
        var cell = Unquoted(index).ToString();
        return StrayQuoteMask.Restore(IsQuoted(index) ? cell.Replace("\"\"", "\"", StringComparison.Ordinal) : cell);
    }

    public Location Locate(string path, int index)
    {
        // A sheet has no characters to count, so there the column of a message is the sheet's own.
        if (stored is not null)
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

    /// <summary>The text with the full-width letters, digits and signs of East Asian keyboards as ordinary ones.</summary>
    public static ReadOnlySpan<char> Narrow(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('！', '～')
            ? string.Concat(cell.ToString().Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c))
            : cell;

    private static bool IsBlank(char c) => c <= ' ' || (!char.IsAscii(c) && (char.IsWhiteSpace(c) || Names.IsInvisible(c)));

    private int Start(int index) => index == 0 ? 0 : ends[index - 1] + 1;

    private ReadOnlySpan<char> Written(int index) => index < Count ? text.AsSpan(Start(index)..ends[index]).Trim(' ') : [];

    private ReadOnlySpan<char> Unquoted(int index) =>
        Written(index) switch
        {
            ['"', .. var inner, '"'] when stored is null => inner,
            var written => written,
        };
}
