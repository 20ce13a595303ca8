namespace ImperfectEpq.Tables;

/// <summary>What a row that is not empty is. The items come first.</summary>
internal enum RowKind
{
    Item,
    ItemWithoutValues,
    ItemLikeConstant,
    ItemLikeTotal,
    Constant,
    Title,
    TitleWithScale,
    PartOfHeader,
    RepeatedHeader,
    Units,
    Heading,
    Total,
    Footnote,
}

/// <summary>A row that the user should hear of, because it was skipped or may not be the item that it was taken for.</summary>
internal readonly record struct RowNote(int Line, RowKind Kind, string Text)
{
    /// <summary>So many rows are told of together, so that any number of them take little memory.</summary>
    public const int MostAtOnce = 200;

    private const int MostQuoted = 5;

    public static RowNote Of(RawRow row, RowKind kind) => new(row.Line, kind, row.Label(row.FilledPlaces()[0]));

    public static IEnumerable<string> Tell(IEnumerable<RowNote> rows) =>
        from some in rows.Chunk(MostAtOnce)
        from same in some.GroupBy(row => row.Kind)
        let isOne = same.Count() == 1
        let numbers = Prose.List(same.Select(row => same.Count() > MostQuoted ? $"{row.Line}" : $"{row.Line} ({Prose.Quote(row.Text)})"))
        select $"{(isOne ? "Row" : "Rows")} {numbers} {(isOne ? "was" : "were")} {(isOne ? Fate(same.Key).One : Fate(same.Key).Many)}.";

    private static (string One, string Many) Fate(RowKind kind) =>
        kind switch
        {
            RowKind.ItemWithoutValues => (
                "read as an item at the defaults, because it has no values",
                "read as items at the defaults, because they have no values"
            ),
            RowKind.ItemLikeConstant => (
                "read as an item; a constant goes above the table, or after an empty row below it",
                "read as items; constants go above the table, or after an empty row below it"
            ),
            RowKind.ItemLikeTotal => ("read as an item, though it may be a total", "read as items, though they may be totals"),
            RowKind.Title => ("skipped as text above the header", "skipped as text above the header"),
            RowKind.TitleWithScale => (
                "skipped as text above the header, and its scale is not applied; give a scale in each column's header",
                "skipped as text above the header, and their scales are not applied; give a scale in each column's header"
            ),
            RowKind.PartOfHeader => ("read as a part of the header", "read as parts of the header"),
            RowKind.RepeatedHeader => ("skipped as a repeat of the header", "skipped as repeats of the header"),
            RowKind.Units => ("skipped as a row of units", "skipped as rows of units"),
            RowKind.Heading => ("skipped as a heading", "skipped as headings"),
            RowKind.Total => ("skipped as a total", "skipped as totals"),
            RowKind.Footnote => ("skipped as a note", "skipped as notes"),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
