using ImperfectEpq.Language;

namespace ImperfectEpq.Tables;

/// <summary>The names that a table's headers are matched against.</summary>
/// <param name="all">
/// Everything that the model names, so that the header <c>r</c> of a decision is never taken for a parameter <c>R</c>.
/// </param>
/// <param name="wanted">The names whose columns will be read as numbers.</param>
internal sealed class TableNames(IEnumerable<string> all, IReadOnlyCollection<string> wanted)
{
    private readonly ILookup<string, string> _byFold = all.Union(wanted).ToLookup(Fold);

    public bool IsWanted(string name) => wanted.Contains(name);

    /// <summary>
    /// The name that a header spells exactly, apart from spaces and Greek letters; failing that, all that it spells loosely.
    /// </summary>
    public IReadOnlyList<string> Match(string header)
    {
        var compact = string.Concat(header.Where(c => !char.IsWhiteSpace(c) && !char.IsControl(c)));
        var plain = Names.Plain(compact);

        // A capital beta is the letter B as it stands, and beta once it is made small.
        List<string> loose = [.. _byFold[Fold(plain)].Union(_byFold[Fold(Names.Plain(compact.ToLowerInvariant()))])];
        return loose.Contains(plain) ? [plain]
            : plain.Length == 0 ? []
            : loose;
    }

    private static string Fold(string name) => name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();
}
