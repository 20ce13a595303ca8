using System.CommandLine;

namespace ImperfectEpq.Cli;

/// <summary><c>--data</c>, and the options that say how to read it.</summary>
internal sealed class DataOptions
{
    private readonly Option<string> _path = new("--data")
    {
        Description = "Solves each row of a CSV file or a workbook.",
        HelpName = "FILE",
    };
    private readonly Option<string> _mark = new("--decimal")
    {
        Description = "The table's decimal mark, if it is ambiguous.",
        HelpName = "point|comma",
    };
    private readonly Option<string[]> _map = StudyOptions.Repeated(
        "--map",
        "HEADER=NAME",
        "Reads a column as a parameter. With no NAME, passes it through."
    );
    private readonly Option<string> _sheet = new("--sheet") { Description = "The sheet of the workbook to read.", HelpName = "NAME" };
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The encoding of a text table, such as shift_jis or windows-1251.",
        HelpName = "NAME",
    };

    public DataOptions(Command command)
    {
        command.Add(_path);
        foreach (var option in Details)
            command.Add(option);
    }

    public bool IsGiven(Invocation invocation) => invocation.Get(_path) is not null;

    private Option[] Details => [_map, _sheet, _encoding, _mark];

    /// <summary>The table, or null without <c>--data</c>.</summary>
    public DataFile? Read(Invocation invocation, bool hasOtherTables) =>
        invocation.Get(_path) is { } path ? Open(invocation, path)
        : !hasOtherTables && Array.Find(Details, option => invocation.Arguments.GetResult(option) is not null) is { } stray
            ? throw new BadInputException($"{stray.Name} applies to a table. Name one with --data.")
        : null;

    public DataFile Open(Invocation invocation, string path) =>
        new(path)
        {
            HasDecimalComma = HasDecimalComma(invocation),
            Sheet = invocation.Get(_sheet),
            Encoding = invocation.Get(_encoding),
            Map = invocation.All(_map),
        };

    private bool? HasDecimalComma(Invocation invocation) =>
        invocation.Get(_mark) switch
        {
            null => null,
            "point" => false,
            "comma" => true,
            var other => throw new BadInputException($"--decimal takes 'point' or 'comma', not '{other}'."),
        };
}
