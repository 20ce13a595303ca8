using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ImperfectEpq.Compiler;

/// <summary>
/// An interpolated string as a template for code. A hole may hold several lines, which take the indentation of its own, and a hole
/// that is empty and alone on its line takes the line with it.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Snippet(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 16 * formattedCount);
    private bool _isLineDropped;

    public static string Fill(Snippet snippet) => snippet._text.ToString().TrimEnd(' ', '\n');

    /// <summary>Members, with a blank line between those that are there.</summary>
    public static string Spaced(params IEnumerable<string?> members) =>
        string.Join("\n\n", members.Where(member => !string.IsNullOrEmpty(member)));

    public static string Commas(params IEnumerable<string> items) => string.Join(", ", items);

    public static string Commas<T>(IEnumerable<T> items, Func<T, int, Snippet> write) => Commas(Each(items, write));

    /// <summary>A snippet for each item and its position.</summary>
    public static IEnumerable<string> Each<T>(IEnumerable<T> items, Func<T, int, Snippet> write) =>
        items.Select((item, i) => Fill(write(item, i)));

    public void AppendLiteral(string literal)
    {
        literal = literal.Replace("\r\n", "\n");
        if (_isLineDropped && literal[0] == '\n')
        {
            _text.Length = LineStart();
            literal = literal.Substring(1);
        }

        _text.Append(literal);
        _isLineDropped = false;
    }

    public void AppendFormatted(int number) => AppendFormatted(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(IEnumerable<string> lines) => AppendFormatted(string.Join("\n", lines));

    public void AppendFormatted(string? text)
    {
        var (start, width) = (LineStart(), 0);
        while (start + width < _text.Length && _text[start + width] == ' ')
            width++;
        _isLineDropped = string.IsNullOrEmpty(text) && start + width == _text.Length;
        var lines = (text ?? "").Split('\n');
        _text.Append(lines[0]);
        foreach (var line in lines.Skip(1))
            _text.Append('\n').Append(' ', line.Length == 0 ? 0 : width).Append(line);
    }

    private int LineStart()
    {
        var start = _text.Length;
        while (start > 0 && _text[start - 1] != '\n')
            start--;
        return start;
    }
}
