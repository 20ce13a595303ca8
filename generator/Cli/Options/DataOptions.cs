using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary><c>--data</c>, and the options that say how to read it.</summary>
internal sealed class DataOptions
{
    private readonly Option<string> _path = new("--data") { Description = "Solves each row of a CSV or xlsx table.", HelpName = "FILE" };
    private readonly Option<string> _mark = new("--decimal")
    {
        Description = "The table's decimal mark, if it is ambiguous.",
        HelpName = "point|comma",
    };

    public DataOptions(Command command)
    {
        command.Add(_path);
        command.Add(_mark);
    }

    /// <summary>The table, or null without <c>--data</c>.</summary>
    public DataFile? Read(Invocation invocation)
    {
        if (invocation.Get(_path) is { } path)
            return new(path) { HasDecimalComma = HasDecimalComma(invocation) };
        return invocation.Get(_mark) is null ? null : throw new BadInputException("--decimal applies to a table. Name one with --data.");
    }

    private bool? HasDecimalComma(Invocation invocation) =>
        invocation.Get(_mark) switch
        {
            null => null,
            "point" => false,
            "comma" => true,
            var other => throw new BadInputException($"--decimal takes 'point' or 'comma', not '{other}'."),
        };
}
