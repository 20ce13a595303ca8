using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>What is known of a table only once it has been read to its end, and decides what some of its rows are.</summary>
/// <param name="HasTotals">With totals, a name that has no values is the heading of a group.</param>
/// <param name="LastItem">The line of the last item that has values. Constants and loose notes come after it.</param>
/// <param name="SumsMark">The decimal mark, if a label may be a total's so that the columns must be summed.</param>
/// <param name="HasGroupSums">Whether several rows with such labels have sums, which is no coincidence.</param>
internal readonly record struct TableFacts(bool HasTotals, int LastItem, DecimalMark? SumsMark, bool HasGroupSums);

/// <summary>Tells the items below a header from the other rows, in one pass from top to bottom.</summary>
internal sealed class RowSorter(TableHeader header, HeaderReader reader, TableFacts facts)
{
    // An item's name may be as long, so a note of so many words must also end as a sentence does, or stand apart below the items.
    private const int FewestWordsOfNote = 4;

    private readonly Constants _constants = new(header, reader);
    private readonly RunningTotals? _sums = facts.SumsMark is { } mark ? new(header.Wanted, mark) : null;
    private RawRow _previous = header.Rows[^1];
    private RowKind _previousKind = RowKind.PartOfHeader;
    private RawRow? _heading;
    private bool _hasItems;
    private RawRow? _lastOfSums;

    // Whether an empty row or a total has come since the last item.
    private bool _isBelowItems;

    /// <summary>Whether a row has been met whose kind depends on the facts.</summary>
    public bool UsedFacts { get; private set; }

    public bool NeedsSums { get; private set; }

    /// <summary>How many rows have had both a word for a total in their label and the sums of the items above.</summary>
    public int RowsOfSums { get; private set; }

    /// <exception cref="DiagnosticException">A second table starts.</exception>
    public IEnumerable<(RawRow Row, RowKind Kind)> Sort()
    {
        using var rows = header.Reading.Rows.Skip(header.Last + 1).GetEnumerator();
        for (var row = rows.MoveNext() ? rows.Current : null; row is not null;)
        {
            var next = rows.MoveNext() ? rows.Current : null;
            _isBelowItems |= _hasItems && row.Line > _previous.LastLine + 1;
            var kind = KindOf(row, next);
            yield return (row, kind);
            Remember(row, kind);
            row = next;
        }
    }

    private void Remember(RawRow row, RowKind kind)
    {
        (_previous, _previousKind) = (row, kind);
        _isBelowItems = kind > RowKind.ItemLikeTotal && (_isBelowItems || kind == RowKind.Total);
        _hasItems |= kind <= RowKind.ItemLikeTotal;
        if (kind is RowKind.Heading or RowKind.ItemWithoutValues)
            _heading = row;
        if (kind is RowKind.Heading or RowKind.ItemWithoutValues or RowKind.Total || row == _lastOfSums)
            _sums?.StartGroup();
        else if (kind <= RowKind.ItemLikeTotal)
            _sums?.Add(row);
    }

    private RowKind KindOf(RawRow row, RawRow? next)
    {
        var (hasValue, label) = (HasValue(row), LabelOf(row));
        if (!hasValue && header.IsRepeatedBy(row))
            return RowKind.RepeatedHeader;
        var isTotal = IsTotal(row, label);
        if (isTotal == true)
            return RowKind.Total;
        if ((_isBelowItems || header.IsShort(row) || !hasValue) && _constants.Below(row) is [var constant, ..])
        {
            UsedFacts = true;
            if (row.Line > facts.LastItem && (hasValue || NumberText.IsValue(constant.Row.Content(constant.ValueIndex))))
                return RowKind.Constant;
        }

        if ((!hasValue || !header.Fits(row)) && (RowLabels.IsFootnote(row.Content(row.FilledPlaces()[0])) || RepeatsTitle(row)))
            return RowKind.Footnote;
        if (!hasValue)
            return KindWithoutValues(row, next);
        if (
            isTotal is null
            || (label >= 0 && RowLabels.SaysStatistic(row.Content(label)))
            || (next is null && _hasItems && label < 0 && LabelOf(_previous) is >= 0 and var usual && !header.Wanted.Contains(usual))
        )
            return RowKind.ItemLikeTotal;
        return label >= 0 && reader.Names.SpellsInput(row.Content(label)) && row.NumberPlaces().Count == 1 && header.Fits(row)
            ? RowKind.ItemLikeConstant
            : RowKind.Item;
    }

    private RowKind KindWithoutValues(RawRow row, RawRow? next)
    {
        var (filled, hasNumber) = (row.FilledPlaces(), row.NumberPlaces().Count > 0);
        if (_isBelowItems && !hasNumber && next is not null && _constants.Below(next).Count > 0 && next.Line > facts.LastItem)
        {
            UsedFacts = true;
            return RowKind.Heading;
        }

        var hasUnits = header.HasUnitsIn(row);
        if (
            hasUnits
            && header.Wanted.All(i => Units.Exponent([row.Label(i)]) is var own && (own == 0 || own == header.Columns[i].Scale.OfColumn))
        )
            return RowKind.Units;
        if (hasUnits || (!hasNumber && StartsAnotherTable(row, filled, next)))
            throw new DiagnosticException(TableErrors.SecondTable.At(row.Locate(reader.Source.Path, filled[0]), row.Line, header.Row.Line));

        // A lone number, or a row that was written with another separator, is an item with an error.
        var text = row.Content(filled[0]);
        var isJoined = text.ContainsAny(",;\t|") && text.ContainsAnyInRange('0', '9') && !text.Contains(", ", StringComparison.Ordinal);
        if (filled.Count == 1 && header.IsShort(row) && !isJoined && !hasNumber)
            return RowKind.Heading;
        if (header.Wanted.Length == 0 || header.Wanted.Any(i => !row.Content(i).IsEmpty))
            return RowKind.Item;
        if (filled.Count > 1 || !header.Fits(row))
            return header.Fits(row) ? RowKind.ItemWithoutValues : RowKind.Item;

        UsedFacts = true;
        var isNote = text.Count(' ') + 1 >= FewestWordsOfNote && (text[^1] == '.' || (_isBelowItems && row.Line > facts.LastItem));
        return isNote ? RowKind.Footnote
            : facts.HasTotals ? RowKind.Heading
            : RowKind.ItemWithoutValues;
    }

    /// <summary>A row of words is a header if it has names where the values belong, or stands apart with numbers below it.</summary>
    private bool StartsAnotherTable(RawRow row, List<int> filled, RawRow? next)
    {
        var labels = reader.Read(row);
        if (filled.Exists(i => labels[i].IsNamed && header.Wanted.Contains(i) && (filled.Count > 1 || _isBelowItems)))
            return true;
        var isWords = filled.Count > 1 && filled.TrueForAll(i => !RowLabels.StandsForValue(row.Content(i)));
        var overNumbers = next?.NumberPlaces().FindAll(filled.Contains) ?? [];
        return isWords
            && _isBelowItems
            && overNumbers.Exists(i => labels[i].IsNamed || (header.Wanted.Contains(i) && filled.Count == row.FilledCount - filled[0]));
    }

    /// <summary>Whether a row is a total; null if only its label says that it may be.</summary>
    private bool? IsTotal(RawRow row, int label)
    {
        if (label < 0)
            return false;
        if (_previousKind == RowKind.Total && RowLabels.SaysStatistic(row.Content(label)))
            return true;
        var isTotal = RowLabels.IsTotal(row.Content(label), out var rest);
        if (isTotal is null && !rest.IsEmpty && (_heading?.HasCell(rest) == true || IsGroupOfPrevious(row, label, rest)))
            return true;

        // "Total" after a group's name is a total's label, but in the same place it may be a supplier.
        for (var i = label + 1; isTotal == false && i < row.Count; i++)
            isTotal = RowLabels.SaysTotal(row.Content(i)) ? null : false;
        if (isTotal is not null)
            return isTotal;
        UsedFacts = NeedsSums = true;
        if (_sums?.AreIn(row) != true)
            return null;
        (_lastOfSums, RowsOfSums) = (row, RowsOfSums + 1);

        // The numbers of "Total Care" may happen to be sums, so something else must set the row apart from the items.
        var isApart = _isBelowItems || row.FilledPlaces().Count < _previous.FilledPlaces().Count;
        return isApart || facts.HasGroupSums || SaysWhatIsSummed(rest.ToString()) ? true : null;
    }

    /// <summary>Whether the words beside "Total" are no name: none, a year, "demand", or a column's header.</summary>
    private bool SaysWhatIsSummed(string words) =>
        Phrase.Subject(words).Count == 0
        || header.Labels.Exists(label =>
            Phrase.Fits(words, label.Text, inFull: true) || label.Names.Any(name => Phrase.Fits(words, reader.Names.Describe(name)))
        );

    /// <summary>
    /// Whether the item above has some words in the column of a row's label, and more cells: "Castings,Flange" over "Castings total".
    /// </summary>
    private bool IsGroupOfPrevious(RawRow row, int label, ReadOnlySpan<char> words) =>
        _previous.Content(label).Equals(words, StringComparison.OrdinalIgnoreCase)
        && row.FilledPlaces().Count < _previous.FilledPlaces().Count;

    /// <summary>The first cell that may be the row's name, or -1.</summary>
    private int LabelOf(RawRow row)
    {
        for (var i = 0; i < row.Count; i++)
        {
            if (!row.Content(i).IsEmpty && !(header.Wanted.Contains(i) && NumberText.IsValue(row.Content(i))))
                return i;
        }

        return -1;
    }

    private bool HasValue(RawRow row)
    {
        foreach (var index in header.Wanted)
        {
            if (TableHeader.IsValue(row.Content(index)))
                return true;
        }

        return false;
    }

    private bool RepeatsTitle(RawRow row) => header.Reading.Sample.Take(header.First).Any(row.HasCellsOf);
}
