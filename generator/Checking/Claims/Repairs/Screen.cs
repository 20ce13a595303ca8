using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>
/// Evaluates edited formulas in doubles, straight from their syntax, at a few points. Only the model's names and calculus are
/// bound, once for each text, so thousands of edits cost little.
/// </summary>
internal sealed class Screen(Setting setting, IReadOnlyList<Dictionary<Symbol, double>> points)
{
    /// <summary>So much of a formula takes as long to evaluate as a step of algebra.</summary>
    public const int CharactersPerStep = 8;

    private const long LeafBudget = 200_000;
    private const int MaxCallDepth = 32;

    private readonly Dictionary<string, (Evaluator? Evaluator, double[]? Values)> _leaves = [];
    private readonly Dictionary<string, DefinitionSyntax?> _printed = [];
    private readonly Dictionary<(string, int, double), double> _calls = [];
    private int _depth;

    /// <summary>The arguments of the printed function in hand.</summary>
    public sealed record Arguments(string Name, double Value, Arguments? Outer)
    {
        public double? Find(string name) => Name == name ? Value : Outer?.Find(name);
    }

    public IReadOnlyList<Dictionary<Symbol, double>> Points => points;

    /// <summary>A definition of the check, and the formula to read in place of its own.</summary>
    public (DefinitionSyntax Definition, ExpressionSyntax Formula)? Edited { get; set; }

    /// <summary>The value of the hole, given the point and the arguments around it.</summary>
    public Func<int, Arguments?, double> Hole { get; set; } = (_, _) => double.NaN;

    public static bool IsCalculus(ExpressionSyntax syntax) =>
        syntax is ExpectationSyntax or StatisticSyntax
        || (syntax is CallSyntax call && Builtins.Functions.GetValueOrDefault(call.Function.Name) is { Apply: null });

    public double At(int point, ExpressionSyntax syntax, Arguments? arguments = null)
    {
        double Of(ExpressionSyntax part) => At(point, part, arguments);
        return syntax switch
        {
            NumberSyntax number => number.Value.AsInt ?? number.Value.ToDouble(),
            NameSyntax { Name: Edit.Hole } => Hole(point, arguments),
            NameSyntax { Model: null } name when arguments?.Find(name.Name) is { } value => value,
            NameSyntax { Model: null } name when Printed(name.Name) is { Parameters.Count: 0 } definition => Call(point, definition, []),
            GroupSyntax group => Of(group.Inner),
            NegationSyntax negation => -Of(negation.Operand),
            SumSyntax sum => sum.Terms.Sum(term => term.IsInverse ? -Of(term.Value) : Of(term.Value)),
            ProductSyntax product => product.Factors.Aggregate(
                1.0,
                (result, factor) => factor.IsInverse ? result / Of(factor.Value) : result * Of(factor.Value)
            ),
            PowerSyntax power => Maths.Pow(Of(power.Base), Of(power.Exponent)),
            IfSyntax choice => Of(choice.Condition) is var holds && double.IsNaN(holds)
                ? holds
                : Of(holds == 1 ? choice.Then : choice.Else),
            CallSyntax { Function.Model: null } call
                when Printed(call.Function.Name) is { } function && function.Parameters.Count == call.Arguments.Count => Call(
                point,
                function,
                [.. call.Arguments.Select(Of)]
            ),
            CallSyntax call when !IsCalculus(call) => Apply(point, call, [.. call.Arguments.Select(Of)]),
            _ => Leaf(point, syntax, arguments),
        };
    }

    private DefinitionSyntax? Printed(string name) =>
        _printed.TryGetValue(name, out var known)
            ? known
            : _printed[name] =
                setting.Locals?.Find(name) is null && setting.Declarations.Find(name) is { } declaration && setting.IsPrinted(declaration)
                    ? (DefinitionSyntax)declaration.Statement
                    : null;

    private double Call(int point, DefinitionSyntax definition, double[] values)
    {
        // Most edits leave the definitions alone, and call them as before.
        if (Edited is not null || values.Length > 1)
            return Evaluate(point, definition, values);
        var key = (definition.Name.Name, point, values.FirstOrDefault());
        return _calls.TryGetValue(key, out var known) ? known : _calls[key] = Evaluate(point, definition, values);
    }

    private double Evaluate(int point, DefinitionSyntax definition, double[] values)
    {
        Work.Spend(1 + definition.Value.Location.Length / CharactersPerStep);
        var arguments = definition
            .Parameters.Zip(values)
            .Aggregate((Arguments?)null, (outer, own) => new(own.First.Name, own.Second, outer));
        var formula = Edited is var (edited, text) && ReferenceEquals(edited, definition) ? text : definition.Value;

        // An edit can make a definition use itself.
        var result = ++_depth > MaxCallDepth ? double.NaN : At(point, formula, arguments);
        _depth--;
        return result;
    }

    /// <summary>A built-in function or one of the model's, bound once with symbols for its arguments.</summary>
    private double Apply(int point, CallSyntax call, double[] values)
    {
        var names = values.Select((_, i) => new NameSyntax(call.Location, "argument" + (char)('A' + i))).ToList();
        return Bound(
            point,
            $"{call.Function.Location.Text}/{values.Length}",
            call with
            {
                Arguments = names,
            },
            [.. names.Select(name => name.Name).Zip(values)]
        );
    }

    private double Leaf(int point, ExpressionSyntax syntax, Arguments? arguments)
    {
        if (syntax is NameSyntax { Model: null } plain && _leaves.GetValueOrDefault(plain.Name).Values is { } values)
            return values[point];
        List<(string Name, double Value)> used =
            arguments is null || syntax is NameSyntax
                ? []
                :
                [
                    .. Declaration
                        .Mentions(syntax)
                        .Where(own => arguments.Find(own) is not null)
                        .Select(own => (own, arguments.Find(own)!.Value)),
                ];
        var text = syntax is NameSyntax { Model: null } name ? name.Name : syntax.Location.Text;
        return Bound(point, text + string.Concat(used.Select(own => "|" + own.Name)), syntax, used);
    }

    private double Bound(int point, string key, ExpressionSyntax syntax, List<(string Name, double Value)> arguments)
    {
        if (!_leaves.TryGetValue(key, out var leaf))
        {
            var evaluator = Work.Try(LeafBudget, () => Bind(syntax, [.. arguments.Select(own => own.Name)]), null);
            _leaves[key] = leaf = (
                evaluator,
                arguments.Count > 0 ? null : [.. points.Select(own => evaluator?.Run([.. own.Values])[0] ?? double.NaN)]
            );
        }

        if (leaf.Values is not null)
            return leaf.Values[point];
        return leaf.Evaluator?.Run([.. points[point].Values, .. arguments.Select(own => own.Value)])[0] ?? double.NaN;
    }

    private Evaluator? Bind(ExpressionSyntax syntax, List<string> arguments)
    {
        List<Symbol> inputs = [.. points[0].Keys, .. arguments.Select(name => Symbol.Of("$argument." + name))];
        var locals = arguments.Aggregate(setting.Locals, (outer, name) => new(name, Symbol.Of("$argument." + name), outer));
        var (value, errors) = setting.Errors.Trial(() => setting.Binder.Bind(syntax, locals));
        return errors.Count == 0 && value.Symbols.All(inputs.Contains) ? new(inputs, [value]) : null;
    }
}
