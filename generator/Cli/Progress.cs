using System.Globalization;

namespace ImperfectEpq.Cli;

/// <summary>A count of rows on one line of a terminal, which is wiped at the end.</summary>
internal sealed class Progress(Terminal terminal) : IDisposable
{
    private const int MillisecondsBetweenUpdates = 100;

    // The library writes so many rows only once all are solved.
    private const int MostRowsHeldBack = 1000;

    private long _nextUpdate = terminal.ShowsProgress ? 0 : long.MaxValue;
    private int _shownLength;

    /// <summary>Once rows reach the screen they show the progress themselves, and a count would be written across them.</summary>
    public void ShowIfFew(int done, int total)
    {
        if (total <= MostRowsHeldBack)
            Show(done, total);
    }

    public void Show(int done, int total)
    {
        if (done == total)
            Dispose();
        if (Environment.TickCount64 < _nextUpdate)
            return;
        var line =
            total == 0
                ? string.Create(CultureInfo.InvariantCulture, $"Solving: step {done:N0}")
                : string.Create(CultureInfo.InvariantCulture, $"{done:N0} of {total:N0} rows solved ({100L * done / Math.Max(total, 1)}%)");
        terminal.Error.Write($"\r{line}");
        (_shownLength, _nextUpdate) = (line.Length, Environment.TickCount64 + MillisecondsBetweenUpdates);
    }

    public void Dispose()
    {
        if (_shownLength > 0)
            terminal.Error.Write($"\r{new string(' ', _shownLength)}\r");
        (_shownLength, _nextUpdate) = (0, long.MaxValue);
    }
}
