using System.Text.RegularExpressions;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Tries the edits of a refuted claim from the smallest up: each in doubles at a few points, and the survivors by proof.</summary>
internal sealed partial class Repairer
{
    private const int NearFailure = 4;
    private const int Elsewhere = 2;
    private const int MaxProofs = 6;
    private const long AlternativeBudget = 300_000;
    private const int MaxLength = 2000;
    private const int MaxEntryNodes = 9;
    private const int MaxBorrowedParts = 12;

    private readonly Setting _setting;
    private readonly Location _claim;
    private readonly IReadOnlyList<ExpressionSyntax> _formulas;
    private readonly Sieve _sieve;
    private readonly Plausibility _plausibility;

    /// <param name="setting">The claim's setting.</param>
    /// <param name="refutation">Where it fails.</param>
    /// <param name="claim">Its text.</param>
    /// <param name="formulas">The formulas in it that may hold the slip, the likeliest first.</param>
    /// <param name="residual">What should be zero.</param>
    public Repairer(Setting setting, Refutation refutation, Location claim, IReadOnlyList<ExpressionSyntax> formulas, Residual residual)
    {
        (_setting, _claim, _formulas) = (setting, claim, formulas);
        var walk = refutation.Walk;
        var around = Enumerable
            .Repeat(refutation.Reading, NearFailure)
            .Concat(Enumerable.Repeat(walk.Home ?? refutation.Reading, Elsewhere));
        _sieve = new(setting, [.. around.Select(reading => walk.Named(walk.Near(walk.Near(reading))))], formulas, residual);
        _plausibility = new(_sieve, formulas);
    }

    /// <summary>
    /// Whether the formulas are the right and the left of an equation, and not the values of a point, which come in order.
    /// </summary>
    private bool IsEquation => _formulas is [var right, var left] && left.Location.Start < right.Location.Start;

    /// <summary>The check's own definitions that a formula uses, nearest first.</summary>
    public static IReadOnlyList<DefinitionSyntax> Definitions(Setting setting, ExpressionSyntax formula, bool intoCalculus = false)
    {
        List<DefinitionSyntax> found = [];
        for (var i = -1; i < found.Count; i++)
        {
            var names = Edits
                .Operands(i < 0 ? formula : found[i].Value, intoCalculus)
                .Select(node => (node as CallSyntax)?.Function ?? node as NameSyntax);
            var used = names
                .OfType<NameSyntax>()
                .Select(name => setting.Declarations.Find(name.Name))
                .OfType<Declaration>()
                .Where(setting.IsPrinted);
            found.AddRange([.. used.Distinct().Select(declaration => (DefinitionSyntax)declaration.Statement).Except(found)]);
        }

        return found;
    }

    /// <param name="isProved">Whether the claim is proved in a section, with the formula of that index replaced.</param>
    public Repair? Find(Func<Declarations, int, ExpressionSyntax, bool> isProved)
    {
        if (_sieve.Failing.Length == 0)
            return null;
        var sides = Sides();
        if (FirstProved(Candidates(sides)) is not { } changes)
            return null;
        var repair = new Repair(string.Join(", and ", changes.Select(Described)), string.Join("; ", changes.Select(Repaired)))
        {
            Changes =
            [
                .. changes.Select(own =>
                    ((own.Target.Definition?.Value ?? _formulas[own.Target.Index]).Location, own.Text, Described(own))
                ),
            ],
        };
        if (changes is not [{ Target: { Definition: null, Index: var index } }])
            return repair;

        // A formula and its mean or derivative are both printed, and a mismatch does not say which has the slip.
        var sources = _formulas
            .Where(
                (formula, i) =>
                    i != index && Definitions(_setting, formula, intoCalculus: true).Count > Definitions(_setting, formula).Count
            )
            .SelectMany(formula => sides[formula].Value.Where(search => search.Target.IsInCalculus));
        var other = Work.Try(AlternativeBudget, () => FirstProved(Singles([.. sources], 0, SingleEdits.LeastKinds)), null);
        return other is [var only] ? repair with { Edit = $"{repair.Edit}; or else {Described(only)}" } : repair;

        Change[]? FirstProved(IEnumerable<Change[]> candidates) =>
            candidates
                .DistinctBy(own => string.Join('\n', own.Select(change => change.Target.Text + change.Text)))
                .Where(own => !_plausibility.IsTrivial(own))
                .Take(MaxProofs)
                .FirstOrDefault(own =>
                    Array.Find(own, change => change.Target.Definition is null) is var edited
                    && isProved(Redefined(own), edited?.Target.Index ?? 0, edited?.Formula ?? _formulas[0])
                );
    }

    private static IEnumerable<Change[]> Singles(List<SingleEdits> searches, int fromKind, int toKind) =>
        from kind in Enumerable.Range(fromKind, Math.Min(toKind, searches.FirstOrDefault()?.Kinds ?? fromKind) - fromKind)
        from search in searches
        from change in search.OfKind(kind)
        select new[] { change };

    private static string OneLine(string text) => Spacing().Replace(text, " ").Trim();

    [GeneratedRegex(@"(#[^\r\n]*|\s)+")]
    private static partial Regex Spacing();

    private static string Described(Change change) =>
        change.Target.Definition is { } definition ? $"in {definition.Name.Name}, {change.Description}" : change.Description;

    private string Repaired(Change change)
    {
        var (whole, part) = change.Target.Definition is { } definition
            ? (definition.Location, definition.Value.Location)
            : (_claim, _formulas[change.Target.Index].Location);
        return OneLine(whole.Text[..(part.Start - whole.Start)] + change.Text + whole.Text[(part.End - whole.Start)..]);
    }

    private Declarations Redefined(Change[] changes) =>
        Array.TrueForAll(changes, change => change.Target.Definition is null)
            ? _setting.Section
            : _setting.Section.Base!.With(
                _setting.Section.Syntax.Statements.Select(statement =>
                    Array.Find(changes, change => ReferenceEquals(statement, change.Target.Definition)) is { } own
                        ? own.Target.Definition! with
                        {
                            Value = own.Formula,
                        }
                        : statement
                ),
                new()
            );

    /// <summary>The searches of each formula and its definitions. One that spells something out comes before a bare name.</summary>
    private OrderedDictionary<ExpressionSyntax, Lazy<List<SingleEdits>>> Sides() =>
        new(
            _formulas
                .Select(
                    (formula, index) =>
                        KeyValuePair.Create(
                            formula,
                            new Lazy<List<SingleEdits>>(() =>
                                [.. Targets(formula, index).Select(target => new SingleEdits(_sieve, target))]
                            )
                        )
                )
                .OrderByDescending(side => Edits.SizeOf(side.Key) > 1 || Definitions(_setting, side.Key).Count > 0),
            ReferenceEqualityComparer.Instance
        );

    /// <summary>The edits of the printed side, with the least ones of what it is derived from; then those of the other side, then pairs,
    /// then long lost parts, and last what reads badly.</summary>
    private IEnumerable<Change[]> Candidates(OrderedDictionary<ExpressionSyntax, Lazy<List<SingleEdits>>> sides)
    {
        var (printed, others) = (sides.GetAt(0).Value.Value, sides.Values.Skip(1));
        var singles = Singles(printed, 0, SingleEdits.LeastKinds)
            .Concat(others.SelectMany(side => Singles(side.Value.FindAll(search => search.Target.IsInCalculus), 0, SingleEdits.LeastKinds)))
            .Concat(Singles(printed, SingleEdits.LeastKinds, int.MaxValue))
            .Concat(others.SelectMany(side => Singles(side.Value, 0, SingleEdits.InventiveKinds)))
            .Concat(
                others.SelectMany(side =>
                    Singles(
                        side.Value.FindAll(search => search.Target.Definition is not null || !IsEquation),
                        SingleEdits.InventiveKinds,
                        int.MaxValue
                    )
                )
            );
        var pairs = new DoubleEdits(_sieve, sides.Values.SelectMany(side => side.Value)).Find();
        List<Change[]> untidy = [];
        var isNearCopy = false;
        foreach (var changes in singles.Concat(pairs).Concat(Solved(printed)))
        {
            isNearCopy |= IsEquation && changes is [{ Target.Definition: null } only] && _plausibility.IsCopy(only);
            if (isNearCopy && Array.Exists(changes, change => change.Target.Definition is null))
                continue;
            if (Array.Exists(changes, Plausibility.IsUntidy))
                untidy.Add(changes);
            else
                yield return changes;
        }

        foreach (var changes in untidy)
            yield return changes;
    }

    // Against a number, the lost part would only cancel what is printed.
    private IEnumerable<Change[]> Solved(List<SingleEdits> searches) =>
        from target in searches.Select(search => search.Target)
        where IsEquation && target.Definition is null && Edits.SizeOf(target.Formula) > 1 && _formulas[1 - target.Index] is not NumberSyntax
        from change in new LostParts(_setting, _formulas[1 - target.Index]).Of(target)
        where _sieve.Passes(change)
        select new[] { change };

    private IEnumerable<Target> Targets(ExpressionSyntax formula, int index)
    {
        var (plain, all) = (Definitions(_setting, formula), Definitions(_setting, formula, intoCalculus: true));
        var inCalculus = all.Select(own => own.Value)
            .Append(formula)
            .SelectMany(own => own.Descendants())
            .Where(Screen.IsCalculus)
            .SelectMany(own => Definitions(_setting, own, intoCalculus: true))
            .ToList();
        foreach (var definition in plain.Union(all).Prepend(null))
        {
            var text = OneLine((definition?.Value ?? formula).Location.Text);
            if (
                text.Length > MaxLength
                || (IsEquation && definition is null && text == "0")
                || (index > 0 && definition is null && formula is NameSyntax)
                || Target.Parse(text) is not { } parsed
            )
                continue;
            _sieve.Screen.Keep(parsed);
            var target = new Target(index, definition, parsed)
            {
                IsInCalculus = inCalculus.Contains(definition!),
                Vocabulary = Vocabulary(parsed, definition),
            };

            // What a claim is about, such as the diff(cost, Q) on its left, is not searched as closely as what it prints.
            var isSubject = definition is null && index > 0 && Edits.SizeOf(parsed) == 1;
            yield return target with
            {
                IsSampled = !isSubject && _sieve.CanSample(target),
            };
        }
    }

    /// <summary>
    /// What could stand in a hole: the formula's own names and parts first, then the model's names, moments and brackets.
    /// </summary>
    private List<ExpressionSyntax> Vocabulary(ExpressionSyntax formula, DefinitionSyntax? definition)
    {
        static bool IsSmall(ExpressionSyntax node) => node.Descendants().Count() <= MaxEntryNodes;
        var own = Edits
            .Operands(formula, intoCalculus: true)
            .Where(node => node is NameSyntax or GroupSyntax or ExpectationSyntax or CallSyntax && IsSmall(node));
        var declared = _setting
            .Declarations.All.Where(declaration => declaration.Variables.Count == 0 && declaration.Statement is not BaselineSyntax)
            .ToList();

        // Any formula less its own name is zero.
        var isAboutZero = _formulas.Any(other => other is NumberSyntax { Value.IsZero: true });
        var borrowed = _formulas
            .Concat(declared.Where(own => !_setting.IsPrinted(own)).Select(declaration => declaration.Formula).OfType<ExpressionSyntax>())
            .SelectMany(other => other.Descendants())
            .Where(node => node is SumSyntax or CallSyntax && IsSmall(node))
            .Where(node => node.Descendants().OfType<CallSyntax>().All(call => _sieve.Screen.Elementary(call) is not null))
            .Select(node => OneLine(Edits.Bracketed(node)));
        var texts = own.OrderBy(node => node is not NameSyntax)
            .Select(node => node.Location.Text)
            .Concat(definition?.Parameters.Select(name => name.Name) ?? _setting.FreeVariables.Select(symbol => symbol.Name))
            .Concat(declared.Where(own => own.IsInput || !isAboutZero).OrderBy(_setting.IsPrinted).Select(declaration => declaration.Name))
            .Concat(
                declared
                    .Where(declaration => declaration.Statement is RandomSyntax)
                    .SelectMany(random => new[] { $"E[{random.Name}]", $"E[{random.Name}^2]", $"(1 - E[{random.Name}])" })
            )
            .Concat(borrowed.Distinct().Take(isAboutZero ? 0 : MaxBorrowedParts));

        // Writing one side in place of the other would make any identity true.
        var sides = _formulas.Select(other => OneLine(other.Location.Text)).SelectMany(text => new[] { text, $"({text})" });
        List<ExpressionSyntax> entries =
        [
            .. texts.Distinct().Except([.. sides, definition?.Name.Name]).Select(text => Target.Parse(text!)).OfType<ExpressionSyntax>(),
        ];
        entries.ForEach(_sieve.Screen.Keep);
        return entries;
    }
}
