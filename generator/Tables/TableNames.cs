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
    private readonly HashSet<string> _wanted = [.. wanted];

    /// <summary>A model's names, with its descriptions of them.</summary>
    public TableNames(Declarations model, IReadOnlyCollection<string> wanted)
        : this(model.All.Select(declaration => declaration.Name), wanted) => Describe = name => model.Find(name)?.Description;

    /// <summary>What the model says of a name. It tells a name in brackets from a unit.</summary>
    public Func<string, string?> Describe { get; init; } = _ => null;

    /// <summary>The wanted names whose numbers are only compared with the model's. No constant gives one of them.</summary>
    public IReadOnlyCollection<string> Compared { get; init; } = [];

    public bool IsWanted(string name) => _wanted.Contains(name);

    public bool IsInput(string name) => IsWanted(name) && !Compared.Contains(name);

    /// <summary>Whether a text is an input's name, letter for letter. It is quick enough to ask of every row.</summary>
    public bool SpellsInput(ReadOnlySpan<char> text) =>
        _wanted.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var name) && IsInput(name);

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
