using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Works out the value of each declaration, once for each scope and list of arguments, and names any cycle.</summary>
internal sealed class DeclarationBinder(Binder binder, Facts facts)
{
    private readonly List<(Scope Scope, Declaration Declaration)> _path = [];
    private readonly HashSet<(Scope, Declaration)> _onPath = [];
    private readonly Dictionary<string, Declaration> _constraints = [];
    private readonly HashSet<Declaration> _inCycles = [];
    private Scope _scope = new(null, [], [], facts);
    private List<string>? _zeros;

    /// <summary>What is known in the scope in hand.</summary>
    public Facts Facts => _scope.Facts;

    /// <summary>The declaration in hand, for an error that has no better place.</summary>
    public Location? Current => _path.Count > 0 ? _path[_path.Count - 1].Declaration.Location : null;

    /// <summary>Whether a declaration stands for itself in expressions, as a parameter does.</summary>
    public static bool IsSymbolic(Declaration declaration) =>
        declaration.Statement is ParameterSyntax or DecisionSyntax or RandomSyntax or BaselineSyntax;

    public Expr ValueOf(Declaration declaration) => ValueOf(declaration, new(declaration.Location, declaration.Name), []);

    public Expr ValueOf(Declaration declaration, NameSyntax use, IReadOnlyList<Expr> arguments)
    {
        var isCurrent = binder.Declarations.Find(declaration.Name) == declaration;
        if (declaration.Statement is BrokenSyntax)
            return Constant.Undefined;
        if (arguments.Count != declaration.Variables.Count || (declaration.Statement is OdeSyntax && arguments[0].IsCondition))
            return binder.Error(ModelErrors.Arguments.At(use.Location, use.Name, FormOf(declaration)));
        if (isCurrent && (IsSymbolic(declaration) || _scope.Holds(declaration.Name)))
            return Symbol.Of(declaration.Name);

        return declaration.Statement switch
        {
            ParameterSyntax parameter => Evaluate(declaration, use, [], () => binder.Number(parameter.Default)),
            DecisionSyntax or RandomSyntax or BaselineSyntax => binder.Error(
                ModelErrors.NotABase.At(use.Location, $"'{use.Name}' has no formula in '{use.Model}'.")
            ),
            OdeSyntax ode => Evaluate(declaration, use, [], () => binder.Equations.Solve(ode))
                ?.Substitute(EquationBinder.TimeOf(ode), arguments[0]),
            SolveSyntax solve => Evaluate(declaration, use, [], () => binder.Equations.Solve(solve, declaration.Name)),
            DefinitionSyntax { Parameters.Count: > 0 } function => Evaluate(declaration, use, arguments, () =>
                binder.Bind(function.Value, Locals.Of(function.Parameters.Select(parameter => parameter.Name), arguments))
            ),
            _ => Evaluate(declaration, use, [], () => Formula(declaration.Formula!)),
        } ?? Constant.Undefined;
    }

    /// <summary>A constraint used by name, as a condition.</summary>
    public Expr ConditionOf(RequireSyntax constraint, NameSyntax use)
    {
        if (!_constraints.TryGetValue(use.Name, out var declaration))
            _constraints[use.Name] = declaration = new(constraint.Name, constraint, null);
        return Evaluate(declaration, use, [], () => binder.Condition(constraint.Condition), _scope) ?? Constant.Undefined;
    }

    /// <summary>The law of a random variable; null after an error.</summary>
    public Distribution? DistributionOf(Declaration random) =>
        Evaluate(random, new(random.Location, random.Name), [], () => binder.Calculus.Law(((RandomSyntax)random.Statement).Distribution));

    public bool Holds(string name) => _scope.Holds(name);

    /// <summary>Binds something while some definitions stand as symbols of their own names.</summary>
    public T Holding<T>(IEnumerable<string> names, Func<T> bind) => In(_scope.Holding(names, binder.Declarations), bind);

    /// <summary>Binds something without relying on what is known of some symbols.</summary>
    public T Forgetting<T>(IReadOnlyList<Symbol> symbols, Func<T> bind) => In(_scope.Forgetting(symbols, binder.Declarations), bind);

    /// <summary>Binds a formula. Where a rate that is defined as 0 leaves it with no value, it takes the limit.</summary>
    public Expr Formula(ExpressionSyntax syntax, Locals? locals = null)
    {
        var value = binder.Bind(syntax, locals);
        if (!value.IsUndefined || binder.Diagnostics.HasErrors)
            return value;
        _zeros ??=
        [
            .. binder.Declarations.All.Where(other => other.Formula is NumberSyntax { Value.IsZero: true }).Select(other => other.Name),
        ];
        var zeros = _zeros.Where(name => !_scope.Holds(name)).ToList();
        return zeros.Count == 0
            ? value
            : Singularities
                .Remove(Holding(zeros, () => binder.Bind(syntax, locals)), binder.Facts)
                .Substitute(zeros.ToDictionary(Symbol.Of, _ => Expr.Zero));
    }

    private static string FormOf(Declaration function) => $"{function.Name}({string.Join(", ", function.Variables.Select(v => v.Name))})";

    private T? Evaluate<T>(Declaration declaration, NameSyntax use, IReadOnlyList<Expr> arguments, Func<T?> bind, Scope? scope = null)
        where T : class
    {
        scope ??= _scope.OwnerOf(declaration);
        if (scope.Recall<T>(declaration, arguments) is { } known)
            return known;
        if (_path.Count > Limits.DefinitionDepth)
            throw new AlgebraLimitException($"it ends a chain of more than {Limits.DefinitionDepth} definitions");
        if (!_onPath.Add((scope, declaration)))
        {
            ReportCycle([.. _path.SkipWhile(step => step != (scope, declaration)).Select(step => step.Declaration)], use);
            return null;
        }

        // An exception leaves the path as it is, which tells where a limit was passed.
        _path.Add((scope, declaration));
        Work.Spend();
        var value = In(scope, bind);
        _path.RemoveAt(_path.Count - 1);
        _onPath.Remove((scope, declaration));
        return value is null ? null : scope.Remember(declaration, arguments, value);
    }

    private void ReportCycle(List<Declaration> cycle, NameSyntax use)
    {
        // A function comes round again for each list of arguments.
        if (cycle.TrueForAll(_inCycles.Contains) && binder.Diagnostics.HasErrors)
            return;
        _inCycles.UnionWith(cycle);
        var fix =
            cycle.Count == 1 && binder.Declarations.Base is { } inherited && inherited.Find(use.Name) is not null
                ? $"For the inherited formula, write '{inherited.Name}.{use.Name}'."
                : "Break the cycle, or state it as an equation with 'solve'.";
        binder.Error(ModelErrors.Cycle.At(use.Location, string.Join(" -> ", cycle.Append(cycle[0]).Select(link => link.Name)), fix));
    }

    private T In<T>(Scope scope, Func<T> bind)
    {
        var outer = _scope;
        _scope = scope;
        var result = bind();
        _scope = outer;
        return result;
    }
}
