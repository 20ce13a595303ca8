using System.Text.RegularExpressions;
using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>How far some formulas' values are from making a claim true at a point, and the size against which that is small.</summary>
internal delegate (double Gap, double Size) Residual(IReadOnlyDictionary<Symbol, double> point, double[] values);

/// <summary>Tries the edits of a refuted claim from the smallest up: each in doubles at a few points, and the survivors by proof.</summary>
internal sealed partial class Repairer
{
    private const int NearFailure = 4;
    private const int Elsewhere = 2;
    private const int MaxProofs = 6;
    private const int MaxLength = 2000;
    private const int MaxDegree = 3;
    private const int MaxNamesInCalculus = 12;
    private const int LargestGuess = 12;

    // A longer formula has so many places for a pair of brackets that they are tried late.
    private const int ShortFormula = 30;

    // An edit passes when it leaves a gap that is rounding, or one that cancellation explains and that is far less than before.
    private const double Rounding = 1e-9;
    private const double Cancellation = 1e-6;
    private const double Improvement = 1e-4;

    private readonly Setting _setting;
    private readonly Location _claim;
    private readonly IReadOnlyList<ExpressionSyntax> _formulas;
    private readonly Residual _residual;
    private readonly Screen _screen;
    private readonly double[] _gaps;
    private readonly int[] _failing;
    private readonly Dictionary<(Target, Edit), (double[] Values, Screen.Arguments?[] Arguments)?> _needs = [];

    /// <param name="setting">The claim's setting.</param>
    /// <param name="refutation">Where it fails.</param>
    /// <param name="claim">Its text.</param>
    /// <param name="formulas">The formulas in it that may hold the slip, the likeliest first.</param>
    /// <param name="residual">What should be zero.</param>
    public Repairer(Setting setting, Refutation refutation, Location claim, IReadOnlyList<ExpressionSyntax> formulas, Residual residual)
    {
        (_setting, _claim, _formulas, _residual) = (setting, claim, formulas, residual);
        var walk = refutation.Walk;
        var around = Enumerable
            .Repeat(refutation.Reading, NearFailure)
            .Concat(Enumerable.Repeat(walk.Home ?? refutation.Reading, Elsewhere));
        _screen = new(setting, [.. around.Select(reading => walk.Named(walk.Near(walk.Near(reading))))]);
        var before = _screen.Points.Select((_, point) => ResidualAt(point, formulas)).ToList();
        _gaps = [.. before.Select(own => Math.Abs(own.Gap))];
        _failing = [.. Enumerable.Range(0, before.Count).Where(point => _gaps[point] > Rounding * before[point].Size)];
    }

    /// <summary>A formula to edit: one of the claim's, or that of a definition which it uses.</summary>
    private sealed record Target(int Index, DefinitionSyntax? Definition, Edits Edits, IReadOnlyList<ExpressionSyntax> Vocabulary);

    private sealed record Guess(string Text, Func<int, Screen.Arguments?, double> Value);

    /// <summary>The check's own definitions that a formula uses outside calculus, nearest first.</summary>
    public static IReadOnlyList<DefinitionSyntax> Definitions(Setting setting, ExpressionSyntax formula)
    {
        List<DefinitionSyntax> found = [];
        for (var i = -1; i < found.Count; i++)
        {
            var names = Edits
                .Operands(i < 0 ? formula : found[i].Value, intoCalculus: false)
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
        if (_failing.Length == 0)
            return null;
        var sides = _formulas
            .Select((formula, index) => Targets(formula, index).ToList())
            .OrderByDescending(side => side.Sum(target => target.Edits.Size) > 1);
        var survivors = sides.SelectMany(Survivors).DistinctBy(own => (own.Target, own.Edit.Text)).Take(MaxProofs);
        foreach (var ((index, definition, _, _), edit) in survivors)
        {
            var (edited, section) = (Parse(edit.Text)!, _setting.Section);
            if (definition is null ? !isProved(section, index, edited) : !isProved(Redefined(definition, edited), index, _formulas[index]))
                continue;
            var (whole, part) = definition is null ? (_claim, _formulas[index].Location) : (definition.Location, definition.Value.Location);
            var repaired = OneLine(whole.Text[..(part.Start - whole.Start)] + edit.Text + whole.Text[(part.End - whole.Start)..]);
            return new(definition is null ? edit.Description : $"in {definition.Name.Name}, {edit.Description}", repaired);
        }

        return null;
    }

    private static string OneLine(string text) => Spacing().Replace(text, " ").Trim();

    [GeneratedRegex(@"(#[^\r\n]*|\s)+")]
    private static partial Regex Spacing();

    private static ExpressionSyntax? Parse(string text)
    {
        Work.Spend(text.Length / 4);
        return Parser.ParseExpression(new("repair", text), new());
    }

    private Declarations Redefined(DefinitionSyntax definition, ExpressionSyntax formula) =>
        _setting.Section.Base!.With(
            _setting.Section.Syntax.Statements.Select(statement =>
                ReferenceEquals(statement, definition) ? definition with { Value = formula } : statement
            ),
            new()
        );

    private IEnumerable<Target> Targets(ExpressionSyntax formula, int index) =>
        from definition in Definitions(_setting, formula).Prepend(null)
        let text = OneLine((definition?.Value ?? formula).Location.Text)
        where text.Length <= MaxLength && (index == 0 || definition is not null || formula is not NameSyntax)
        let parsed = Parse(text)
        where parsed is not null
        select new Target(index, definition, new(parsed), Vocabulary(parsed, definition));

    /// <summary>What could stand in a hole: the formula's own names and parts first, then the model's names and moments.</summary>
    private List<ExpressionSyntax> Vocabulary(ExpressionSyntax formula, DefinitionSyntax? definition)
    {
        const int maxNodes = 9;
        var own = Edits
            .Operands(formula, intoCalculus: false)
            .Where(node => node is NameSyntax or GroupSyntax or ExpectationSyntax or CallSyntax && node.Descendants().Count() <= maxNodes);
        var declared = _setting
            .Declarations.All.Where(declaration => declaration.Variables.Count == 0 && declaration.Statement is not BaselineSyntax)
            .ToList();
        var texts = own.OrderBy(node => node is not NameSyntax)
            .Select(node => node.Location.Text)
            .Concat(definition?.Parameters.Select(name => name.Name) ?? _setting.FreeVariables.Select(symbol => symbol.Name))
            .Concat(declared.OrderBy(_setting.IsPrinted).Select(declaration => declaration.Name))
            .Concat(
                declared
                    .Where(declaration => declaration.Statement is RandomSyntax)
                    .SelectMany(random => new[] { $"E[{random.Name}]", $"E[{random.Name}^2]" })
            );

        // Writing one side in place of the other would make any identity true.
        return
        [
            .. texts
                .Distinct()
                .Except([.. _formulas.Select(other => other.Location.Text), definition?.Name.Name])
                .Select(text => Parse(text!))
                .OfType<ExpressionSyntax>(),
        ];
    }

    private IEnumerable<(Target Target, Edit Edit)> Survivors(List<Target> targets)
    {
        List<Func<Target, IEnumerable<Edit>>> kinds =
        [
            target => target.Edits.Signs(),
            target => target.Edits.Operators(),
            target => target.Edits.Exponents(),
            target => target.Edits.StrayFactors(),
            target => target.Edits.Numbers().SelectMany(edit => Guesses(target, edit, LikelyNumbers(edit))),
            target => target.Edits.Numbers().SelectMany(edit => Fillings(target, edit, 0)),
            target => Replacements(target, byNames: true),
            target => target.Edits.Brackets(),
            target => target.Edits.Expectations(),
            target => target.Edits.StrayTerms(),
            target => target.Edits.Size <= ShortFormula ? target.Edits.LostBrackets() : [],
            target => target.Edits.LostFactors().SelectMany(edit => Guesses(target, edit, SmallFactors)),
            target => target.Edits.LostFactors().SelectMany(edit => Guesses(target, edit, LikelyFactors(target))),
            target => Lost(target, 0).Concat(Lost(target, 1)),
            target => Replacements(target, byNames: false),
            target => target.Edits.Exchanges(),
            target => target.Edits.Size > ShortFormula ? target.Edits.LostBrackets() : [],
            target => target.Edits.StrayRuns(),
            .. Enumerable.Range(2, MaxDegree - 1).Select(degree => (Func<Target, IEnumerable<Edit>>)(target => Lost(target, degree))),
        ];
        return from kind in kinds
               from target in targets
               from edit in kind(target)
               where Parse(edit.Text) is { } edited && Passes(target, edited)
               select (target, edit);
    }

    private static IEnumerable<Guess> LikelyNumbers(Edit edit) =>
        Enumerable
            .Range(1, LargestGuess)
            .Select(n => (double)n)
            .Concat([edit.Printed * 10, edit.Printed / 10])
            .Select(value => Decimals.Round(value, Decimals.MaxDigits))
            .Where(double.IsFinite)
            .Select(value => new Guess(TextPrinter.Print(Decimals.Exact(value)), (_, _) => value));

    private static IEnumerable<Guess> SmallFactors =>
        Enumerable.Range(2, 3).SelectMany(n => new Guess[] { new($"*{n}", (_, _) => n), new($"/{n}", (_, _) => 1.0 / n) });

    private Guess GuessOf(ExpressionSyntax entry) => new(entry.Location.Text, (point, arguments) => _screen.At(point, entry, arguments));

    private IEnumerable<Guess> LikelyFactors(Target target) =>
        target
            .Vocabulary.Select(GuessOf)
            .SelectMany(guess =>
                new Guess[]
                {
                    guess with
                    {
                        Text = "*" + guess.Text,
                    },
                    new("/" + guess.Text, (point, arguments) => 1 / guess.Value(point, arguments)),
                }
            );

    private IEnumerable<Edit> Replacements(Target target, bool byNames)
    {
        var entries = target.Vocabulary.Where(entry => entry is NameSyntax or ExpectationSyntax == byNames).ToList();
        List<string> nearby = [.. entries.OfType<NameSyntax>().Select(name => name.Name).Take(MaxNamesInCalculus)];
        return target.Edits.Names(nearby).SelectMany(edit => Guesses(target, edit, entries.Select(GuessOf)));
    }

    /// <summary>The edit with each guess that fits its hole. The text is parsed once for them all.</summary>
    private IEnumerable<Edit> Guesses(Target target, Edit edit, IEnumerable<Guess> guesses)
    {
        if (edit.Gap == Gap.None)
            return [edit];
        return Parse(edit.Text) is { } open ? guesses.Where(guess => Fits(open, guess)).Select(guess => edit.Filled(guess.Text)) : [];

        bool Fits(ExpressionSyntax formula, Guess guess)
        {
            _screen.Hole = guess.Value;
            return Passes(target, formula);
        }
    }

    private IEnumerable<Edit> Lost(Target target, int degree) =>
        target.Edits.LostFactors().Concat(target.Edits.LostTerms()).SelectMany(edit => Fillings(target, edit, degree));

    private IEnumerable<Edit> Fillings(Target target, Edit edit, int degree)
    {
        if (edit.Gap == Gap.None)
            return [];
        if (!_needs.TryGetValue((target, edit), out var needs))
            _needs[(target, edit)] = needs = Needs(target, edit);
        if (needs is not var (values, scopes))
            return [];
        if (edit.Gap == Gap.Number)
            return Fitting.Constant(values) is { } number && TextPrinter.Print(number) is var text
                ? [edit.Filled(number.Sign < 0 || text.Contains('/') ? $"({text})" : text)]
                : [];

        var entries = target
            .Vocabulary.Select(entry => (entry.Location.Text, _failing.Select((point, i) => _screen.At(point, entry, scopes[i])).ToArray()))
            .ToList();
        return from product in Fitting.Products(values, degree == 0 ? [] : entries, degree)
               let factors = Fitting.AsFactors(product.Number, product.Factors)
               where edit.Gap == Gap.Term || (product.Number.Sign > 0 && factors.Length > 0)
               select edit.Filled(
                   edit.Gap == Gap.Factor
                       ? factors
                       : (product.Number.Sign > 0 ? "+ " : "- ") + (factors.StartsWith('*') ? factors[1..] : "1" + factors)
               );
    }

    /// <summary>The value that the hole needs at each point where the claim fails, and the arguments around it there.</summary>
    private (double[], Screen.Arguments?[])? Needs(Target target, Edit edit)
    {
        if (Parse(edit.Text) is not { } open)
            return null;
        var (values, scopes) = (new double[_failing.Length], new Screen.Arguments?[_failing.Length]);
        var start = edit.Gap == Gap.Factor ? 1 : edit.Printed;
        for (var i = 0; i < values.Length; i++)
        {
            var at = i;
            double Gap(double hole)
            {
                _screen.Hole = (_, arguments) => (scopes[at] = arguments, hole).hole;
                return ResidualWith(_failing[at], target, open).Gap;
            }

            double[] sizes = edit.Gap == Checking.Gap.Term ? [1, 1e6, 1e-6] : [Math.Max(Math.Abs(start), 1e-6), -8 * start];
            values[i] = sizes.Select(size => Fitting.Zero(Gap, start, size)).FirstOrDefault(double.IsFinite, double.NaN);
            if (double.IsNaN(values[i]) && edit.Gap == Checking.Gap.Factor)
                values[i] = Fitting.PositiveZero(Gap);
            if (
                double.IsNaN(values[i]) || (edit.Gap == Checking.Gap.Number && Math.Abs(values[i] - values[0]) > 1e-4 * Math.Abs(values[0]))
            )
                return null;
        }

        return (values, scopes);
    }

    private bool Passes(Target target, ExpressionSyntax edited) =>
        _failing
            .Union(Enumerable.Range(0, _gaps.Length))
            .All(point =>
            {
                var (gap, size) = ResidualWith(point, target, edited);
                var tolerance = Math.Max(
                    Math.Min(Improvement * _gaps[point], Cancellation * size),
                    Math.Max(Rounding * size, Rounding / 1000 * _gaps[point])
                );
                return !double.IsFinite(_gaps[point]) || (double.IsFinite(gap) && Math.Abs(gap) <= tolerance);
            });

    private (double Gap, double Size) ResidualWith(int point, Target target, ExpressionSyntax edited)
    {
        Work.Spend(1 + _claim.Length / Screen.CharactersPerStep);
        _screen.Edited = target.Definition is null ? null : (target.Definition, edited);
        var residual = ResidualAt(
            point,
            [.. _formulas.Select((formula, i) => i == target.Index && target.Definition is null ? edited : formula)]
        );
        _screen.Edited = null;
        return residual;
    }

    private (double Gap, double Size) ResidualAt(int point, IReadOnlyList<ExpressionSyntax> formulas) =>
        _residual(_screen.Points[point], [.. formulas.Select(formula => _screen.At(point, formula))]);
}
