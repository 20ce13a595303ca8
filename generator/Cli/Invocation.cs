using System.CommandLine;
using ImperfectEpq.Language;
using ImperfectEpq.Toolchain;

namespace ImperfectEpq.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal)
{
    /// <summary>The files that it reads, which its output must not replace.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>Loads a file that the user named, and refuses one that cannot be read.</summary>
    public static FileSyntax Load(SourceFiles files, string path)
    {
        try
        {
            return files.Load(path);
        }
        catch (Exception error) when (SourceFiles.IsFileError(error))
        {
            throw BadInputException.OfFile(path, "read", error);
        }
    }

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => Arguments.GetValue(argument);

    /// <summary>The values of an option that may be repeated. A command that lacks the option has none.</summary>
    public string[] All(Option<string[]> option) => Arguments.GetValue(option) ?? [];
}
