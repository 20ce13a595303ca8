using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>What might fill a hole.</summary>
internal sealed record Guess(string Text, Func<Place, Arguments?, double> Value);

/// <summary>An edit that did not mend a claim alone, but may be one of two that do.</summary>
/// <param name="Open">The edit, with any hole still in it.</param>
/// <param name="Edit">The same as text.</param>
/// <param name="Guess">What was tried in the hole.</param>
/// <param name="Kind">Its kind's place among the kinds.</param>
/// <param name="Gap">What it left at the first failing point.</param>
internal sealed record Attempt(Change Open, Edit Edit, Guess? Guess, int Kind, double Gap)
{
    public Edit Filled => Guess is null ? Edit : Edit.Filled(Guess.Text);
}

/// <summary>Finds the single edits of a target that pass the sieve, kind by kind from the smallest.</summary>
internal sealed class SingleEdits
{
    /// <summary>The kinds before this one change a single sign, name or bracket.</summary>
    public const int LeastKinds = 13;

    /// <summary>The kinds from this one on make up a product, and could carry a part of one side over to the other.</summary>
    public const int InventiveKinds = 16;

    /// <summary>The kinds before this one can be one of two edits. Later ones move or invent more.</summary>
    public const int SmallKinds = 17;

    private const int MaxNamesInCalculus = 12;
    private const int LargestGuess = 12;

    // A longer formula has so many places for a pair of brackets that they are tried late.
    private const int ShortFormula = 30;

    private readonly Sieve _sieve;
    private readonly Edits _edits;
    private readonly Func<IEnumerable<Edit>>[] _kinds;
    private readonly Dictionary<string, (double[] Values, Arguments?[] Arguments)?> _needs = [];
    private readonly HashSet<int> _exhausted = [];
    private int _kind;

    public SingleEdits(Sieve sieve, Target target)
    {
        (_sieve, Target, _edits) = (sieve, target, target.Edits());
        _kinds =
        [
            _edits.Signs,
            _edits.Operators,
            _edits.StrayFactors,
            _edits.Exponents,
            () => _edits.Numbers().SelectMany(edit => Guesses(edit, LikelyNumbers(edit))),
            () => _edits.Numbers().SelectMany(edit => Fillings(edit, 0)),
            () => Replacements(IsName, IsName),
            _edits.Brackets,
            _edits.Expectations,
            _edits.StrayTerms,
            _edits.LostFunctions,
            () => _edits.Size <= ShortFormula ? _edits.LostBrackets() : [],
            () => _edits.LostFactors().SelectMany(edit => Guesses(edit, SmallFactors.Concat(LikelyFactors))),
            () => Lost(0).Concat(Lost(1)),
            _edits.Exchanges,
            () => Replacements(IsName, entry => !IsName(entry)).Concat(_edits.LostExponents().SelectMany(edit => Guesses(edit, Entries))),
            () => Lost(2),
            () => Replacements(part => !IsName(part), _ => true),
            () => _edits.LostPartners().SelectMany(edit => Fillings(edit, 0).Concat(Fillings(edit, 1))),
            () => _edits.Size > ShortFormula ? _edits.LostBrackets() : [],
            _edits.StrayRuns,
            () => Lost(3),
            () => _edits.LostFactors().SelectMany(LostSums),
        ];
    }

    public Target Target { get; }
    public int Kinds => _kinds.Length;
    public int Size => _edits.Size;
    public List<Attempt> Attempts { get; } = [];

    private static IEnumerable<Guess> SmallFactors =>
        Enumerable.Range(2, 3).SelectMany(n => new Guess[] { new($"*{n}", (_, _) => n), new($"/{n}", (_, _) => 1.0 / n) });

    private List<Guess> Entries => field ??= [.. Target.Vocabulary.Select(GuessOf)];

    private List<Guess> LikelyFactors =>
        field ??= [
            .. Entries.SelectMany(guess =>
                new Guess[]
                {
                    new("*" + guess.Text, guess.Value),
                    new("/" + guess.Text, (place, arguments) => 1 / guess.Value(place, arguments)),
                }
            ),
        ];

    /// <summary>The edits of a kind that pass. There are none once they have all been given.</summary>
    public IEnumerable<Change> OfKind(int kind)
    {
        if (_exhausted.Contains(_kind = kind))
            yield break;
        foreach (var edit in _kinds[kind]())
        {
            if (ChangeOf(edit) is { } change && Tries(change, edit, null))
                yield return change;
        }

        _exhausted.Add(kind);
    }

    private static bool IsName(ExpressionSyntax part) => part is NameSyntax or ExpectationSyntax;

    private static IEnumerable<Guess> LikelyNumbers(Edit edit) =>
        Enumerable
            .Range(1, LargestGuess)
            .Select(n => (double)n)
            .Concat([edit.Printed * 10, edit.Printed / 10])
            .Select(value => Decimals.Round(value, Decimals.MaxDigits))
            .Where(double.IsFinite)
            .Select(value => new Guess(TextPrinter.Print(Decimals.Exact(value)), (_, _) => value));

    private Change? ChangeOf(Edit edit) => Target.Parse(edit.Text) is { } formula ? new(Target, formula, edit.Description) : null;

    private bool Tries(Change change, Edit edit, Guess? guess)
    {
        if (guess is not null)
            _sieve.Screen.Hole = guess.Value;
        if (_sieve.Passes(change))
            return true;

        // An edit that leaves no value, as under a root, can still be the first of two.
        Attempts.Add(new(change, edit, guess, _kind, _sieve.LastGap));
        return false;
    }

    private Guess GuessOf(ExpressionSyntax entry) =>
        new(entry.Location.Text, (place, arguments) => _sieve.Screen.At(place, entry, arguments));

    private IEnumerable<Edit> Replacements(Func<ExpressionSyntax, bool> isReplaced, Func<ExpressionSyntax, bool> isTried)
    {
        var entries = Target.Vocabulary.Where(isTried).ToList();
        List<string> nearby = [.. entries.OfType<NameSyntax>().Select(name => name.Name).Take(MaxNamesInCalculus)];
        var guesses = entries.ConvertAll(GuessOf);
        return _edits.Names(nearby, isReplaced).SelectMany(edit => Guesses(edit, guesses));
    }

    /// <summary>The edit with each guess that fits its hole. The text is parsed once for them all.</summary>
    private IEnumerable<Edit> Guesses(Edit edit, IEnumerable<Guess> guesses) =>
        edit.Gap == Gap.None ? [edit]
        : ChangeOf(edit) is { } open ? guesses.Where(guess => Tries(open, edit, guess)).Select(guess => edit.Filled(guess.Text))
        : [];

    private IEnumerable<Edit> Lost(int degree) =>
        _edits.LostFactors().Concat(_edits.LostTerms()).SelectMany(edit => Fillings(edit, degree));

    private IEnumerable<Edit> Fillings(Edit edit, int degree)
    {
        if (edit.Gap == Gap.None || NeedsOf(edit) is not var (values, scopes))
            return [];
        if (edit.Gap == Gap.Number)
            return Fitting.Constant(values) is { } number && TextPrinter.Print(number) is var text
                ? [edit.Filled(number.Sign < 0 || text.Contains('/') ? $"({text})" : text)]
                : [];

        return from product in Fitting.Products(values, degree == 0 ? [] : ValuesOfEntries(scopes), degree)
               let factors = Fitting.AsFactors(product.Number, product.Factors)
               where edit.Gap == Gap.Term || (product.Number.Sign > 0 && factors.Length > 0)
               select edit.Filled(edit.Gap == Gap.Factor ? factors : Fitting.AsTerm(product.Number, product.Factors));
    }

    /// <summary>A lost factor or divisor such as (h + b) or (1 - D/P), which the model nowhere writes.</summary>
    private IEnumerable<Edit> LostSums(Edit edit)
    {
        if (NeedsOf(edit) is not var (values, scopes))
            return [];
        var entries = ValuesOfEntries(scopes)
            .FindAll(entry => entry.Text.All(char.IsLetterOrDigit) || entry.Text.StartsWith("E[", StringComparison.Ordinal));
        return from sign in "*/"
               from first in entries.Prepend((Text: "1", Values: Array.ConvertAll(values, _ => 1.0)))
               let rest = values.Select((value, i) => (sign == '*' ? value : 1 / value) - first.Values[i]).ToArray()
               from degree in Enumerable.Range(first.Text == "1" ? 1 : 0, 2)
               from term in Fitting.Products(rest, entries, degree)
               where term.Factors.TrueForAll(factor => factor.Text != first.Text)
               select edit.Filled($"{sign}({first.Text} {Fitting.AsTerm(term.Number, term.Factors)})");
    }

    private List<(string Text, double[] Values)> ValuesOfEntries(Arguments?[] scopes) =>
        Entries.ConvertAll(entry =>
            (entry.Text, _sieve.Failing.Select((point, i) => entry.Value(_sieve.Places[point], scopes[i])).ToArray())
        );

    private (double[] Values, Arguments?[] Arguments)? NeedsOf(Edit edit) =>
        _needs.TryGetValue(edit.Text, out var known) ? known : _needs[edit.Text] = Needs(edit);

    /// <summary>The value that the hole needs at each point where the claim fails, and the arguments around it there.</summary>
    private (double[], Arguments?[])? Needs(Edit edit)
    {
        if (ChangeOf(edit) is not { } open)
            return null;
        var (values, scopes) = (new double[_sieve.Failing.Length], new Arguments?[_sieve.Failing.Length]);
        for (var i = 0; i < values.Length; i++)
        {
            (values[i], scopes[i]) = _sieve.Need(
                _sieve.Failing[i],
                open,
                edit.Gap == Gap.Factor ? 1 : edit.Printed,
                edit.Gap == Gap.Factor
            );
            if (double.IsNaN(values[i]) || (edit.Gap == Gap.Number && Math.Abs(values[i] - values[0]) > 1e-4 * Math.Abs(values[0])))
                return null;
        }

        return (values, scopes);
    }
}
