namespace ImperfectEpq.Runtime;

/// <summary>Puts together a parameter's values from its default, its column and the settings.</summary>
internal static class ParameterValues
{
    public static double[] Of(Family parameter, Valuation valuation)
    {
        var extent = valuation.Extent;
        var values = new double[extent.CountOf(parameter)];
        var settings = valuation.Data.Settings.Where(own => own.Family == parameter).ToList();
        var column = parameter.Slots is [var only] ? extent[only.Set].Table?.Columns.GetValueOrDefault(parameter) : null;
        var isOverridden = settings.Exists(own => own.Members.Length == 0) || (column is not null && !column.Any(double.IsNaN));
        values.AsSpan().Fill(double.NaN);
        if (parameter.Default is { } formula && !isOverridden)
            valuation[formula].CopyTo(values, 0);
        else if (parameter.Kernel >= 0 && !isOverridden)
            FillFromList(parameter, valuation, values);
        for (var i = 0; i < column?.Length; i++)
            values[i] = double.IsNaN(column[i]) ? values[i] : column[i];
        settings.ForEach(setting => extent.Apply(setting, values));

        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) || (parameter.IsWhole && values[i] != Math.Floor(values[i])))
                throw Refusal(parameter, i, values[i], extent, column is not null || settings.Count > 0);
        }

        return values;
    }

    private static IndexedDataException Refusal(Family parameter, int index, double value, Extent extent, bool isGiven)
    {
        var (name, origin) = (extent.NameOf(parameter, index), extent.OriginOf(parameter.Slots, index));
        if (!double.IsNaN(value))
        {
            var kind = double.IsFinite(value) ? "whole" : "finite";
            return new(
                DataFault.Assumption,
                parameter.Place,
                FormattableString.Invariant($"{name} = {value}{origin} is not a {kind} number")
            );
        }

        var cause =
            parameter.Default is not null ? ""
            : isGiven || origin.Length == 0 ? ", and no default"
            : $": the table has no column {parameter}, and there is no default";
        return new(DataFault.Members, parameter.Place, $"{name}{origin} has no value{cause}");
    }

    // A listed value stays with its member when a table replaces the members.
    private static void FillFromList(Family parameter, Valuation valuation, double[] values)
    {
        var listed = new double[parameter.Lengths.Aggregate(1, (product, length) => product * length)];
        valuation.Shape.NewKernel(parameter.Kernel)([], listed);
        var places = new int[parameter.Slots.Length][];
        for (var depth = 0; depth < places.Length; depth++)
        {
            var set = parameter.Slots[depth].Set;
            var members = valuation.Extent[set];
            var original = members.Table?.Replaced;
            if (parameter.Lengths[depth] != (original?.Length ?? members.Count))
                throw Extent.WrongLength(parameter, parameter.Lengths[depth], original?.Length ?? members.Count, set);
            places[depth] = original is null
                ? [.. Enumerable.Range(0, members.Count)]
                : Array.ConvertAll(members.Table!.Names, name => Array.IndexOf(original, name));
        }

        for (var i = 0; i < values.Length; i++)
        {
            var (rest, index, stride) = (i, 0, 1);
            for (var depth = places.Length - 1; depth >= 0 && index >= 0; stride *= parameter.Lengths[depth--])
            {
                (rest, var position) = Math.DivRem(rest, places[depth].Length);
                index = places[depth][position] < 0 ? -1 : index + (stride * places[depth][position]);
            }

            values[i] = index < 0 ? double.NaN : listed[index];
        }
    }
}
