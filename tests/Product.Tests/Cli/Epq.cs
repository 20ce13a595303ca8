using System.CommandLine.Parsing;
using System.Text.Json;
using ImperfectEpq.Cli;

namespace ImperfectEpq.Tests;

/// <summary>What one run of the tool gave.</summary>
internal sealed record Epq(int Code, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    /// <summary>Runs the tool in this process. Quotes keep an argument together, as in a shell.</summary>
    public static Epq Run(string commandLine) => Run([.. CommandLineParser.SplitCommandLine(commandLine)]);

    public static Epq Run(IReadOnlyList<string> arguments, Func<Terminal, Terminal>? adjust = null)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error);
        var code = Tool.Run(arguments, adjust?.Invoke(terminal) ?? terminal);
        return new((int)code, output.ToString(), error.ToString());
    }

    /// <summary>This run, once its exit code has been checked.</summary>
    public Epq Exits(int expected)
    {
        Assert.True(Code == expected, $"The exit code is {Code}, not {expected}.\n{Error}\n{Out}");
        return this;
    }
}
