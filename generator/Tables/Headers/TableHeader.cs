using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A table's header: its row of names, with the rows above and below that add names, descriptions or units to it.</summary>
internal sealed class TableHeader
{
    private const int MostRowsBelow = 2;

    private readonly HeaderReader _reader;
    private readonly List<RawRow> _rows;
    private readonly HashSet<int> _overNumbers;
    private readonly int _namedCount;
    private readonly int _count;

    public TableHeader(HeaderCandidate found, HeaderReader reader)
    {
        (_reader, Reading, Row, _rows, First, Last) = (reader, found.Reading, found.Row, [found.Row], found.Position, found.Position);
        _overNumbers = [.. Reading.Sample.Skip(Last + 1).SelectMany(row => row.NumberPlaces())];
        Labels = [.. Enumerable.Range(0, Row.Count).Select(index => reader.Read(Row, index))];
        if (First > 0 && TakeRowAbove(Reading.Sample[First - 1]))
            _rows.Insert(0, Reading.Sample[--First]);
        while (Last - found.Position < MostRowsBelow && Last + 1 < Reading.Sample.Count && TakeRowBelow(Reading.Sample[Last + 1]))
            _rows.Add(Reading.Sample[++Last]);
        Labels = HeaderReader.Together(Labels);
        if (First == found.Position && First > 0 && MayJoinAbove(Reading.Sample[First - 1]) && TakeScales(Reading.Sample[First - 1]))
            _rows.Insert(0, Reading.Sample[--First]);
        _rows.ForEach(row => TakeScales(row));
        (_namedCount, _count) = (_rows.Max(row => row.FilledCount), _rows.Max(row => row.Count));
        Columns = reader.Columns([.. Labels.Select((label, i) => (label, Row.Locate(reader.Source.Path, i), i + 1))], "Column");
        Wanted = [.. Columns.Where(column => column.IsWanted).Select(column => column.Index)];
    }

    public RowSource Reading { get; }

    /// <summary>The row that has most of the names.</summary>
    public RawRow Row { get; }

    public IReadOnlyList<RawRow> Rows => _rows;

    /// <summary>The places of its first and last rows in the sample.</summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>One for each of its cells, as are the <see cref="Columns"/>.</summary>
    public List<Label> Labels { get; }

    public List<TableColumn> Columns { get; }

    /// <summary>The places of the columns that are read as numbers.</summary>
    public int[] Wanted { get; }

    /// <summary>Whether a row's cells line up with the header's.</summary>
    public bool Fits(RawRow row) =>
        Reading.Separator switch
        {
            null => true,

            // A comma left unquoted in 1,200 shifts the cells after it. If the last is empty, the count is the only sign.
            ',' => row.Count >= _namedCount && row.Count <= _count && row.FilledCount <= _namedCount,
            _ => row.Count >= _namedCount && row.FilledCount <= _count,
        };

    /// <summary>Whether a row lacks cells of its own for the columns: it ends early, or its text is merged across them.</summary>
    public bool IsShort(RawRow row) =>
        Reading.Separator is null
            ? row.MergedWidth > Wanted.DefaultIfEmpty(int.MaxValue).Min() && row.MergedWidth > 1
            : row.Count < _namedCount;

    public Diagnostic Misfit(RawRow row)
    {
        var cells = row.Count == 1 ? "1 cell" : $"{row.Count} cells";
        return TableErrors.RaggedRow.At(
            row.Locate(_reader.Source.Path, _namedCount),
            row.Line,
            cells,
            _namedCount,
            UserText.Escape($"{Reading.Separator}")
        );
    }

    /// <summary>Whether a row gives the same names in the same places and units, as the header of a later page does.</summary>
    public bool IsRepeatedBy(RawRow row)
    {
        if (_rows.Exists(row.HasCellsOf))
            return true;
        var labels = _reader.Read(row);
        List<int> named = [.. Enumerable.Range(0, labels.Count).Where(i => labels[i].Name is { } name && _reader.Names.IsWanted(name))];
        return named.Count > 0
            && named.SequenceEqual(Wanted)
            && named.TrueForAll(i => labels[i].Name == Columns[i].Name && _reader.ScaleOf(labels[i]) == Columns[i].Scale);
    }

    /// <summary>Whether a cell is a value, and not a unit that only looks like one.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) => NumberText.IsValue(cell) && !Units.IsThousandsMark(cell);

    /// <summary>Whether a row has units or descriptions under the names, and not an item's values that are missing or mistyped.</summary>
    public bool HasUnitsIn(RawRow row)
    {
        List<int> named = [.. Enumerable.Range(0, Labels.Count).Where(i => Labels[i].Names.Count > 0)];
        var under = named.FindAll(i => !IsBlankOrMerged(row, i));
        if (under.Exists(i => IsValue(row.Content(i)) || Units.HasAmount(row.Label(i))))
            return false;
        var words = under.FindAll(i => !RowLabels.StandsForValue(row.Content(i)) || Units.IsUnit(row.Label(i)));
        var clear = words.Count(i =>
            Units.IsUnit(row.Label(i))
            || row.Content(i) is ['(' or '[', ..]
            || Phrase.Fits(row.Label(i), _reader.Names.Describe(Labels[i].Names[0]))
        );

        // The row of an item has its name, so a row that has one must show more clearly that it is none.
        var nameColumn = Labels.FindIndex(label => label.Text != "" && label.Names.Count == 0);
        if (nameColumn >= 0 && (IsBlankOrMerged(row, nameColumn) || RowLabels.SaysUnits(row.Content(nameColumn))))
            return clear > 0
                || (words.Count == named.Count && words.Count > 1)
                || (under.Count > 0 && under.TrueForAll(i => row.Content(i) is "-" or "–" or "—"));
        var isWhole = nameColumn < 0 && clear == named.Count && clear > 0;
        return clear == words.Count && (clear > 1 || isWhole) && !under.Exists(i => row.Content(i).ContainsAnyInRange('0', '9'));
    }

    /// <summary>A cell that is merged with the header's above it repeats that.</summary>
    private bool IsBlankOrMerged(RawRow row, int index) =>
        row.Content(index).IsEmpty || row.Content(index).SequenceEqual(Row.Content(index));

    // A title is no part of the header, though it may stand over a column that has no name.
    private bool MayJoinAbove(RawRow row) =>
        row.LastLine + 1 >= Row.Line
        && row.NumberPlaces().TrueForAll(i => Units.IsThousandsMark(row.Content(i)))
        && (row.FilledPlaces() is not [0] || Labels[0].IsNamed);

    /// <summary>
    /// Gives the scale of a group's header, such as "Costs ($000)", to the group's columns: those that it is merged across, or else those
    /// from it to the next header whose descriptions have its words. A column's own scale wins.
    /// </summary>
    private bool TakeScales(RawRow row)
    {
        var isTaken = false;
        foreach (var start in row.FilledPlaces())
        {
            if (_reader.Read(row, start).Names.Any(_reader.Names.IsInput) || Units.ScaleIn(row.Label(start)) is not { } unit)
                continue;

            // What is merged from the first column on is the table's title.
            var merge = row.Merges.FirstOrDefault(range => range.Left == start && start > Row.FilledPlaces()[0]);
            for (var i = start; i < Labels.Count && (i == start || row.Content(i).IsEmpty); i++)
            {
                if (Labels[i].Name is not { } name || Units.Exponent([.. Labels[i].Units, .. Labels[i].UnitsBeside]) != 0)
                    continue;
                var isInGroup = merge is not null
                    ? i <= merge.Right
                    : Phrase.Fits(Phrase.Of(row.Label(start)).Head, _reader.Names.Describe(name)) && (i == start || !HasOwnUnit(Labels[i]));
                if (isInGroup)
                    (Labels[i], isTaken) = (Labels[i] with { UnitsBeside = [.. Labels[i].UnitsBeside, unit] }, true);
            }
        }

        return isTaken;

        static bool HasOwnUnit(Label label) => label.Units.Concat(label.UnitsBeside).Any(Units.IsUnit);
    }

    private bool TakeRowAbove(RawRow row)
    {
        var filled = row.FilledPlaces();
        if (!MayJoinAbove(row) || filled is [0])
            return false;
        var isTaken = false;
        foreach (var i in filled)
        {
            var (own, above) = (LabelAt(i), _reader.Read(row, i));
            Label? better = null;
            if (own.Fit > Fit.Doubtful && Units.IsUnit(above.Text) && Units.Exponent([above.Text]) is not (0 or null))
                better = own with { UnitsBeside = [above.Text] };
            else if (own.Fit <= Fit.Doubtful && _overNumbers.Contains(i) && Joined(above, own) is { Fit: > Fit.None } named)
                better = named;
            else if (own.Text == "" && filled.Count > 1)
                better = Label.Plain(above.Text);
            isTaken |= better is not null;
            Labels[i] = better ?? own;
        }

        return isTaken;
    }

    private bool TakeRowBelow(RawRow row)
    {
        var hasUnits = HasUnitsIn(row);
        if (!hasUnits && (row.NumberPlaces().Count > 0 || !IsBlankOrMerged(row, 0)))
            return false;
        List<(int Index, Label Label)> changes = [];
        foreach (var i in row.FilledPlaces().Where(i => i < Labels.Count || _overNumbers.Contains(i)))
        {
            var (own, below) = (LabelAt(i), _reader.Read(row, i));

            // Among units, "h" is one too, unless the words above it show otherwise.
            var joined = Joined(own, hasUnits && below.Fit != Fit.Mapped && !below.IsDescribed ? Label.Plain(below.Text) : below);
            if (own.Text == below.Text)
                continue;
            if (own.IsNamed)
                changes.Add((i, own with { UnitsBeside = [.. own.UnitsBeside, below.Text] }));
            else if (_overNumbers.Contains(i) && joined.Fit > Fit.None)
                changes.Add((i, own.Fit == Fit.Doubtful && joined.Fit == Fit.Doubtful ? own with { UnitsBeside = [below.Text] } : joined));
            else if (own.Text == "")
                changes.Add((i, Label.Plain(below.Text)));
        }

        if (!hasUnits && !changes.Exists(change => change.Label.Fit != Labels[change.Index].Fit))
            return false;
        foreach (var (index, label) in changes)
            Labels[index] = label;
        return true;
    }

    /// <summary>What two cells of a column say together.</summary>
    private Label Joined(Label upper, Label lower)
    {
        if (lower.Fit > Fit.Doubtful && !Units.IsDurationIn(upper.Text, lower.Text))
            return lower with { UnitsBeside = Units.IsUnit(upper.Text) ? [upper.Text] : [] };
        // Over other words, "A" or "Cost" is likelier the name of a group of columns.
        if (
            upper.Fit > Fit.Doubtful
            && (lower.Text == "" || Units.IsUnit(lower.Text) || (upper.IsClear && upper.Names.Any(_reader.Names.IsWanted)))
        )
            return upper with { UnitsBeside = lower.Text == "" ? [] : [lower.Text] };
        var spaced = _reader.Read($"{upper.Text} {lower.Text}".Trim());
        return spaced.Fit > Fit.None || upper.Text == "" || upper.IsNamed ? spaced : _reader.Read($"{upper.Text} ({lower.Text})");
    }

    private Label LabelAt(int index)
    {
        while (Labels.Count <= index)
            Labels.Add(Label.Plain(""));
        return Labels[index];
    }
}
