namespace ImperfectEpq.Tables;

/// <summary>Finds the name in one header: "K", "K ($)", "K, $", "Order cost (K)" or "Order cost K".</summary>
internal sealed class LabelParser(TableNames names)
{
    // Longer text is a sentence, and no header.
    private const int LongestHeader = 200;

    private const string Cyrillic = "АВСЕНІЈКМОРЅТХУасеһіјкорѕхумтвн",
        Latin = "ABCEHIJKMOPSTXYacehijkopsxymtbh";

    private static readonly char[] Separators = [',', ';', ':', '=', '-', '–', '—', '\n'];
    private static readonly HashSet<string> Functions = [.. "ln log exp sqrt max min abs var sum mean avg std sd".Split(' ')];

    public Label Parse(string text)
    {
        if (text.Length is 0 or > LongestHeader)
            return Label.Plain(text);
        if (names.Match(text) is [_, ..] exact)
            return new(text, exact, Fit.Exact, []);
        var narrow = RawRow.Narrow(text).ToString();
        var phrase = Phrase.Of(narrow);
        var (headed, described) = (Headed(text, narrow, phrase), Described(text, phrase));

        // "Cost (K)" is K though the objective is called cost, and "D (K)" is D.
        var isDescription =
            described is not null
            && (headed is null || !headed.Names.Any(names.IsInput) || (described.IsNamed && !headed.Names.Contains(phrase.Head)));
        return (isDescription ? described : headed) ?? Unbracketed(text, phrase) ?? Label.Plain(text);
    }

    /// <summary>A name, and then only brackets and units.</summary>
    private Label? Headed(string text, string narrow, Phrase phrase)
    {
        var found = Lookup(phrase.Head);
        if (found.Count == 0 && Lookup(phrase.Head.TrimEnd('*', '†', '‡', ':', '=', ' ')) is var marked && marked.Any(names.IsInput))
            found = marked;

        // In a paper's table, TC(0) is a value of a function, and not the optimum's.
        var isCall = phrase.Brackets.Count > 0 && !char.IsWhiteSpace(narrow.TrimStart().ElementAtOrDefault(phrase.Head.Length));
        if (found.Count == 0 || (isCall && !found.Any(names.IsInput) && !Units.HasUnitSign(phrase.Brackets[0])))
            return null;
        return !phrase.Tail.Any(char.IsLetterOrDigit) || Units.IsUnit(phrase.Tail)
            ? new(text, found, Fit.Inexact, [.. phrase.Brackets, phrase.Tail])
            : null;
    }

    /// <summary>Words, with a name in brackets that may share them with a unit: "Demand (D, kg)".</summary>
    private Label? Described(string text, Phrase phrase)
    {
        if (Functions.Contains(phrase.Head) || (phrase.Words.Length == 1 && char.IsAscii(phrase.Words[0])))
            return null;
        List<string> pieces = [.. phrase.Brackets.SelectMany(bracket => bracket.Split([", ", "; ", ": "], StringSplitOptions.TrimEntries))];
        return pieces
            .Select((piece, i) => Lookup(piece) is [var name] ? Of(piece, name, i) : null)
            .OfType<Label>()
            .MaxBy(label => label.Fit);

        Label Of(string piece, string name, int index)
        {
            var description = names.Describe(name);
            var isDuration = Units.IsDurationIn(phrase.Words, piece) && !Units.IsDuration(description);
            var isSure = !isDuration && (phrase.Words == "" || IsNoUnit(piece) || Phrase.Fits(phrase.Words, description));
            return new(text, [name], isSure ? Fit.Inexact : Fit.Doubtful, [phrase.Head, phrase.Tail, .. pieces.Where((_, i) => i != index)])
            {
                IsDescribed = true,
                IsDuration = isDuration,
            };
        }
    }

    /// <summary>A name before a unit, or before or after words that the model's description of it has.</summary>
    private Label? Unbracketed(string text, Phrase phrase)
    {
        var head = phrase.Head;
        var first = head.TakeWhile(IsOfName).Count();
        var last = head.Length - head.Reverse().TakeWhile(IsOfName).Count();
        return With(head[..first], head[first..], mayBeUnit: true) ?? With(head[last..], head[..last], mayBeUnit: false);

        Label? With(string written, string rest, bool mayBeUnit)
        {
            if (Lookup(written) is not [var name] || rest.Length == 0)
                return null;
            var (isParted, description) = (rest.Trim(' ').Trim(Separators) != rest.Trim(' '), names.Describe(name));
            var isUnit = mayBeUnit && names.IsInput(name) && Units.IsUnit(rest) && Lookup(rest.TrimStart('/', ' ')).Count == 0;
            var isWords =
                Phrase.Fits(rest, description, inFull: !isParted) && (Units.IsDuration(description) || !Units.IsDurationIn(rest, written));
            return isUnit || isWords ? new(text, [name], Fit.Inexact, [rest, .. phrase.Brackets, phrase.Tail]) : null;
        }
    }

    private IReadOnlyList<string> Lookup(string text) =>
        names.Match(text) is [_, ..] found
            ? found
            : names.Match(string.Concat(text.Select(c => Cyrillic.IndexOf(c) is >= 0 and var at ? Latin[at] : c)));

    private static bool IsOfName(char c) => char.IsLetter(c) || char.IsNumber(c) || c == '_';

    /// <summary>No unit is written as beta1, h_b or θ is.</summary>
    private static bool IsNoUnit(string name) =>
        name.Contains('_') || (name.Length > 3 && char.IsDigit(name[^1])) || name.Any(c => c is >= 'α' and <= 'ω' and not 'μ');
}
