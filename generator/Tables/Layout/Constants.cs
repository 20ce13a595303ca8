using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A name and its value for every item, in a row above or below the table.</summary>
internal sealed record Constant(Label Label, RawRow Row, int LabelIndex, int ValueIndex)
{
    /// <summary>Whether another number follows, so that this may be an item's row, or a number that a comma has split.</summary>
    public bool IsFollowedByNumber => NumberText.IsNumber(Row.Content(ValueIndex + 1));
}

/// <summary>Finds constants: "K,35", "Order cost (K):,35,$" or "K = 35", and several in a row.</summary>
internal sealed class Constants(TableHeader header, HeaderReader reader)
{
    /// <summary>Those of a row above the table, where any other text is a title.</summary>
    public List<Constant> Above(RawRow written)
    {
        var row = written.SplitAtEquals();
        var filled = row.FilledPlaces().FindAll(i => row.Content(i) is not ("=" or ":"));
        List<Constant> found = [];
        for (var at = 0; at + 1 < filled.Count; at++)
        {
            var label = HeaderReader.Together([reader.Read(row, filled[at]), .. header.Labels])[0];
            if (
                !label.IsNamed
                || !label.Names.Any(reader.Names.IsInput)
                || (at > 0 && Units.IsDurationIn(row.Label(filled[at - 1]), label.Text))
            )
                continue;

            // A unit or a description may stand between the name and its value.
            var value = IsValue(filled[at + 1]) ? at + 1 : at + 2;
            if (value == filled.Count || !IsValue(filled[value]) || (value > at + 1 && reader.Read(row, filled[at + 1]).IsNamed))
                continue;
            var units = filled[(at + 1)..Math.Min(filled.Count, value + 2)].Where(i => i != filled[value] && !reader.Read(row, i).IsNamed);
            found.Add(new(label with { UnitsBeside = [.. units.Select(row.Label).Where(Units.IsUnit)] }, row, filled[at], filled[value]));
            at = value;
        }

        return found;

        bool IsValue(int index) => NumberText.IsValue(row.Content(index)) || RowLabels.StandsForValue(row.Content(index));
    }

    /// <summary>Those of a row below the table, if it has nothing that an item would have.</summary>
    public List<Constant> Below(RawRow row)
    {
        if (Above(row) is not [var first, ..] found)
            return [];
        var start = first.Row.FilledPlaces()[0];
        var isLabelled =
            start == first.LabelIndex
            || first.Row.Content(start) is [.., ':']
            || Phrase.Fits(first.Row.Label(start), reader.Names.Describe(first.Label.Names[0]));
        var isAll = first.Row.NumberPlaces().TrueForAll(i => found.Exists(constant => constant.ValueIndex == i));
        return isLabelled && isAll && (header.IsShort(row) || found.TrueForAll(constant => constant.Label.IsClear)) ? found : [];
    }

    /// <summary>The columns with some constants: each fills the empty cells of its name's column, or is a column of its own.</summary>
    public List<TableColumn> AddTo(List<TableColumn> columns, List<Constant> constants)
    {
        var path = reader.Source.Path;
        foreach (var constant in constants.Where(constant => constant.IsFollowedByNumber))
            reader.Errors.Add(
                TableErrors.UnclearConstant.At(
                    constant.Row.Locate(path, constant.ValueIndex + 1),
                    constant.Row.Line,
                    UserText.Excerpt(constant.Label.Text),
                    "has several numbers after it"
                )
            );
        var own = reader.Columns(
            [.. constants.Select(constant => (constant.Label, constant.Row.Locate(path, constant.LabelIndex), constant.Row.Line))],
            "Row"
        );
        foreach (var (column, constant) in own.Zip(constants).Where(pair => pair.First.IsWanted))
        {
            var (cell, index) = (
                new TableCell(constant.Row, constant.ValueIndex, column.Scale),
                columns.FindIndex(other => other.IsWanted && other.Name == column.Name)
            );
            var isOverridden = reader.Source.Options.Overridden.Contains(column.Name);
            var use =
                isOverridden ? "which --set replaces"
                : index < 0 ? "for every item"
                : "for the items that have none";
            reader.Notes.Add(
                $"Row {constant.Row.Line} gives {column.Name} = {UserText.Excerpt(constant.Row.Label(constant.ValueIndex))}, {use}."
            );
            if (isOverridden)
                continue;
            if (index < 0)
                columns.Add(new(-1, column.Name!, column.Name, true, column.Location) { Constant = cell });
            else
                columns[index] = columns[index] with { Constant = cell };
        }

        return columns;
    }
}
