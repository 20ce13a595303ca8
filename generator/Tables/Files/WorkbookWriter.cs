using ImperfectEpq.Algebra;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace ImperfectEpq.Tables;

/// <summary>
/// Streams sheets into an xlsx file, through SpreadCheetah. A cell is a number, a truth value or text, and never a formula.
/// </summary>
internal sealed class WorkbookWriter : IDisposable
{
    /// <summary>How many rows a sheet holds below its header.</summary>
    public const int MostRows = SheetRow.MostRows - 1;

    private const int LongestText = 32_767;

    // A file's asynchronous writes end on another thread. Where there is none, the book is made in memory.
    private readonly MemoryStream? _held = LargeStack.HasThreads ? null : new();
    private readonly Stream _stream;
    private readonly Spreadsheet _book;
    private readonly StyleId _bold;

    public WorkbookWriter(Stream stream)
    {
        _stream = stream;
        _book = Spreadsheet.CreateNewAsync(_held ?? stream).AsTask().GetAwaiter().GetResult();
        _bold = _book.AddStyle(new() { Font = { Bold = true } });
    }

    /// <summary>Starts a sheet with a header that stays in view, and columns that are so many characters wide.</summary>
    public void StartSheet(string name, IReadOnlyList<string> headers, IEnumerable<int> widths)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, width) in widths.Index())
            options.Column(index + 1).Width = width;
        Wait(_book.StartWorksheetAsync(name, options));
        Wait(_book.AddHeaderRowAsync(headers.Select(Escaped).ToArray(), _bold));
    }

    /// <param name="cells">Each is a double, a bool, a string or null.</param>
    public void AddRow(IEnumerable<object?> cells) =>
        Wait(
            _book.AddRowAsync(
                cells
                    .Select(cell =>
                        cell switch
                        {
                            double number => new DataCell(number),
                            bool truth => new DataCell(truth),
                            string { Length: > 0 } text => new DataCell(Escaped(text)),
                            _ => default,
                        }
                    )
                    .ToArray()
            )
        );

    public void Finish()
    {
        Wait(_book.FinishAsync());
        _held?.WriteTo(_stream);
    }

    public void Dispose()
    {
        _book.Dispose();
        _held?.Dispose();
    }

    // A spreadsheet reads _x0041_ as the letter A, unless the first underscore is written in that way itself.
    private static string Escaped(string text)
    {
        var cut = text.Length <= LongestText ? text : text[..(LongestText - 3)] + "...";
        for (var at = cut.Length - 7; at >= 0; at--)
        {
            if (cut.AsSpan(at, 7) is ['_', 'x', .. var code, '_'] && code.ToString().All(char.IsAsciiHexDigit))
                cut = cut.Insert(at, "_x005F");
        }

        return cut;
    }

    private static void Wait(ValueTask step)
    {
        if (!step.IsCompletedSuccessfully)
            step.AsTask().GetAwaiter().GetResult();
    }
}
