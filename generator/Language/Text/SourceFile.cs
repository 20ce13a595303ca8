namespace ImperfectEpq.Language;

/// <summary>The decoded text of a file, with the path that messages show. For a streamed table it is one row, at its line.</summary>
internal sealed class SourceFile(string path, string text, int firstLine = 1)
{
    private static readonly char[] LineEnds = ['\n', '\r', '\u0085', '\u2028', '\u2029'];

    private readonly Lazy<int[]> _lineStarts = new(() => [.. FindLineStarts(text)]);

    public string Path { get; } = path;
    public string Text { get; } = text;

    /// <summary>Set when this is not the text that the user wrote, but one made from it.</summary>
    public Rewriting? Rewriting { get; init; }

    /// <summary>The line and column of an offset, both counted from one.</summary>
    public (int Line, int Column) PositionOf(int offset)
    {
        var found = Array.BinarySearch(_lineStarts.Value, offset);
        var line = found >= 0 ? found : ~found - 1;
        return (line + firstLine, offset - _lineStarts.Value[line] + 1);
    }

    /// <summary>The text of a line, counted from one, without its line end.</summary>
    public string LineText(int line)
    {
        var starts = _lineStarts.Value;
        var index = line - firstLine;
        var end = index + 1 < starts.Length ? starts[index + 1] : Text.Length;
        return Text.Substring(starts[index], end - starts[index]).TrimEnd(LineEnds);
    }

    public static bool IsLineEnd(char c) => Array.IndexOf(LineEnds, c) >= 0;

    private static IEnumerable<int> FindLineStarts(string text)
    {
        yield return 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (IsLineEnd(text[i]) && !(text[i] == '\r' && i + 1 < text.Length && text[i + 1] == '\n'))
                yield return i + 1;
        }
    }
}
