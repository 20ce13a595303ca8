using System.Text;
using ImperfectEpq.Language;
using Microsoft.Win32.SafeHandles;

namespace ImperfectEpq.Cli;

/// <summary>Where results and messages go. Every message is escaped, so that a user's text cannot steer the terminal.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    private const int BufferLength = 32 * 1024;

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
    private static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), BufferLength) { NewLine = "\n" };

    public void Note(string message) => Error.WriteLine(UserText.Escape(message));

    public void Report(string message) => Error.WriteLine($"epq: {Red("error")}: {UserText.Escape(message)}");

    /// <summary>The error, its line and a caret. The "file" of an option's value is named after the option.</summary>
    public void Report(ModelDiagnostic error)
    {
        var place = error.Path.StartsWith("--", StringComparison.Ordinal) ? error.Path : $"{error.Path}({error.Line},{error.Column})";
        Error.WriteLine($"{UserText.Escape(place)}: {Red($"error {error.Id}")}: {UserText.Escape($"{error.Message} {error.Fix}")}");
        if (error.Excerpt?.Split('\n') is not [var line, var mark])
            return;
        Error.WriteLine($"  {line}");
        Error.WriteLine($"  {mark[..mark.IndexOf('^')]}{Red(mark.TrimStart())}");
    }

    private string Red(string text) => ErrorHasColour ? $"\e[31m{text}\e[0m" : text;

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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Console.OpenStandardOutput();
        }
    }
}
