using ImperfectEpq.Editing;

namespace ImperfectEpq.Cli.LanguageServer;

/// <summary>Offsets as the protocol's positions, which count UTF-16 code units and end a line only at \n, \r\n or \r.</summary>
internal sealed class Lines(string text)
{
    private readonly int[] _starts =
    [
        0,
        .. Enumerable
            .Range(1, text.Length)
            .Where(i => text[i - 1] == '\n' || (text[i - 1] == '\r' && (i == text.Length || text[i] != '\n'))),
    ];

    public string Text => text;

    /// <summary>A position past the end of its line is at that end.</summary>
    public int OffsetOf(Position position)
    {
        if (position.Line < 0 || position.Line >= _starts.Length)
            return position.Line < 0 ? 0 : text.Length;
        var start = _starts[position.Line];
        var length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var end ? end : text.Length - start;
        return start + Math.Clamp(position.Character, 0, length);
    }

    public Position PositionOf(int offset)
    {
        var line = Array.BinarySearch(_starts, offset) is var found && found >= 0 ? found : ~found - 1;
        return new(line, offset - _starts[line]);
    }

    public Range RangeOf(TextSpan span) => new(PositionOf(span.Start), PositionOf(span.End));

    public Lines After(ContentChange change) =>
        new(change.Range is var (start, end) ? text[..OffsetOf(start)] + change.Text + text[OffsetOf(end)..] : change.Text);
}
