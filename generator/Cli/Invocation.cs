using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Arguments, Terminal Terminal)
{
    /// <summary>The files that it reads, which its output must not replace.</summary>
    public List<string> Inputs { get; } = [];

    public T? Get<T>(Option<T> option) => Arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => Arguments.GetValue(argument);

    /// <summary>The values of an option that may be repeated. A command that lacks the option has none.</summary>
    public string[] All(Option<string[]> option) => Arguments.GetValue(option) ?? [];
}
