using System.Globalization;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>A column that the user asks for, and the decimal places to round it to.</summary>
internal sealed record ColumnChoice(string Written, int? Places)
{
    private const int MostPlaces = 20;

    public string Name => Names.Plain(Written);

    /// <summary>The columns of some lists such as <c>K,r:0</c>, in order.</summary>
    public static IReadOnlyList<ColumnChoice> ReadAll(IEnumerable<string> lists) =>
        [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Select(Parse)];

    private static ColumnChoice Parse(string text) =>
        text.Split(':', StringSplitOptions.TrimEntries) switch
        {
            [var name] => new(name, null),
            [var name, var digits] when byte.TryParse(digits, CultureInfo.InvariantCulture, out var places) && places <= MostPlaces => new(
                name,
                places
            ),
            _ => throw new ModelException(
                $"--columns: '{text}' is not a name, or a name with 0 to {MostPlaces} decimal places as in t1:3."
            ),
        };
}
