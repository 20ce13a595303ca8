namespace ImperfectEpq.Language;

/// <summary>The nodes from <paramref name="Start"/> up to <paramref name="End"/>, read as one name.</summary>
internal sealed record TexSymbol(int Start, int End, Reading Meaning)
{
    /// <summary>Whether it is the language's own, as the mean and the exponential are, and not the model's.</summary>
    public bool IsBuiltIn { get; init; }

    public bool IsNotation { get; init; }
}

/// <summary>Splits juxtaposed letters by the names that a model has. It refuses letters that split in two ways, or in none.</summary>
internal sealed class SymbolSplitter(List<TexNode> nodes, Glossary glossary)
{
    private const int LongestSymbol = 40;
    private const int MostReadings = 16;

    // What papers print for the language's own names. The language's spellings of its functions work too.
    private static readonly Dictionary<string, string> Printed = new()
    {
        ["e"] = "e",
        [@"\pi "] = "pi",
        [@"\mathbb E"] = "E",
        [@"\mathbb P"] = "Prob",
        ["Pr"] = "Prob",
        ["Prob"] = "Prob",
        ["Var"] = "Var",
        ["E"] = "E",
        [@"\Phi "] = "normcdf",
        [@"\phi "] = "normpdf",
        [@"\varphi "] = "normpdf",
        [@"\Gamma "] = "gamma",
        ["arctan"] = "atan",
    };

    /// <summary>The names in the run of letters that starts at an index.</summary>
    public List<TexSymbol> Split(int start)
    {
        // \alpha r is a product even where the model has alphar, which prints with a subscript. \Delta t may have no other reading.
        var readings = Readings(start, joinsAlphabets: false) is [_, ..] found ? found : Readings(start, joinsAlphabets: true);
        var notation = readings.SelectMany(reading => reading).Where(symbol => symbol.IsNotation).ToList();
        var distinct = readings
            .Where(reading => !notation.Exists(symbol => TakesApart(reading, symbol)))
            .GroupBy(reading => string.Join("*", reading.Select(symbol => symbol.Meaning.Text)))
            .ToList();
        if (distinct is [var only])
            return only.First();
        if (readings.Count == 0)
            throw Unknown(start);
        throw LatexErrors.Ambiguous(
            Span(start, readings[0][^1].End),
            distinct.Select(reading => reading.Key),
            @"Put \, between factors, write one name as \mathrm{...}, or give it a 'notation'."
        );
    }

    /// <summary>The plain spelling of letters with a subscript: <c>\beta_1</c> is beta1.</summary>
    public static string Spelt(IEnumerable<TexNode> nodes, string beforeSubscript = "") =>
        string.Concat(
            nodes.Select(node =>
                node.Kind switch
                {
                    TexKind.Below => beforeSubscript + Spelt(node.Inner, beforeSubscript),
                    TexKind.Letter or TexKind.Word or TexKind.Number => node.Text,
                    _ => "?",
                }
            )
        );

    private static bool TakesApart(List<TexSymbol> reading, TexSymbol whole) =>
        reading.Exists(first => first.Start == whole.Start && first.End < whole.End) && reading.Exists(last => last.End == whole.End);

    private Location Span(int start, int end) => TexNode.Span(nodes.GetRange(start, end - start));

    private bool GoesOn(int at) => at < nodes.Count && nodes[at].IsSymbol && !nodes[at].IsSpaced;

    private List<List<TexSymbol>> Readings(int start, bool joinsAlphabets)
    {
        // Forwards, with the readings that reach each index, so that a long run takes no stack.
        var reaching = new SortedDictionary<int, List<List<TexSymbol>>>
        {
            [start] =
            [
                [],
            ],
        };
        List<List<TexSymbol>> whole = [];
        while (reaching.Count > 0)
        {
            var first = reaching.First();
            reaching.Remove(first.Key);
            foreach (var symbol in Symbols(first.Key, joinsAlphabets))
            {
                var longer =
                    !GoesOn(symbol.End) ? whole
                    : reaching.TryGetValue(symbol.End, out var known) ? known
                    : reaching[symbol.End] = [];
                longer.AddRange(first.Value.Take(MostReadings - longer.Count).Select(List<TexSymbol> (before) => [.. before, symbol]));
            }
        }

        // The e of exp(x) is not Euler's number, whatever x and p are.
        return whole.Count > 1 && whole.FindAll(reading => !reading.Exists(IsBareEuler)) is [_, ..] others ? others : whole;
    }

    private bool IsBareEuler(TexSymbol symbol) =>
        symbol is { IsBuiltIn: true, Meaning.Text: "e" } && nodes.ElementAtOrDefault(symbol.End)?.Kind != TexKind.Above;

    /// <summary>The names that can start at an index.</summary>
    private List<TexSymbol> Symbols(int start, bool joinsAlphabets)
    {
        var (symbols, key) = (new List<TexSymbol>(), "");
        for (var end = start + 1; end <= Math.Min(nodes.Count, start + LongestSymbol); end++)
        {
            var (last, next) = (nodes[end - 1], nodes.ElementAtOrDefault(end));
            key += last.Key;
            var isWhole = next?.Kind != TexKind.Below && (next is not { Kind: TexKind.Number, IsSpaced: false } || last.IsScript);
            if (glossary.Notation.TryGetValue(key, out var meaning) && (isWhole || glossary.IndexedBy(meaning.Text) > 0))
            {
                // With "T^c" in the notation, it is no power of T.
                if (!last.IsSymbol)
                    symbols.RemoveAll(shorter => !GoesOn(shorter.End));
                symbols.Add(new(start, end, meaning) { IsNotation = true });
            }
            else
            {
                symbols.AddRange(Named(start, end, key, isWhole, joinsAlphabets));
            }

            if (next is null || next.IsSpaced || (last.IsScript && next.IsSymbol))
                break;
        }

        return symbols;
    }

    private IEnumerable<TexSymbol> Named(int start, int end, string key, bool isWhole, bool joinsAlphabets)
    {
        var own = nodes.GetRange(start, end - start);
        var letters = own.FindAll(node => node.IsSymbol);
        if (letters.Count > 1 && !joinsAlphabets && letters.Exists(node => node.Text.Length > 1))
            return [];
        var spellings = new[] { Spelt(own), Spelt(own, "_") }.Distinct().ToList();
        var names = spellings.FindAll(glossary.Has);
        if (names.Count == 0 && key.StartsWith(@"\var", StringComparison.Ordinal))
            names = [.. spellings.Select(spelling => spelling["var".Length..]).Where(glossary.Has)];

        // \max is the function even where the model has a parameter of that name.
        if (names.Count > 0 && own is not [{ Kind: TexKind.Word, IsUpright: true }])
            return names.Where(name => isWhole || glossary.IndexedBy(name) > 0).Select(name => new TexSymbol(start, end, new(name)));
        return
            BuiltIn(own, key, nodes.Skip(end).FirstOrDefault(node => !node.IsScript && !node.Is("'"))) is { } builtIn
            && (isWhole || builtIn is not ("e" or "pi"))
            ? [new(start, end, new(builtIn)) { IsBuiltIn = true }]
            : [];
    }

    private static string? BuiltIn(List<TexNode> own, string key, TexNode? next)
    {
        var name =
            Printed.TryGetValue(key, out var plain) ? plain
            : Builtins.Functions.TryGetValue(key, out var function) && function.Apply is not null ? key
            : null;
        return name is "e" or "pi" || own is [{ Kind: TexKind.Word }] || next?.Kind == TexKind.Brackets ? name : null;
    }

    /// <summary>Names the letters at which every attempt stops.</summary>
    private DiagnosticException Unknown(int start)
    {
        var reached = new SortedSet<int> { start };
        for (var at = start; at <= reached.Max; at++)
            reached.UnionWith(reached.Contains(at) ? Symbols(at, joinsAlphabets: true).Select(symbol => symbol.End) : []);
        var (from, to) = (reached.Max, reached.Max + 1);

        // Capitals that stand together are most often one name, as TCU is, even if the model has a T.
        while (from > start && IsCapital(from - 1) && IsCapital(from))
            from--;
        while (IsCapital(to - 1) && GoesOn(to) && IsCapital(to) && nodes[to].Location.Start == nodes[to - 1].Location.End)
            to++;
        to += nodes.ElementAtOrDefault(to)?.Kind is TexKind.Below or TexKind.Number ? 1 : 0;
        var place = Span(from, to);
        var nearest = Spelling.Nearest(Spelt(nodes.GetRange(from, to - from)), glossary.Model.All.Select(own => own.Name));
        return new(LatexErrors.UnknownSymbol.At(place, UserText.Excerpt(place.Text), nearest ?? "name"));
    }

    private bool IsCapital(int at) => nodes[at] is { Kind: TexKind.Letter, Text: [>= 'A' and <= 'Z'] };
}
