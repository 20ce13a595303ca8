using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Every name of some files, with what it stands for and where it was written.</summary>
internal sealed class NameIndex
{
    private readonly List<WrittenSymbol> _symbols;

    /// <param name="sources">The files.</param>
    /// <param name="everyFile">Whether to go beyond the document's own statements, as a search for references must.</param>
    public NameIndex(Sources sources, bool everyFile)
    {
        _symbols = [.. sources.Workspace.Notation.Symbols.Distinct().OrderBy(symbol => symbol.Location.Start)];
        var sections = everyFile ? sources.AllSections : sources.Sections;
        var found = sections.SelectMany(section => SectionWalker.Walk(section, sources.Workspace.Notation, everyFile)).ToList();
        var inLatex = found.Where(IsInLatex).DistinctBy(own => own.Location).GroupBy(own => (own.Span, own.Name));
        var symbols = inLatex.SelectMany(same => Pair([.. same.OrderBy(own => own.Location.Start)])).ToDictionary();
        All = found.ConvertAll(own =>
            !symbols.TryGetValue(own.Location, out var symbol) ? own
            : symbol is null ? own with { Spelt = Spelt.Implicitly }
            : own with { Span = TextSpan.Of(symbol.Location), Spelt = symbol.IsNotation ? Spelt.ByNotation : Spelt.InLatex }
        );
    }

    /// <summary>In an order that does not depend on how the names are spelt.</summary>
    public IReadOnlyList<Occurrence> All { get; }

    /// <summary>The name at an offset, as its own section reads it. Of two that touch, it is the one that starts there.</summary>
    public Occurrence? At(string path, int offset) =>
        All.Where(own => !own.IsInherited && own.Span.Path == path && own.Spelt != Spelt.Implicitly && own.Span.Touches(offset))
            .OrderBy(own => own.Span.End == offset)
            .ThenBy(own => own.Span.Length)
            .FirstOrDefault();

    public TextSpan SpanOf(Target target) =>
        All.FirstOrDefault(own => own.Location == target.Location)?.Span ?? TextSpan.Of(target.Location);

    /// <summary>
    /// All that must keep one spelling with a name. A base's use stands for each variant's replacement in turn, and so ties them.
    /// </summary>
    public List<Occurrence> Linked(Occurrence start)
    {
        var links = All.Where(own => own.Name == start.Name && own.Target is { IsBuiltIn: false })
            .SelectMany(own => new[] { (From: own.Location, To: own.Target!.Location), (From: own.Target.Location, To: own.Location) })
            .ToLookup(link => link.From, link => link.To);
        var (reached, pending) = (new HashSet<Location>(), new Stack<Location>(links[start.Location]));
        while (pending.TryPop(out var next))
        {
            foreach (var other in reached.Add(next) ? links[next] : [])
                pending.Push(other);
        }

        return [.. All.Where(own => reached.Contains(own.Location))];
    }

    /// <summary>Each place where a name or one that is linked to it was written, once and in order.</summary>
    public IEnumerable<Occurrence> Places(Occurrence start) =>
        Linked(start)
            .Where(own => own.Spelt != Spelt.Implicitly)
            .SelectMany(Written)
            .DistinctBy(own => own.Span)
            .OrderBy(own => own.Span.Path, StringComparer.Ordinal)
            .ThenBy(own => own.Span.Start);

    private static bool IsInLatex(Occurrence own) => own.Location.File.Rewriting is not null && own.Location.Written.Text.StartsWith('$');

    // A reading may drop a symbol, as it does the Q of TC(Q). That one is still a place of the name.
    private IEnumerable<Occurrence> Written(Occurrence own) =>
        own.Spelt == Spelt.Plainly
            ? [own]
            : SymbolsOf(own)
                .Select(symbol =>
                    own with
                    {
                        Span = TextSpan.Of(symbol.Location),
                        Spelt = symbol.IsNotation ? Spelt.ByNotation : Spelt.InLatex,
                    }
                );

    private List<WrittenSymbol> SymbolsOf(Occurrence own) =>
        _symbols.FindAll(symbol => symbol.Name == own.Name && own.Location.Written.Contains(symbol.Location));

    /// <summary>Gives each use of one name in a formula's reading a symbol of that name, in order.</summary>
    private IEnumerable<(Location, WrittenSymbol?)> Pair(List<Occurrence> uses)
    {
        var symbols = SymbolsOf(uses[0]);
        return uses.Select((use, i) => (use.Location, symbols.ElementAtOrDefault(i) ?? symbols.LastOrDefault()));
    }
}
