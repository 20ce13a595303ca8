using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Resolves each declaration, once for each scope and list of arguments, and names any cycle.</summary>
internal sealed class DeclarationResolver(Resolver resolver)
{
    private readonly List<(Scope Scope, Declaration Declaration)> _path = [];
    private readonly HashSet<(Scope, Declaration)> _onPath = [];
    private readonly Dictionary<string, Declaration> _constraints = [];
    private readonly HashSet<Declaration> _inCycles = [];
    private Scope _scope = new(null, [], []);

    /// <summary>The declaration in hand, for an error that has no better place.</summary>
    public Location? Current => _path.Count > 0 ? _path[_path.Count - 1].Declaration.Location : null;

    private StatedNodes Make => resolver.Make;

    public Stated ValueOf(Declaration declaration) => ValueOf(declaration, new(declaration.Location, declaration.Name), []);

    public Stated ValueOf(Declaration declaration, NameSyntax use, IReadOnlyList<Stated> arguments)
    {
        if (declaration.Statement is BrokenSyntax)
            return Make.Undefined;
        if (arguments.Count != declaration.Variables.Count || (declaration.Statement is OdeSyntax && arguments[0].IsCondition))
            return resolver.Error(ModelErrors.Arguments.At(use.Location, use.Name, FormOf(declaration)));
        if (resolver.Declarations.Find(declaration.Name) == declaration && VariableOf(declaration.Name) is { } variable)
            return variable;

        return declaration.Statement switch
        {
            ParameterSyntax parameter => Once(declaration, use, [], () => Named(resolver.Number(parameter.Default))),
            DecisionSyntax or RandomSyntax or BaselineSyntax => resolver.Error(
                ModelErrors.NotABase.At(use.Location, $"'{use.Name}' has no formula in '{use.Model}'.")
            ),
            OdeSyntax ode => Once(declaration, use, [], () => resolver.Equations.Of(ode)) is { Form: Form.Ode } function
                ? Named(Make.Of(Form.OdeValue, function, arguments[0]))
                : Make.Undefined,
            SolveSyntax solve => Once(declaration, use, [], () => Named(resolver.Equations.Of(solve, declaration.Name))),
            DefinitionSyntax { Parameters.Count: > 0 } function => Once(
                declaration,
                use,
                arguments,
                () =>
                    Named(
                        resolver.Resolve(function.Value, LocalNames.Of(function.Parameters.Select(parameter => parameter.Name), arguments))
                    )
            ),
            _ => Once(declaration, use, [], () => Named(resolver.Resolve(declaration.Formula!))),
        };

        Stated Named(Stated value) => Make.Of(Form.Named, declaration, [value], at: declaration.Location);
    }

    /// <summary>A constraint used by name, as a condition.</summary>
    public Stated ConditionOf(RequireSyntax constraint, NameSyntax use)
    {
        if (!_constraints.TryGetValue(use.Name, out var declaration))
            _constraints[use.Name] = declaration = new(constraint.Name, constraint, null);
        return Once(declaration, use, [], () => resolver.Condition(constraint.Condition), _scope);
    }

    /// <summary>The law of a random variable; undefined after an error.</summary>
    public Stated LawOf(Declaration random) =>
        Once(random, new(random.Location, random.Name), [], () => resolver.Chance.Law(((RandomSyntax)random.Statement).Distribution));

    public bool Holds(string name) => _scope.Held(name) is not null;

    /// <summary>Resolves something while some of the model's names stand for the variables of those names.</summary>
    public T Holding<T>(IReadOnlyList<Stated> variables, Func<T> resolve) =>
        In(_scope.Holding([.. variables.Where(own => VariableOf(own.Variable.Name) != own)], resolver.Declarations), resolve);

    /// <summary>The variable that a name stands for, or null when it stands for a formula.</summary>
    private Stated? VariableOf(string name) =>
        _scope.Held(name) ?? (resolver.Declarations.Find(name)?.IsInput == true ? Make.Input(name) : null);

    private static string FormOf(Declaration function) => $"{function.Name}({string.Join(", ", function.Variables.Select(v => v.Name))})";

    private Stated Once(Declaration declaration, NameSyntax use, IReadOnlyList<Stated> arguments, Func<Stated> resolve, Scope? scope = null)
    {
        scope ??= _scope.OwnerOf(declaration);
        var call = Make.Of(Form.Dummy, declaration, arguments);
        if (scope.Recall(call) is { } known)
            return known;
        if (_path.Count > Limits.DefinitionDepth)
            throw new AlgebraLimitException($"it ends a chain of more than {Limits.DefinitionDepth} definitions");
        if (!_onPath.Add((scope, declaration)))
        {
            ReportCycle([.. _path.SkipWhile(step => step != (scope, declaration)).Select(step => step.Declaration)], use);
            return Make.Undefined;
        }

        // An exception leaves the path as it is, which tells where a limit was passed.
        _path.Add((scope, declaration));
        var value = In(scope, resolve);
        _path.RemoveAt(_path.Count - 1);
        _onPath.Remove((scope, declaration));
        return scope.Remember(call, value);
    }

    private void ReportCycle(List<Declaration> cycle, NameSyntax use)
    {
        // A function comes round again for each list of arguments.
        if (cycle.TrueForAll(_inCycles.Contains) && resolver.Diagnostics.HasErrors)
            return;
        _inCycles.UnionWith(cycle);
        var fix =
            cycle.Count == 1 && resolver.Declarations.Base is { } inherited && inherited.Find(use.Name) is not null
                ? $"For the inherited formula, write '{inherited.Name}.{use.Name}'."
                : "Break the cycle, or state it as an equation with 'solve'.";
        resolver.Error(ModelErrors.Cycle.At(use.Location, string.Join(" -> ", cycle.Append(cycle[0]).Select(link => link.Name)), fix));
    }

    private T In<T>(Scope scope, Func<T> resolve)
    {
        var outer = _scope;
        _scope = scope;
        try
        {
            return resolve();
        }
        finally
        {
            _scope = outer;
        }
    }
}
