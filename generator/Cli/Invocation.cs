using System.CommandLine;
using System.Diagnostics.CodeAnalysis;

namespace ImperfectEpq.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal, Progress Progress)
{
    public CancellationToken Cancellation => Terminal.Cancellation;

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => Arguments.GetValue(argument);

    /// <summary>The values of an option that may be repeated. A command that lacks the option has none.</summary>
    public string[] All(Option<string[]> option) => Arguments.GetValue(option) ?? [];

    /// <summary>A file, or standard output for null or "-". Messages go to the terminal.</summary>
    public Destination To(string? path, OutputFormat format = OutputFormat.Text) =>
        IsFile(path)
            ? new(path, format)
            {
                OnNote = Terminal.Note,
                OnRowError = Terminal.Report,
                OnProgress = Progress.Show,
            }
            : new(Terminal.Out, format)
            {
                HasColour = Terminal.OutHasColour,
                OnNote = Terminal.Note,
                OnRowError = Terminal.Report,
                OnProgress = Terminal.OutIsScreen ? Progress.ShowIfFew : Progress.Show,
            };

    public static bool IsFile([NotNullWhen(true)] string? path) => path is not (null or "-");
}
