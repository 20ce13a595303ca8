using System.Globalization;
using System.Text.Json;

namespace ImperfectEpq.Tests;

/// <summary>A few items with seeded data, and ways to state a model of them: over a set, or with each item written out.</summary>
internal sealed class RandomItems
{
    private readonly Dictionary<string, double[]> _columns;

    public RandomItems(int seed, int count)
    {
        var random = new Random(seed);
        (string Name, double Least, double Most)[] ranges =
        [
            ("D", 200, 20000),
            ("K", 10, 200),
            ("h", 0.3, 6),
            ("r", 0.3, 3),
            ("c", 2, 40),
            ("b", 100, 2500),
            ("w", 0.01, 0.08),
        ];
        Count = count;
        _columns = ranges.ToDictionary(
            own => own.Name,
            own =>
                Enumerable
                    .Range(0, count)
                    .Select(_ => Math.Round(own.Least * Math.Pow(own.Most / own.Least, random.NextDouble()), 3))
                    .ToArray()
        );
        Share = 0.3 + 0.9 * random.NextDouble();
    }

    public int Count { get; }

    /// <summary>How much of what the items would take on their own a shared limit allows.</summary>
    public double Share { get; }

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>The room that the shared limit allows.</summary>
    public double Room => Math.Round(Share * All.Sum(i => this["r", i] * Math.Sqrt(2 * this["K", i] * this["D", i] / this["h", i])));

    public double this[string name, int item] => _columns[name][item];

    /// <summary>The optimum of some statements, in which a line with [i] is for each item and SUM{...} adds over them.</summary>
    public JsonElement Solve(string statements, string options = "")
    {
        var lines = statements.Split('\n').Select(line => line.Replace("SUM{", "sum(").Replace("}", " for i in Item)"));
        var data = _columns.Select(column => $"param {column.Key}[Item] = [{string.Join(", ", column.Value.Select(Text))}]");
        return Run(
            [
                $"set Item = {string.Join(", ", All.Select(i => $"i{i}"))}",
                .. data,
                "assume D, K, h, r, c, b > 0, 0 < w < 1",
                .. lines.Select(Declared),
            ],
            options
        );

        static string Declared(string line) =>
            line.StartsWith("each ", StringComparison.Ordinal) ? string.Join("[i in Item]", line[5..].Split("[i]", 2)) : line;
    }

    /// <summary>The same statements as a model without sets, made by replacing text.</summary>
    public JsonElement SolveWrittenOut(string statements)
    {
        var data = _columns.SelectMany(column => All.Select(i => $"{column.Key}_{i} = {Text(column.Value[i])}"));
        var lines = statements
            .Split('\n')
            .Select(Added)
            .SelectMany(line => line.StartsWith("each ", StringComparison.Ordinal) ? All.Select(i => At(line[5..], i)) : [line]);
        return Run([.. data, .. lines], "");

        static string At(string text, int item) => text.Replace("[i]", $"_{item}");

        string Added(string line) =>
            line.Split("SUM{", 2) is [var before, var rest] && rest.Split('}', 2) is [var term, var after]
                ? $"{before}({string.Join(" + ", All.Select(i => $"({At(term, i)})"))}){Added(after)}"
                : line;
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private JsonElement Run(IEnumerable<string> lines, string options)
    {
        using var scratch = new Scratch();
        scratch.Write("m.epq", string.Join("\n", ["model M", $"param W = {Text(Room)}", .. lines]));
        return scratch.Run($"solve ~/m.epq --format json {options}").Exits(0).Json;
    }
}
