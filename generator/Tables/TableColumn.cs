using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A column of a table. A constant above or below the table is a column too, with the same cell in every row.</summary>
/// <param name="Index">Its place in the file, counted from zero; -1 if it is only a constant.</param>
/// <param name="Header">Its header as written, made unique: a second "note" is "note (2)", and one with no header is "column 3".</param>
/// <param name="Name">The model's name that it matches, wanted or not.</param>
/// <param name="IsWanted">Whether its cells are to be read as numbers.</param>
/// <param name="Location">Its header cell.</param>
internal sealed record TableColumn(int Index, string Header, string? Name, bool IsWanted, Location Location)
{
    public Scale Scale { get; init; }

    /// <summary>The power of ten that <see cref="Header"/> itself puts on a number below it.</summary>
    public int HeaderExponent { get; init; }

    /// <summary>What stands for an empty cell, if anything.</summary>
    public TableCell? Constant { get; init; }
}

/// <summary>A cell, and what scales its number.</summary>
internal readonly record struct TableCell(RawRow Row, int Index, Scale Scale)
{
    public ReadOnlySpan<char> Content => Row.Content(Index);
}
