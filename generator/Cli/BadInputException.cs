using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>Ends a command with a message, or with errors that have a place, and <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    public IReadOnlyList<Diagnostic> Diagnostics { get; private init; } = [];

    public static void ThrowIfAny(DiagnosticBag diagnostics)
    {
        if (diagnostics.HasErrors)
            throw new BadInputException("The input has errors.") { Diagnostics = diagnostics.InOrder() };
    }

    /// <summary>That a file cannot be "read" or "written", and why.</summary>
    public static BadInputException OfFile(string path, string participle, Exception error) =>
        new(
            $"The file '{path}' cannot be {participle}: "
                + error switch
                {
                    _ when Directory.Exists(path) => "it is a folder.",
                    FileNotFoundException => "there is no such file.",
                    DirectoryNotFoundException => "its folder does not exist.",
                    UnauthorizedAccessException => "permission is denied.",
                    PathTooLongException => "its name is too long.",
                    ArgumentException => "that is not a file's name.",
                    _ => error.Message.Split(" : '")[0].TrimEnd('.') + ".",
                }
        );
}
