using System.Text;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Toolchain;
using Microsoft.Win32.SafeHandles;

namespace ImperfectEpq.Cli;

/// <summary>Where results and messages go. Every message is escaped, so that a user's text cannot steer the terminal.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    private const int BufferLength = 32 * 1024;

    // A longer line is cut to this much on each side of the caret.
    private const int ExcerptReach = 70;

    public bool OutIsScreen { get; init; }
    public bool OutHasColour { get; init; }
    public bool ErrorHasColour { get; init; }
    public bool ShowsProgress { get; init; }
    public CancellationToken Cancellation { get; init; }

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        var isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        var wantsColour = isCapable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var error = Writer(Console.OpenStandardError());
        error.AutoFlush = true;
        return new(Writer(StandardOutput()), error)
        {
            OutIsScreen = !Console.IsOutputRedirected,
            OutHasColour = wantsColour && !Console.IsOutputRedirected,
            ErrorHasColour = wantsColour && !Console.IsErrorRedirected,
            ShowsProgress = isCapable && !Console.IsErrorRedirected,
            Cancellation = cancellation,
        };
    }

    /// <summary>UTF-8 with no byte-order mark and Unix line ends, so that output is the same bytes everywhere.</summary>
    public static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), BufferLength) { NewLine = "\n" };

    public void Note(string message) => Error.WriteLine(UserText.Escape(message));

    public void Report(string message) => Error.WriteLine($"epq: {Tone.Bad.Paint("error", ErrorHasColour)}: {UserText.Escape(message)}");

    /// <summary>The error, its line and a caret. The "file" of an option's value is named after the option.</summary>
    public void Report(Diagnostic diagnostic)
    {
        var location = diagnostic.Location;
        var place = location.File.Path.StartsWith("--", StringComparison.Ordinal) ? location.File.Path : location.ToString();
        var kind = Tone.Bad.Paint($"error {diagnostic.Kind.Id}", ErrorHasColour);
        Error.WriteLine($"{UserText.Escape(place)}: {kind}: {UserText.Escape($"{diagnostic.Message} {diagnostic.Fix}")}");

        var line = location.File.LineText(location.Line).Replace('\t', ' ');
        if (string.IsNullOrWhiteSpace(line))
            return;
        var start = Math.Min(location.Column - 1, line.Length);
        var (from, to) = (Math.Max(0, start - ExcerptReach), Math.Min(line.Length, start + ExcerptReach));
        var before = (from > 0 ? "..." : "") + UserText.Escape(line[from..start]);
        var marked = UserText.Escape(line[start..Math.Min(to, start + location.Length)]);
        Error.WriteLine($"  {before}{UserText.Escape(line[start..to])}{(to < line.Length ? "..." : "")}");
        var caret = "^".PadRight(TextRenderer.Width(marked), '~');
        Error.WriteLine($"  {new string(' ', TextRenderer.Width(before))}{Tone.Bad.Paint(caret, ErrorHasColour)}");
    }

    // The console's own stream hides a closed pipe, and the tool would work on for nobody.
    private static Stream StandardOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();
        try
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            return direct.CanSeek ? Console.OpenStandardOutput() : direct;
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            return Console.OpenStandardOutput();
        }
    }
}
