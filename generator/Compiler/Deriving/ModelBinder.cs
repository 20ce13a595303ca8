using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>Binds every statement of a model and checks what each may depend on.</summary>
internal sealed class ModelBinder
{
    private readonly Declarations _declarations;
    private readonly DiagnosticBag _errors = new();
    private readonly List<Assumption> _assumptions = [];
    private readonly List<Constraint> _implied = [];
    private readonly Dependence _dependence;
    private readonly ILookup<string, OutputSyntax> _outputStatements;
    private Binder _binder;

    private ModelBinder(Declarations declarations)
    {
        _declarations = declarations;
        _dependence = new(declarations, _errors);
        _binder = new(declarations, new(), _errors, inDoubles: true);
        _outputStatements = declarations
            .Lineage.SelectMany(model => model.Syntax.Statements)
            .OfType<OutputSyntax>()
            .ToLookup(o => o.Name.Name);
    }

    /// <summary>The model, or null when it has errors. One with sets is refused: <see cref="IndexedModel"/> compiles those.</summary>
    public static Model? Bind(Declarations declarations, DiagnosticBag diagnostics)
    {
        if (declarations.All.FirstOrDefault(own => own.Statement is SetSyntax) is { } set)
        {
            diagnostics.Add(ModelErrors.InternalFault.At(set.Location, $"the set '{set.Name}' reached a step that takes no sets."));
            return null;
        }

        var binder = new ModelBinder(declarations);
        Model? model = null;
        try
        {
            using var budget = Work.Limit(Limits.ModelWork);
            model = binder.Bind();
        }
        catch (AlgebraLimitException limit)
        {
            binder._errors.Add(ModelErrors.TooLarge.At(binder._binder.Current ?? declarations.Syntax.Name.Location, limit.Message));
        }

        diagnostics.AddRange(binder._errors.InOrder());
        return binder._errors.HasErrors || declarations.HasErrors ? null : model;
    }

    private Model? Bind()
    {
        // The assumptions and ranges are bound knowing nothing, and then everything else may rely on them.
        List<Parameter> parameters = [.. Declared<ParameterSyntax>().Select(p => BindParameter(p.Declaration, p.Syntax))];
        foreach (var assumption in _declarations.Assumptions)
            Assume(assumption.Text, _binder.Condition(assumption.Condition), assumption.Location);
        List<Decision> decisions = [.. Declared<DecisionSyntax>().Select(d => BindDecision(d.Declaration, d.Syntax))];
        List<Expr> known =
        [
            .. _assumptions.Select(assumption => assumption.Condition),
            .. decisions.Select(decision => decision.Range.Contains(decision.Symbol)),
        ];
        _binder = _binder.Knowing(new(known));
        if (decisions.Count > Limits.Decisions)
            throw new AlgebraLimitException($"it has more than {Limits.Decisions} decisions");

        var randoms = BindRandoms(new(parameters, decisions, _binder.Facts));

        var definitions = _declarations.All.Where(declaration => !IsFunction(declaration)).ToDictionary(d => d, BindDefinition);
        var objective = BindObjective();
        List<Constraint> constraints = [.. _declarations.Constraints.SelectMany(BindConstraint)];
        List<Output> outputs = [.. _declarations.Outputs.Select(BindOutput).OfType<Output>()];
        List<Plot> plots = [.. _declarations.Plots.Select(plot => BindPlot(plot, randoms))];

        // Functions come last, so that their calls have reported the errors that count.
        foreach (var function in _declarations.All.Where(IsFunction))
            definitions[function] = BindDefinition(function);
        CheckDefaults(parameters);
        if (objective is null)
            return null;
        return new(_declarations.Name, _declarations.Syntax.Description, _declarations.Syntax.Name.Location, objective)
        {
            Declarations = _declarations,
            Stated = _binder.StatedByName(),
            Parameters = parameters,
            Assumptions = _assumptions,
            Decisions = decisions,
            Randoms = randoms,
            Definitions = [.. _declarations.All.Select(declaration => definitions[declaration]).OfType<Definition>()],
            Constraints = [.. constraints, .. _implied.Where(implied => _binder.Facts.Decide(implied.Condition) != Truth.True)],
            Outputs = [.. outputs.Where(output => output.Name != objective.Name)],
            Plots = plots,
            Known = known,
        };
    }

    private static bool IsFunction(Declaration declaration) => declaration.Statement is DefinitionSyntax { Parameters.Count: > 0 };

    private IEnumerable<(Declaration Declaration, T Syntax)> Declared<T>()
        where T : StatementSyntax =>
        _declarations.All.Where(declaration => declaration.Statement is T).Select(declaration => (declaration, (T)declaration.Statement));

    private Parameter BindParameter(Declaration declaration, ParameterSyntax syntax)
    {
        // What stands for any member's value has no default, so nothing is tested at one.
        if (syntax.Default is ListSyntax)
            return new(Symbol.Of(declaration.Name), Symbol.Of(declaration.Name), declaration.Description) { IsInteger = syntax.IsInteger };
        var subject = $"The default of '{declaration.Name}'";
        var value = _dependence.Computable(_binder.Number(syntax.Default), syntax.Default.Location, subject);
        _dependence.Forbid<StatementSyntax>(
            value,
            syntax.Default.Location,
            subject,
            "Give a constant, or remove 'param' to make it a definition."
        );
        var symbol = Symbol.Of(declaration.Name);
        if (syntax.IsInteger && value is Number { Value.IsInteger: false })
            _errors.Add(ModelErrors.NotWhole.At(syntax.Default.Location, declaration.Name, UserText.Excerpt(syntax.Default.Location.Text)));
        else if (syntax.IsInteger)
            _assumptions.Add(new($"{declaration.Name} is a whole number", Comparison.IsWhole(symbol), syntax.Location));
        return new(symbol, value, declaration.Description) { IsInteger = syntax.IsInteger };
    }

    // An inherited assumption on a parameter that has become random says nothing that could be checked.
    private void Assume(string text, Expr condition, Location location)
    {
        foreach (var part in Junction.Conjuncts(condition).Where(part => _dependence.On<RandomSyntax>(part) is null || IsOwn()))
        {
            if (_dependence.On<DecisionSyntax>(_dependence.Computable(part, location, "This assumption")) is null)
                _assumptions.Add(new(text, part, location));
            else
                _implied.AddRange(Constraint.From(text, part, null).Select(row => row with { IsImplied = true }));
        }

        bool IsOwn() => _declarations.Syntax.Statements.Any(statement => statement.Location == location);
    }

    // An end that depends on decisions becomes a constraint.
    private Decision BindDecision(Declaration declaration, DecisionSyntax syntax)
    {
        var symbol = Symbol.Of(declaration.Name);
        var range = _binder.Range(syntax.Range).Map(end => _dependence.Computable(end, syntax.Location, "This range"));
        var width = range.LowerOpen || range.UpperOpen || range.Upper.IsInfinite ? Sign.Positive : Sign.NonNegative;
        if (Comparison.Of(range.Upper, width, range.Lower) == Truth.False)
            _errors.Add(ModelErrors.EmptyRange.At(syntax.Range!.Location, declaration.Name));
        if (_dependence.On<DecisionSyntax>(range.Lower) is not null)
        {
            Constrain(range.LowerOpen ? ">" : ">=", syntax.Range!.Lower, range with { Upper = Constant.Infinity });
            range = range with { Lower = Constant.NegativeInfinity };
        }

        if (_dependence.On<DecisionSyntax>(range.Upper) is not null)
        {
            Constrain(range.UpperOpen ? "<" : "<=", syntax.Range!.Upper, range with { Lower = Constant.NegativeInfinity });
            range = range with { Upper = Constant.Infinity };
        }

        range = range with { LowerOpen = range.LowerOpen || range.Lower.IsInfinite, UpperOpen = range.UpperOpen || range.Upper.IsInfinite };
        return new(symbol, syntax.IsInteger, range, declaration.Description);

        void Constrain(string comparison, ExpressionSyntax end, Bounds half) =>
            Assume($"{symbol.Name} {comparison} {end.Location.Text}", half.Contains(symbol), syntax.Location);
    }

    private List<RandomVariable> BindRandoms(LawCheck check)
    {
        var laws = _binder.Laws();
        foreach (var x in laws.Symbols)
        {
            var syntax = (RandomSyntax)_declarations.Find(x.Name)!.Statement;
            var requirements = laws.RequirementsOf(x).ToList();
            foreach (var requirement in requirements)
            {
                var text =
                    $"{x.Name} ~ {syntax.Distribution.Location.Text} {(requirements.Count == 1 ? "is valid" : "has " + requirement.Need)}";
                if (check.Fault(requirement) is { } fix)
                    _errors.Add(
                        ModelErrors.ImpossibleLaw.At(
                            syntax.Distribution.Location,
                            UserText.Excerpt(syntax.Distribution.Location.Text),
                            requirement.Need,
                            fix
                        )
                    );
                else
                    Assume(text, _binder.Facts.Decide(check.ToImpose(requirement)), syntax.Location);
                _binder.Impose(requirement);
            }
        }

        return [.. laws.Symbols.Select(x => _declarations.Find(x.Name)!).Select(own => Random(own, Symbol.Of(own.Name)))];

        RandomVariable Random(Declaration declaration, Symbol x) => new(x, laws[x], _binder.MeanOf(declaration), declaration.Description);
    }

    private Definition? BindDefinition(Declaration declaration)
    {
        if (declaration.IsInput || declaration.Statement is BrokenSyntax)
            return null;
        List<Symbol> variables =
        [
            .. declaration.Variables.Select(v => Symbol.Of(_declarations.Find(v.Name) is null ? v.Name : v.Name + "_")),
        ];
        var kind = declaration.Statement switch
        {
            OdeSyntax => DefinitionKind.Ode,
            SolveSyntax => DefinitionKind.Root,
            _ => DefinitionKind.Formula,
        };
        if (!IsFunction(declaration))
            return Define();

        // A function such as m(k) = E[p^k] may have a value only for the arguments that it is called with.
        var (definition, errors) = _errors.Trial(Define);
        DiagnosticKind[] forAnyArguments = [ModelErrors.UnknownName, ModelErrors.NotAFunction, ModelErrors.NotABase, ModelErrors.Cycle];
        _errors.AddRange(errors.Where(error => forAnyArguments.Contains(error.Kind)));
        return errors.Count == 0 ? definition : null;

        Definition Define()
        {
            var value = _binder.ValueOf(declaration, variables);
            return new(declaration.Name, kind, variables, value, declaration.Description);
        }
    }

    private IEnumerable<Constraint> BindConstraint(RequireSyntax syntax)
    {
        var name = syntax.Name.Name;
        var rows =
            syntax.Condition is ComparisonSyntax { Operators: [ComparisonOperator.Equal] } equation
            && _binder.Links(equation) is [({ IsInfinite: false } left, _, { IsInfinite: false } right)]
                ? [new(name, left - right, Sign.Zero, syntax.Description)]
                : Constraint
                    .From(name, _binder.Condition(syntax.Condition), syntax.Description)
                    .DefaultIfEmpty(new(name, 1, Sign.NonNegative, syntax.Description));
        var subject = $"The constraint '{name}'";
        return [.. rows.Select(row => row with { Value = _dependence.Computable(row.Value, syntax.Name.Location, subject) })];
    }

    private Output? BindOutput(string name)
    {
        var declaration = _declarations.Find(name);
        if (declaration?.Statement is BaselineSyntax baseline)
            return new(name, Symbol.Of(name), declaration.Description, BindHeld(baseline));
        var statement = _outputStatements[name].FirstOrDefault();
        var use = statement is { Value: null }
            ? statement.Name
            : new(declaration?.Location ?? statement?.Location ?? _declarations.Syntax.Name.Location, name);
        var value = _dependence.Computable(_binder.Bind(use), use.Location, $"The output '{name}'", mayUseBaselines: true);
        return declaration?.Statement is DecisionSyntax
            ? null
            : new(name, value, (statement is { Value: null } ? statement.Description : null) ?? declaration?.Description);
    }

    private Dictionary<Symbol, Expr> BindHeld(BaselineSyntax baseline)
    {
        var held = new Dictionary<Symbol, Expr>();
        foreach (var (name, syntax) in baseline.Held)
        {
            var value = held[Symbol.Of(name.Name)] = _dependence.Computable(_binder.Number(syntax), syntax.Location, "A held value");
            _dependence.Forbid<DecisionSyntax>(value, syntax.Location, "A held value", "Use numbers and parameters.");
            if (_declarations.Find(name.Name)?.Statement is not (DecisionSyntax or BrokenSyntax))
            {
                var fix = Spelling.Suggest(
                    name.Name,
                    Declared<DecisionSyntax>().Select(d => d.Declaration.Name),
                    $"Hold a decision, or write 'drop {baseline.Name.Name}' in a variant."
                );
                _errors.Add(ModelErrors.NotADecision.At(name.Location, name.Name, fix));
            }
        }

        return held;
    }

    private Plot BindPlot(PlotSyntax plot, IReadOnlyList<RandomVariable> randoms)
    {
        // A curve over one of the model's own names varies that name everywhere.
        var (name, means) = (plot.Variable.Name, randoms.ToDictionary(random => random.Symbol, random => random.Mean));
        var variable = Symbol.Of(name);
        var value = _binder.Holding(
            _declarations.Find(name) is { Variables.Count: 0 } ? [name] : [],
            () => _binder.Number(plot.Value, _declarations.Find(name) is { Variables.Count: 0 } ? null : new(name, variable, null))
        );
        var range = _binder.Range(plot.Range).Map(end => _dependence.Computable(end.Substitute(means), plot.Range.Location, "This range"));
        if (range.Lower.IsInfinite || range.Upper.IsInfinite)
            _errors.Add(ModelErrors.Arguments.At(plot.Range.Location, "plot", "plot \"Title\": f(t) for t in [lo, hi], with finite ends"));
        _dependence.Forbid<BaselineSyntax>(value, plot.Location, "A plot", "Only outputs may use a baseline.");
        means.Remove(variable);
        return new(plot.Title, value.Substitute(means), variable, range);
    }

    private Objective? BindObjective()
    {
        if (_declarations.Objective is { } syntax)
        {
            var declaration = _declarations.Find(syntax.Name.Name);
            var value = _dependence.Computable(
                _binder.Number(syntax.Name),
                (syntax.Value is null ? null : declaration?.Location) ?? syntax.Name.Location,
                $"The objective '{syntax.Name.Name}'"
            );
            return new(syntax.Name.Name, syntax.Maximize, value, syntax.Description ?? declaration?.Description);
        }

        if (!_declarations.HasErrors)
            _errors.Add(ModelErrors.NoObjective.At(_declarations.Syntax.Name.Location, _declarations.Name));
        return null;
    }

    private void CheckDefaults(IReadOnlyList<Parameter> parameters)
    {
        var defaults = parameters.ToDictionary(parameter => parameter.Symbol, parameter => parameter.Default);
        foreach (var assumption in _assumptions)
        {
            var own = assumption.Condition.Symbols.Where(defaults.ContainsKey).ToDictionary(symbol => symbol, symbol => defaults[symbol]);
            if (new Facts().Decide(assumption.Condition.Substitute(own)) == Truth.False)
                _errors.Add(ModelErrors.DefaultBreaksAssumption.At(assumption.Location, UserText.Excerpt(assumption.Text)));
        }
    }
}
