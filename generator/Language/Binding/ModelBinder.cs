using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Binds every statement of a model and checks what each may depend on.</summary>
internal sealed class ModelBinder
{
    private readonly Declarations _declarations;
    private readonly DiagnosticBag _errors = new();
    private readonly List<Assumption> _assumptions = [];
    private readonly List<Constraint> _implied = [];
    private Binder _binder;

    private ModelBinder(Declarations declarations) => (_declarations, _binder) = (declarations, new(declarations, new(), _errors));

    /// <summary>The model, or null when it has errors.</summary>
    public static Model? Bind(Declarations declarations, DiagnosticBag diagnostics, CancellationToken cancellation = default)
    {
        var binder = new ModelBinder(declarations);
        Model? model = null;
        try
        {
            using var budget = Work.Limit(Limits.ModelWork, cancellation);
            model = binder.Bind();
        }
        catch (AlgebraLimitException limit)
        {
            binder._errors.Add(ModelErrors.TooLarge.At(binder._binder.Values.Current ?? declarations.Syntax.Name.Location, limit.Message));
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
        List<Expr> known = [.. _assumptions.Select(assumption => assumption.Condition), .. decisions.Select(decision => decision.Range.Contains(decision.Symbol))];
        _binder = new(_declarations, new(known), _errors);
        if (decisions.Count > Limits.Decisions)
            throw new AlgebraLimitException($"it has more than {Limits.Decisions} decisions");

        List<RandomVariable> randoms = [.. Declared<RandomSyntax>().Select(r => BindRandom(r.Declaration, r.Syntax)).OfType<RandomVariable>()];

        // Functions come last, so that an error in what they use is not taken for one of their own.
        var definitions = _declarations.All.OrderBy(declaration => declaration.Statement is DefinitionSyntax { Parameters.Count: > 0 }).ToDictionary(d => d, BindDefinition);
        List<Constraint> constraints = [.. _declarations.Constraints.SelectMany(BindConstraint)];
        List<Output> outputs = [.. _declarations.Outputs.Select(BindOutput).OfType<Output>()];
        List<Plot> plots = [.. _declarations.Plots.Select(plot => BindPlot(plot, randoms))];
        var objective = BindObjective();
        CheckDefaults(parameters);
        return objective is null ? null : new(_declarations.Name, _declarations.Syntax.Description, _declarations.Syntax.Name.Location, objective)
        {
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

    private static IEnumerable<Constraint> Rows(string name, Expr condition, string? description) => Junction.Conjuncts(condition).Select(part => part switch
    {
        Comparison { Signs: not Sign.NonZero } comparison => Row(name, comparison.Value, comparison.Signs, description),
        _ => new(name, Choice.Of(part, 1, -1), Sign.NonNegative, description),
    });

    private static Constraint Row(string name, Expr value, Sign signs, string? description) =>
        signs.HasFlag(Sign.Negative) ? new(name, -value, signs.Mirrored(), description) : new(name, value, signs, description);

    private IEnumerable<(Declaration Declaration, T Syntax)> Declared<T>() where T : StatementSyntax =>
        _declarations.All.Where(declaration => declaration.Statement is T).Select(declaration => (declaration, (T)declaration.Statement));

    /// <summary>The first name of the given kind that a value depends on.</summary>
    private string? Dependence<T>(Expr value) where T : StatementSyntax =>
        value.Symbols.Select(symbol => symbol.Name).Where(name => _declarations.Find(name)?.Statement is T).OrderBy(name => name, StringComparer.Ordinal).FirstOrDefault();

    private void Forbid<T>(Expr value, Location location, string subject, string fix) where T : StatementSyntax
    {
        if (Dependence<T>(value) is { } name)
            _errors.Add(ModelErrors.NotAllowedToDepend.At(location, subject, name, fix));
    }

    /// <summary>Checks that something to be computed has a value, and one that is not random.</summary>
    private Expr Computable(Expr value, Location location, string subject, bool mayUseBaselines = false)
    {
        if (Dependence<RandomSyntax>(value) is { } random)
            _errors.Add(ModelErrors.RandomOutsideExpectation.At(location, subject, random));
        if (!mayUseBaselines)
            Forbid<BaselineSyntax>(value, location, subject, "Only outputs may use a baseline.");
        if ((value.IsUndefined || value is Comparison { Value.IsUndefined: true }) && !_errors.HasErrors && !_declarations.HasErrors)
            _errors.Add(ModelErrors.NoValue.At(location, subject));
        return value;
    }

    private Parameter BindParameter(Declaration declaration, ParameterSyntax syntax)
    {
        var subject = $"The default of '{declaration.Name}'";
        var value = Computable(_binder.Number(syntax.Default), syntax.Default.Location, subject);
        Forbid<StatementSyntax>(value, syntax.Default.Location, subject, "Give a constant, or remove 'param' to make it a definition.");
        return new(Symbol.Of(declaration.Name), value, declaration.Description);
    }

    // An inherited assumption on a parameter that has become random says nothing that could be checked.
    private void Assume(string text, Expr condition, Location location)
    {
        var isOwn = _declarations.Syntax.Statements.Any(statement => statement.Location == location);
        foreach (var part in Junction.Conjuncts(condition).Where(part => isOwn || Dependence<RandomSyntax>(part) is null))
        {
            if (Dependence<DecisionSyntax>(Computable(part, location, "This assumption")) is null)
                _assumptions.Add(new(text, part, location));
            else
                _implied.AddRange(Rows(text, part, null).Select(row => row with { IsImplied = true }));
        }
    }

    // An end that depends on decisions becomes a constraint.
    private Decision BindDecision(Declaration declaration, DecisionSyntax syntax)
    {
        var (symbol, range) = (Symbol.Of(declaration.Name), _binder.Range(syntax.Range).Map(end => Computable(end, syntax.Location, "This range")));
        if (Comparison.Of(range.Upper, range.LowerOpen || range.UpperOpen || range.Upper.IsInfinite ? Sign.Positive : Sign.NonNegative, range.Lower) == Truth.False)
            _errors.Add(ModelErrors.EmptyRange.At(syntax.Range!.Location, declaration.Name));
        if (Dependence<DecisionSyntax>(range.Lower) is not null)
        {
            Assume($"{symbol.Name} {(range.LowerOpen ? ">" : ">=")} {syntax.Range!.Lower.Location.Text}", (range with { Upper = Constant.Infinity }).Contains(symbol), syntax.Location);
            range = range with { Lower = Constant.NegativeInfinity };
        }

        if (Dependence<DecisionSyntax>(range.Upper) is not null)
        {
            Assume($"{symbol.Name} {(range.UpperOpen ? "<" : "<=")} {syntax.Range!.Upper.Location.Text}", (range with { Lower = Constant.NegativeInfinity }).Contains(symbol), syntax.Location);
            range = range with { Upper = Constant.Infinity };
        }

        return new(symbol, syntax.IsInteger, range with { LowerOpen = range.LowerOpen || range.Lower.IsInfinite, UpperOpen = range.UpperOpen || range.Upper.IsInfinite }, declaration.Description);
    }

    private RandomVariable? BindRandom(Declaration declaration, RandomSyntax syntax)
    {
        if (_binder.Values.DistributionOf(declaration) is not { } law)
            return null;
        Assume($"{declaration.Name} ~ {syntax.Distribution.Location.Text} is valid", _binder.Facts.Decide(law.IsValid), syntax.Location);
        return new(Symbol.Of(declaration.Name), law, declaration.Description);
    }

    private Definition? BindDefinition(Declaration declaration)
    {
        if (DeclarationBinder.IsSymbolic(declaration) || declaration.Statement is BrokenSyntax)
            return null;
        List<Symbol> variables = [.. declaration.Variables.Select(variable => Symbol.Of(_declarations.Find(variable.Name) is null ? variable.Name : variable.Name + "_"))];
        if (declaration.Statement is not DefinitionSyntax { Parameters.Count: > 0 })
        {
            var kind = declaration.Statement switch { OdeSyntax => DefinitionKind.Ode, SolveSyntax => DefinitionKind.Root, _ => DefinitionKind.Formula };
            return new(declaration.Name, kind, variables, _binder.Values.ValueOf(declaration, new(declaration.Location, declaration.Name), variables), declaration.Description);
        }

        // A function such as m(k) = E[p^k] may have a value only for the arguments that it is called with.
        var (value, errors) = _errors.Trial(() => _binder.Values.ValueOf(declaration, new(declaration.Location, declaration.Name), variables));
        _errors.AddRange(errors.Where(error => error.Kind == ModelErrors.UnknownName || error.Kind == ModelErrors.NotAFunction || error.Kind == ModelErrors.Cycle));
        return errors.Count == 0 ? new(declaration.Name, DefinitionKind.Formula, variables, value, declaration.Description) : null;
    }

    private IEnumerable<Constraint> BindConstraint(RequireSyntax syntax)
    {
        var name = syntax.Name.Name;
        var rows = syntax.Condition is ComparisonSyntax { Operators: [ComparisonOperator.Equal] } equation && _binder.Links(equation) is [var (left, _, right)] && !(left.IsInfinite || right.IsInfinite)
            ? [new(name, left - right, Sign.Zero, syntax.Description)]
            : Rows(name, _binder.Condition(syntax.Condition), syntax.Description).DefaultIfEmpty(new(name, 1, Sign.NonNegative, syntax.Description));
        return [.. rows.Select(row => row with { Value = Computable(row.Value, syntax.Name.Location, $"The constraint '{name}'") })];
    }

    private Output? BindOutput(string name)
    {
        var declaration = _declarations.Find(name);
        if (declaration?.Statement is BaselineSyntax baseline)
            return new(name, Symbol.Of(name), declaration.Description, BindHeld(baseline));
        var statement = _declarations.Lineage.SelectMany(model => model.Syntax.Statements).OfType<OutputSyntax>().FirstOrDefault(output => output.Name.Name == name);
        var use = statement is { Value: null } ? statement.Name : new(declaration?.Location ?? statement?.Location ?? _declarations.Syntax.Name.Location, name);
        var value = Computable(_binder.Bind(use), use.Location, $"The output '{name}'", mayUseBaselines: true);
        return declaration?.Statement is DecisionSyntax ? null : new(name, value, (statement is { Value: null } ? statement.Description : null) ?? declaration?.Description);
    }

    private Dictionary<Symbol, Expr> BindHeld(BaselineSyntax baseline)
    {
        var held = new Dictionary<Symbol, Expr>();
        foreach (var (name, syntax) in baseline.Held)
        {
            var value = held[Symbol.Of(name.Name)] = Computable(_binder.Number(syntax), syntax.Location, "A held value");
            Forbid<DecisionSyntax>(value, syntax.Location, "A held value", "Use numbers and parameters.");
            if (_declarations.Find(name.Name)?.Statement is not (DecisionSyntax or BrokenSyntax))
            {
                var fix = Spelling.Suggest(name.Name, Declared<DecisionSyntax>().Select(d => d.Declaration.Name), $"Hold a decision, or write 'drop {baseline.Name.Name}' in a variant.");
                _errors.Add(ModelErrors.NotADecision.At(name.Location, name.Name, fix));
            }
        }

        return held;
    }

    private Plot BindPlot(PlotSyntax plot, IReadOnlyList<RandomVariable> randoms)
    {
        // A curve over one of the model's own names varies that name everywhere.
        var (name, means) = (plot.Variable.Name, randoms.ToDictionary(random => random.Symbol, random => random.Distribution.Moment(1)));
        var variable = Symbol.Of(name);
        var value = _binder.Values.Holding(_declarations.Find(name) is { Variables.Count: 0 } ? [name] : [], () => _binder.Number(plot.Value, new(name, variable, null)));
        var range = _binder.Range(plot.Range).Map(end => Computable(end.Substitute(means), plot.Range.Location, "This range"));
        if (range.Lower.IsInfinite || range.Upper.IsInfinite)
            _errors.Add(ModelErrors.Arguments.At(plot.Range.Location, "plot", "plot \"Title\": f(t) for t in [lo, hi], with finite ends"));
        Forbid<BaselineSyntax>(value, plot.Location, "A plot", "Only outputs may use a baseline.");
        means.Remove(variable);
        return new(plot.Title, value.Substitute(means), variable, range);
    }

    private Objective? BindObjective()
    {
        if (_declarations.Objective is { } syntax)
        {
            var declaration = _declarations.Find(syntax.Name.Name);
            var value = Computable(_binder.Number(syntax.Name), (syntax.Value is null ? null : declaration?.Location) ?? syntax.Name.Location, $"The objective '{syntax.Name.Name}'");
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
