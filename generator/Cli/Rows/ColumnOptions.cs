using System.CommandLine;
using System.Globalization;
using ImperfectEpq.Language;

namespace ImperfectEpq.Cli;

/// <summary>A column that the user asks for, and the decimal places to round it to.</summary>
internal sealed record ColumnChoice(string Written, int? Places)
{
    public string Name => Names.Plain(Written);
}

/// <summary><c>--columns</c>.</summary>
internal sealed class ColumnOptions
{
    private const int MostPlaces = 20;

    private readonly Option<string[]> _columns = StudyOptions.Repeated(
        "--columns",
        "LIST",
        "The columns to show, with decimal places if wanted: K,r:0,t1:3."
    );

    public ColumnOptions(Command command) => command.Add(_columns);

    /// <summary>The columns in order; none when the option is absent.</summary>
    public IReadOnlyList<ColumnChoice> Read(Destination output)
    {
        List<ColumnChoice> choices =
        [
            .. output.Invocation.All(_columns).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Select(Parse),
        ];
        return choices.Count > 0 && output.Format == Format.Json
            ? throw new BadInputException("--columns applies to tables. JSON always has every value.")
            : choices;
    }

    private static ColumnChoice Parse(string text) =>
        text.Split(':', StringSplitOptions.TrimEntries) switch
        {
            [var name] => new(name, null),
            [var name, var digits] when byte.TryParse(digits, CultureInfo.InvariantCulture, out var places) && places <= MostPlaces => new(
                name,
                places
            ),
            _ => throw new BadInputException(
                $"--columns: '{text}' is not a name, or a name with 0 to {MostPlaces} decimal places as in t1:3."
            ),
        };
}
