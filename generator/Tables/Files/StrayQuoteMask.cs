namespace ImperfectEpq.Tables;

/// <summary>
/// Hides from Sep each quote that does not enclose a cell. Sep pairs up quotes wherever they stand, so the inch mark in
/// <c>3" pipe</c> would swallow the rows after it. Every line end comes out as \n.
/// </summary>
internal sealed class StrayQuoteMask(TextReader text, char separator) : TextReader
{
    /// <summary>An opening quote that is not closed within this many further lines is an ordinary character.</summary>
    private const int LinesInACell = 1000;

    private const char Mask = '\uFFFF';

    private readonly Queue<string> _linesAhead = [];
    private string _line = "";
    private int _delivered = 1; // Of the line and its line end.
    private bool _insideCell;

    public static string Restore(string masked) => masked.Replace(Mask, '"');

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (_delivered <= _line.Length || NextLine()))
        {
            var rest = _delivered < _line.Length ? _line.AsSpan(_delivered) : "\n";
            var count = Math.Min(rest.Length, buffer.Length - written);
            rest[..count].CopyTo(buffer[written..]);
            written += count;
            _delivered += count;
        }

        return written;
    }

    private bool NextLine()
    {
        if (!_linesAhead.TryDequeue(out var line) && (line = text.ReadLine()) is null)
            return false;
        (_line, _delivered) = (line.Contains('"') ? Masked(line) : line, 0);
        return true;
    }

    private string Masked(string line)
    {
        var start = _insideCell ? LoneQuote(line, 0) + 1 : 0;
        if (_insideCell && start == 0)
            return line;
        _insideCell = false;
        var masked = line.ToCharArray();
        for (var quote = line.IndexOf('"', start); quote >= 0 && !_insideCell; quote = line.IndexOf('"', quote + 1))
        {
            var opens = StartsCell(line, quote);
            var close = opens ? LoneQuote(line, quote + 1) : -1;
            if (close >= 0 && EndsCell(line, close))
                quote = close;
            else if (opens && close < 0 && ClosesOnALaterLine())
                _insideCell = true;
            else
                masked[quote] = Mask;
        }

        return new string(masked);
    }

    private bool ClosesOnALaterLine()
    {
        while (_linesAhead.Count < LinesInACell && text.ReadLine() is { } next)
            _linesAhead.Enqueue(next);
        return _linesAhead.FirstOrDefault(line => LoneQuote(line, 0) >= 0) is { } last && EndsCell(last, LoneQuote(last, 0));
    }

    /// <summary>The next quote that is not one of a doubled pair, or -1.</summary>
    private static int LoneQuote(string line, int start)
    {
        var quote = line.IndexOf('"', start);
        while (quote >= 0 && quote + 1 < line.Length && line[quote + 1] == '"')
            quote = line.IndexOf('"', quote + 2);
        return quote;
    }

    private bool StartsCell(string line, int quote) => line.AsSpan(0, quote).TrimEnd(' ') is not [.., var last] || last == separator;

    private bool EndsCell(string line, int quote) => line.AsSpan(quote + 1).TrimStart(' ') is not [var next, ..] || next == separator;
}
