namespace ImperfectEpq.Tables;

/// <summary>What one reading of a table's rows finds: how many items it has, its decimal mark, its constants and its other rows.</summary>
internal sealed class Survey
{
    /// <param name="header">The header.</param>
    /// <param name="reader">What reads labels.</param>
    /// <param name="assumed">What an earlier survey learnt, if there was one.</param>
    /// <param name="above">The constants above the header.</param>
    public Survey(TableHeader header, HeaderReader reader, TableFacts assumed, List<Constant> above)
    {
        var pointIsUsual = header.Reading.Separator is { } separator && (separator == ',' || header.Columns.Count == 1);
        (Assumed, Constants, Format) = (assumed, [.. above], new(reader.Source.Options.Mark, pointIsUsual));
        var (sorter, below) = (new RowSorter(header, reader, assumed), new Constants(header, reader));
        var (hasTotals, lastItem) = (false, 0);
        foreach (var (row, kind) in sorter.Sort())
        {
            hasTotals |= kind == RowKind.Total;
            if (kind <= RowKind.ItemLikeTotal)
                ItemCount++;
            if (kind <= RowKind.ItemLikeTotal && header.Fits(row) && Learn(header, row))
                lastItem = row.Line;
            if (kind == RowKind.Constant && Constants.Count < RowNote.MostAtOnce)
                Constants.AddRange(below.Below(row));
            if (IsNoted(kind))
                RowNotes?.Add(RowNote.Of(row, kind));
            if (RowNotes?.Count > RowNote.MostAtOnce)
                RowNotes = null;
        }

        Constants.ForEach(constant => Format.Learn(constant.Row, constant.ValueIndex));
        Learnt = new(hasTotals, lastItem, sorter.NeedsSums ? Format.Mark : null, sorter.RowsOfSums > 1);
        IsOutdated = sorter.UsedFacts && Learnt != assumed;
    }

    public TableFacts Assumed { get; }
    public TableFacts Learnt { get; }

    /// <summary>Whether what was learnt could change the kind of some row.</summary>
    public bool IsOutdated { get; }

    public int ItemCount { get; }
    public NumberFormat Format { get; }
    public List<Constant> Constants { get; }

    /// <summary>The columns that have a value but no header.</summary>
    public SortedSet<int> UnnamedColumns { get; } = [];

    /// <summary>Null if there are too many to keep.</summary>
    public List<RowNote>? RowNotes { get; } = [];

    /// <summary>A constant gets a note of its own.</summary>
    public static bool IsNoted(RowKind kind) => kind is not (RowKind.Item or RowKind.Constant);

    /// <summary>Learns from an item's cells, and says whether it has any that are read.</summary>
    private bool Learn(TableHeader header, RawRow row)
    {
        var hasCells = false;
        foreach (var index in header.Wanted)
        {
            Format.Learn(row, index);
            hasCells = hasCells || !row.Content(index).IsEmpty;
        }

        for (var index = 0; index < row.Count; index++)
        {
            if ((index >= header.Columns.Count || header.Columns[index].Header == "") && !row.Content(index).IsEmpty)
                UnnamedColumns.Add(index);
        }

        return hasCells;
    }
}
