using ImperfectEpq.Reporting;

namespace ImperfectEpq.Toolchain;

/// <summary>A row for every combination of some values, the last changing fastest.</summary>
internal static class SweepRows
{
    private const int MostRows = 1_000_000;

    public static RowSet Read(IEnumerable<string> varied, Setup setup)
    {
        var (axes, count) = (new List<Axis>(), 1);
        foreach (var item in Assignment.ReadAll("--vary", varied, setup.Declarations, NameKind.Input, "NAME=LIST"))
        {
            if (setup.Given.Contains(item.Name))
                throw new ModelException(
                    $"--vary: '{item.Name}' is also given a value by --set, --fix or --grid. Leave out one of the two."
                );
            double[] values = [.. setup.Constants(item).Take(MostRows / count + 1)];
            if (values.Length > MostRows / count)
                throw new ModelException($"--vary {item.Name} takes the sweep past its limit of {MostRows} rows. Use larger steps.");
            axes.Add(new(item.Name, setup.IndexOfParameter(item.Name), values));
            count *= values.Length;
        }

        var points = Enumerable.Range(0, count).Select(Func<InputRow> (index) => () => Row(index, axes, [.. setup.Parameters]));
        return new([.. axes.Select(axis => Cell.Name(axis.Name))], count, points)
        {
            Sources = axes.ToDictionary(axis => axis.Name, _ => "the sweep"),
        };
    }

    private static InputRow Row(int index, List<Axis> axes, double[] parameters)
    {
        var cells = new Cell[axes.Count];
        Dictionary<string, double>? held = null;
        for (int i = axes.Count - 1, rest = index; i >= 0; rest /= axes[i--].Values.Length)
        {
            var value = axes[i].Values[rest % axes[i].Values.Length];
            cells[i] = Cell.Exact(value);
            if (axes[i].Parameter >= 0)
                parameters[axes[i].Parameter] = value;
            else
                (held ??= [])[axes[i].Name] = value;
        }

        return new(index + 1, cells, parameters) { Held = held };
    }

    /// <summary>A varied name. For a decision, <paramref name="Parameter"/> is -1.</summary>
    private sealed record Axis(string Name, int Parameter, double[] Values);
}
