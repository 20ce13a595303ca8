using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>
/// Evaluates edited formulas in doubles, straight from their syntax. The model's names, and calculus that no edit reaches, are bound
/// once for each text, so thousands of edits cost little.
/// </summary>
internal sealed class Screen
{
    /// <summary>So much of a formula takes as long to evaluate as a step of algebra.</summary>
    public const int CharactersPerStep = 16;

    private const long LeafBudget = 200_000;

    // A step of binding takes about eight times as long as one of screening, so edits that need it have a share of their own. One
    // that runs past its own budget uses up a large part, since its neighbours will too.
    private const long BindingBudget = 1_200_000;
    private const long EditBudget = 10_000;
    private const long OverrunCost = BindingBudget / 4;
    private const int MaxCallDepth = 32;

    private readonly Setting _setting;
    private readonly Sampling _sampling;
    private readonly List<Symbol> _symbols;
    private readonly Dictionary<string, Evaluator?> _leaves = [];
    private readonly Dictionary<string, (int Input, DefinitionSyntax? Printed, bool IsDeclared)> _names = [];
    private readonly Dictionary<string, string[]> _mentions = [];
    private readonly Dictionary<string, HashSet<string>> _users = [];
    private readonly HashSet<string> _unedited = [];
    private long _bindingSteps;
    private int _depth;

    public Screen(Setting setting, IEnumerable<Symbol> inputs) =>
        (_setting, _symbols, _sampling) = (setting, [.. inputs], new(this, setting.Declarations));

    /// <summary>Definitions of the check, each with the formula to read in place of its own.</summary>
    public DefinitionSyntax[] Edited { get; set; } = [];

    /// <summary>Whether calculus that an edit reaches is sampled. If not, it is bound again, which is slow and allows no hole.</summary>
    public bool Samples { get; set; }

    /// <summary>A text whose calculus is sampled though it has no edit, to test the sampling.</summary>
    public SourceFile? Tested { get; set; }

    public Func<Place, Arguments?, double> Hole { get; set; } = (_, _) => double.NaN;

    public static bool IsCalculus(ExpressionSyntax syntax) =>
        syntax is ExpectationSyntax or StatisticSyntax
        || (syntax is CallSyntax call && Builtins.Functions.GetValueOrDefault(call.Function.Name) is { Apply: null });

    public Place PlaceOf(IReadOnlyDictionary<Symbol, double> point) => new([.. _symbols.Select(symbol => point[symbol])]);

    /// <summary>Notes a formula as it was before any edit, so that its calculus is done exactly, and once.</summary>
    public void Keep(ExpressionSyntax formula) =>
        _unedited.UnionWith(formula.Descendants().Where(IsCalculus).Select(own => own.Location.Text));

    public int IndexOf(string input) => Name(input).Input;

    /// <summary>Whether a name is the hole, an edited definition, or one that uses such.</summary>
    public bool IsEdited(string name)
    {
        foreach (var (_, definition, _, _) in Edited)
        {
            if (!_users.TryGetValue(definition.Name, out var users))
                users = _users[definition.Name] = [
                    definition.Name,
                    .. _setting.Declarations.DependentsOf([definition.Name]).Select(own => own.Name),
                ];
            if (users.Contains(name))
                return true;
        }

        return name == Edit.Hole;
    }

    public string[] Mentions(ExpressionSyntax syntax) =>
        syntax.Location.Text is var text && _mentions.TryGetValue(text, out var known)
            ? known
            : _mentions[text] = [.. Declaration.Mentions(syntax)];

    // This is the inner loop of every search, so it has no closures and no enumerators.
    public double At(Place place, ExpressionSyntax syntax, Arguments? arguments)
    {
        switch (syntax)
        {
            case NameSyntax name:
                return OfName(place, name, arguments);
            case NumberSyntax number:
                return number.Value.AsInt ?? number.Value.ToDouble();
            case ProductSyntax { Factors: var factors }:
                var product = 1.0;
                for (var i = 0; i < factors.Count; i++)
                    product =
                        At(place, factors[i].Value, arguments) is var factor && factors[i].IsInverse ? product / factor : product * factor;
                return product;
            case SumSyntax { Terms: var terms }:
                var sum = 0.0;
                for (var i = 0; i < terms.Count; i++)
                    sum += (terms[i].IsInverse ? -1 : 1) * At(place, terms[i].Value, arguments);
                return sum;
            case GroupSyntax group:
                return At(place, group.Inner, arguments);
            case NegationSyntax negation:
                return -At(place, negation.Operand, arguments);
            case PowerSyntax power:
                return Maths.Pow(At(place, power.Base, arguments), At(place, power.Exponent, arguments));
            case IfSyntax choice:
                var holds = At(place, choice.Condition, arguments);
                return double.IsNaN(holds) ? holds : At(place, holds == 1 ? choice.Then : choice.Else, arguments);
            case CallSyntax call when !IsCalculus(call) || Name(call.Function.Name).Printed is not null:
                return OfCall(place, call, arguments);
            default:
                return OfCalculus(place, syntax, arguments);
        }
    }

    /// <summary>The value by the algebra, with no definition edited.</summary>
    public double Exactly(Place place, ExpressionSyntax syntax, Arguments? arguments)
    {
        var used = Used(syntax, arguments);
        return Bound(
            place,
            syntax.Location.Text + string.Concat(used.Select(name => "|" + name)),
            () => syntax,
            used,
            [.. used.Select(name => arguments!.Find(name)!.Value)]
        );
    }

    /// <summary>The language's function of one argument that a call is of, if it is one of those that are common in papers.</summary>
    public string? Elementary(CallSyntax call) =>
        call is { Function: { Model: null, Name: "sqrt" or "exp" or "ln" or "log" }, Arguments.Count: 1 }
        && !Name(call.Function.Name).IsDeclared
            ? call.Function.Name
            : null;

    public static double Apply(string elementary, double x) =>
        elementary switch
        {
            "sqrt" => Math.Sqrt(x),
            "exp" => Math.Exp(x),
            _ => Math.Log(x),
        };

    private (int Input, DefinitionSyntax? Printed, bool IsDeclared) Name(string name)
    {
        if (_names.TryGetValue(name, out var known))
            return known;
        var declaration = _setting.Locals?.Find(name) is null ? _setting.Declarations.Find(name) : null;
        return _names[name] = (
            declaration is { IsInput: false } ? -1 : _symbols.IndexOf(Symbol.Of(name)),
            declaration is not null && _setting.IsPrinted(declaration) ? (DefinitionSyntax)declaration.Statement : null,
            declaration is not null
        );
    }

    private double OfName(Place place, NameSyntax name, Arguments? arguments)
    {
        if (name.Model is not null || name.Subscripts.Count > 0)
            return Exactly(place, name, arguments);
        if (name.Name == Edit.Hole)
            return Hole(place, arguments);
        if (arguments?.Find(name.Name) is { } value)
            return value;
        var (input, printed, _) = Name(name.Name);
        return input >= 0 ? place.Inputs[input]
            : printed is { Parameters.Count: 0 } ? Call(place, printed, [])
            : place.Known.TryGetValue((name.Name, 0), out var known) ? known
            : Exactly(place, name, null);
    }

    private double OfCall(Place place, CallSyntax call, Arguments? arguments)
    {
        if (Elementary(call) is { } function)
            return Apply(function, At(place, call.Arguments[0], arguments));
        var values = new double[call.Arguments.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = At(place, call.Arguments[i], arguments);
        if (call.Function.Model is null && Name(call.Function.Name).Printed is { } printed && printed.Parameters.Count == values.Length)
            return Call(place, printed, values);

        // Any other function is bound once, with symbols for its arguments.
        string[] names = [.. values.Select((_, i) => "argument" + (char)('A' + i))];
        CallSyntax Open() => call with { Arguments = [.. names.Select(name => new NameSyntax(call.Location, name))] };
        return Bound(place, $"{call.Function.Location.Text}/{values.Length}", Open, names, values);
    }

    private double Call(Place place, DefinitionSyntax definition, double[] values)
    {
        var (name, key) = (definition.Name.Name, (definition.Name.Name, values.FirstOrDefault()));
        var isFixed = values.Length <= 1 && !IsEdited(name);
        if (isFixed && place.Known.TryGetValue(key, out var known))
            return known;
        Work.Spend(1 + definition.Value.Location.Length / CharactersPerStep);
        Arguments? arguments = null;
        for (var i = 0; i < values.Length; i++)
            arguments = new(definition.Parameters[i].Name, values[i], arguments);

        // An edit can make a definition use itself.
        var result =
            ++_depth > MaxCallDepth
                ? double.NaN
                : At(place, (Array.Find(Edited, own => own.Name.Name == name) ?? definition).Value, arguments);
        _depth--;
        return isFixed ? place.Known[key] = result : result;
    }

    private double OfCalculus(Place place, ExpressionSyntax syntax, Arguments? arguments)
    {
        var usesEdit = Array.Exists(Mentions(syntax), IsEdited);
        if (Samples && IsCalculus(syntax) && (usesEdit || syntax.Location.File == Tested || !_unedited.Contains(syntax.Location.Text)))
        {
            Work.Spend(syntax.Location.Length);
            return _sampling.At(place, syntax, arguments);
        }

        if (!usesEdit && (_unedited.Contains(syntax.Location.Text) || !IsCalculus(syntax)))
            return Exactly(place, syntax, arguments);
        var (used, edited) = (Used(syntax, arguments), usesEdit ? Edited : []);
        var key = string.Join('|', [syntax.Location.Text, .. used, .. edited.Select(own => own.Name.Name + own.Value.Location.Text)]);
        if (!_leaves.ContainsKey(key))
        {
            if (_bindingSteps >= BindingBudget)
                return double.NaN;
            using var meter = Work.Limit(long.MaxValue);
            _leaves[key] = Work.Try(EditBudget, () => Bind(syntax, used, edited), null);
            _bindingSteps += meter.Spent > EditBudget ? OverrunCost : meter.Spent;
        }

        return Bound(place, key, () => syntax, used, [.. used.Select(name => arguments!.Find(name)!.Value)]);
    }

    private string[] Used(ExpressionSyntax syntax, Arguments? arguments) =>
        arguments is null ? [] : Array.FindAll(Mentions(syntax), name => arguments.Find(name) is not null);

    private double Bound(Place place, string key, Func<ExpressionSyntax> syntax, string[] names, double[] values)
    {
        if (values.Length <= 1 && place.Known.TryGetValue((key, values.FirstOrDefault()), out var known))
            return known;
        if (!_leaves.TryGetValue(key, out var evaluator))
            evaluator = _leaves[key] = Work.Try(LeafBudget, () => Bind(syntax(), names, []), null);
        var value = evaluator?.Run([.. place.Inputs, .. values])[0] ?? double.NaN;
        return values.Length <= 1 ? place.Known[(key, values.FirstOrDefault())] = value : value;
    }

    private Evaluator? Bind(ExpressionSyntax syntax, string[] arguments, DefinitionSyntax[] edited)
    {
        List<Symbol> inputs = [.. _symbols, .. arguments.Select(name => Symbol.Of("$argument." + name))];
        var locals = arguments.Aggregate(_setting.Locals, (outer, name) => new(name, Symbol.Of("$argument." + name), outer));
        var binder = edited is [_, ..]
            ? new Binder(_setting.Declarations.With(edited, new()), _setting.Binder.Facts, _setting.Errors)
            : _setting.Binder;
        var (value, errors) = _setting.Errors.Trial(() => binder.Bind(syntax, locals));
        return errors.Count == 0 && value.Symbols.All(inputs.Contains) ? new(inputs, [value]) : null;
    }
}
