using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>A column of a table.</summary>
/// <param name="Index">Its place in the file, counted from zero.</param>
/// <param name="Header">Its header as written, made unique: a second "note" is "note (2)", and one with no header is "column 3".</param>
/// <param name="Name">The model's name that it matches, wanted or not.</param>
/// <param name="IsWanted">Whether its cells are to be read as numbers.</param>
/// <param name="Location">Its header cell.</param>
internal sealed record TableColumn(int Index, string Header, string? Name, bool IsWanted, Location Location);
