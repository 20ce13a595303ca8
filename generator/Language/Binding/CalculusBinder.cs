using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Binds expectations, and the built-in functions that take a variable.</summary>
internal sealed class CalculusBinder(Binder binder)
{
    private readonly HashSet<Symbol> _whole =
    [
        .. binder.Declarations.All.Where(d => d.Statement is DecisionSyntax { IsInteger: true }).Select(d => Symbol.Of(d.Name)),
    ];
    private int _variablesInUse;

    public Expr Bind(CallSyntax call, Locals? locals)
    {
        var arguments = call.Arguments;
        return call.Function.Name switch
        {
            "E" => Expectation(arguments[0], call.Location, locals),
            "subs" => Substitution(call, locals),
            _ when arguments[1] is not NameSyntax { Model: null } => WrongArguments(call),
            "diff" => Derivative(call, locals),
            "limit" or "series" => Expansion(call, (NameSyntax)arguments[1], locals),
            _ => Iteration(call, (NameSyntax)arguments[1], locals),
        };
    }

    public Expr Expectation(ExpressionSyntax operand, Location location, Locals? locals)
    {
        var value = binder.Number(operand, locals);

        // Averaging first where that takes only moments leaves the hard variables less to do.
        foreach (var random in RandomsIn(value).OrderBy(random => Terms.Polynomial(value, Symbol.Of(random.Name)) is null).ToList())
        {
            var law = binder.Values.DistributionOf(random);
            value = law is null
                ? Constant.Undefined
                : binder.Attempt(location, () => law.Expectation(value, Symbol.Of(random.Name), binder.Facts));
        }

        return value;
    }

    public IEnumerable<Declaration> RandomsIn(Expr value) =>
        value
            .Symbols.Select(symbol => binder.Declarations.Find(symbol.Name))
            .OfType<Declaration>()
            .Where(declaration => declaration.Statement is RandomSyntax)
            .OrderBy(declaration => declaration.Name, StringComparer.Ordinal);

    public Distribution? Law(CallSyntax call)
    {
        var (name, parameters, create) = Distribution.Catalogue.FirstOrDefault(law => law.Name == call.Function.Name);
        var arguments = call.Arguments.Select(argument => binder.Number(argument)).ToList();
        var laws = Distribution.Catalogue.Select(law => law.Name).ToList();
        var suggestion = Spelling.Suggest(call.Function.Name, laws, $"The distributions are {string.Join(", ", laws)}.");
        if (name is null)
            return Refuse(ModelErrors.UnknownName.At(call.Function.Location, call.Function.Name, suggestion));
        var form = $"{name}({string.Join(", ", parameters.DefaultIfEmpty("m1, m2, ..."))})";
        if (parameters.Length == 0 ? arguments.Count == 0 : arguments.Count != parameters.Length)
            return Refuse(ModelErrors.Arguments.At(call.Location, name, form));
        const string independent = "Random variables are independent: build one from another with a formula.";
        return arguments.SelectMany(RandomsIn).FirstOrDefault() is { } other
            ? Refuse(ModelErrors.NotAllowedToDepend.At(call.Location, "A distribution", other.Name, independent))
            : create(arguments);

        Distribution? Refuse(Diagnostic error)
        {
            binder.Error(error);
            return null;
        }
    }

    private static int? WholeNumber(Expr value) => value is Number { Value.AsInt: >= 0 and { } n } ? n : null;

    private Expr Derivative(CallSyntax call, Locals? locals)
    {
        var steps = new List<(NameSyntax Name, int Order)>();
        foreach (var argument in call.Arguments.Skip(1))
        {
            if (argument is NameSyntax { Model: null } name)
                steps.Add((name, 1));
            else if (WholeNumber(binder.Number(argument, locals)) is { } order)
                steps[steps.Count - 1] = (steps[steps.Count - 1].Name, order);
            else
                return WrongArguments(call);
        }

        if (steps.Sum(step => (long)step.Order) > Limits.Order)
            return binder.Error(ModelErrors.TooLarge.At(call.Location, $"its order is above {Limits.Order}"));
        return InTermsOf([.. steps.Select(step => step.Name)], call.Arguments[0], locals, (value, symbols) =>
            steps
                .Select((step, i) => (symbols[i], step.Order))
                .Aggregate(value, (result, step) => result.Derivative(step.Item1, step.Order))
        );
    }

    private Expr Expansion(CallSyntax call, NameSyntax variable, Locals? locals)
    {
        var point = binder.End(call.Arguments[2], locals);
        if (call.Arguments.Count == 3)
            return InTermsOf([variable], call.Arguments[0], locals, (value, x) =>
                binder.Attempt(call.Location, () => Series.Limit(value, x[0], point, binder.Facts))
            );
        if (WholeNumber(binder.Number(call.Arguments[3], locals)) is not { } order)
            return WrongArguments(call);
        return order > Limits.Order
            ? binder.Error(ModelErrors.TooLarge.At(call.Location, $"its order is above {Limits.Order}"))
            : InTermsOf([variable], call.Arguments[0], locals, (value, x) =>
                binder.Attempt(call.Location, () => Series.Expand(value, x[0], point, order, binder.Facts))
            );
    }

    private Expr Substitution(CallSyntax call, Locals? locals)
    {
        var pairs = call
            .Arguments.Skip(1)
            .OfType<ComparisonSyntax>()
            .Where(pair => pair is { Operators: [ComparisonOperator.Equal], Operands: [NameSyntax { Model: null }, _] })
            .ToList();
        var names = pairs.Select(pair => (NameSyntax)pair.Operands[0]).ToList();
        if (names.Select(name => name.Name).Distinct().Count() != call.Arguments.Count - 1)
            return WrongArguments(call);
        var values = pairs.Select(pair => binder.Number(pair.Operands[1], locals)).ToList();
        var strays = MayLeaveTheirRanges(Pair([.. names.Select(name => Symbol.Of(name.Name))]));
        return binder.Values.Forgetting(strays, () => InTermsOf(names, call.Arguments[0], locals, Substitute, allowsCondition: true));

        Expr Substitute(Expr value, IReadOnlyList<Symbol> symbols) =>
            value.Substitute(Pair(symbols)) is { IsUndefined: false } result
                ? result
                : Singularities.Remove(value, binder.Facts).Substitute(Pair(symbols));

        Dictionary<Symbol, Expr> Pair(IReadOnlyList<Symbol> symbols) =>
            Enumerable.Range(0, symbols.Count).ToDictionary(i => symbols[i], i => values[i]);
    }

    /// <summary>The symbols whose replacements may break a fact that simplified the formula. An open end counts as inside.</summary>
    private List<Symbol> MayLeaveTheirRanges(Dictionary<Symbol, Expr> replacements) =>
        [
            .. replacements.Keys.Where(symbol =>
                binder
                    .Facts.Conditions.OfType<Comparison>()
                    .Any(fact =>
                        fact.DependsOn(symbol) && !binder.Facts.SignOf(fact.Value.Substitute(replacements)).Within(fact.Signs | Sign.Zero)
                    )
            ),
        ];

    /// <summary>Binds an operand with some names standing as symbols, operates on it, and gives the names their values back.</summary>
    private Expr InTermsOf(
        IReadOnlyList<NameSyntax> names,
        ExpressionSyntax operand,
        Locals? locals,
        Func<Expr, IReadOnlyList<Symbol>, Expr> operate,
        bool allowsCondition = false
    )
    {
        var (inner, held, symbols) = (locals, new List<string>(), new Dictionary<string, Symbol>());
        var restore = new Dictionary<Symbol, NameSyntax>();
        var depth = _variablesInUse;
        foreach (var name in names.Where(name => !symbols.ContainsKey(name.Name)))
        {
            var declaration = locals?.Find(name.Name) is null ? binder.Declarations.Find(name.Name) : null;
            if (declaration is { Variables.Count: > 0 })
                return binder.Bind(name, locals);
            var symbol = symbols[name.Name] = declaration is null ? NewVariable() : Symbol.Of(name.Name);
            if (declaration is null)
                inner = new(name.Name, symbol, inner);
            else if (!DeclarationBinder.IsSymbolic(declaration))
                held.Add(name.Name);
            if (declaration is null || held.Contains(name.Name))
                restore[symbol] = name;
        }

        var value = binder.Values.Holding(held, () => allowsCondition ? binder.Bind(operand, inner) : binder.Number(operand, inner));
        _variablesInUse = depth;

        // A name that is declared nowhere may be a dummy, as in limit(f(u), u, 0). One that does not occur is a slip.
        var absent = restore.Where(pair => !value.IsUndefined && !value.DependsOn(pair.Key)).Select(pair => pair.Value);
        if (absent.FirstOrDefault(name => !held.Contains(name.Name) && locals?.Find(name.Name) is null) is { } stray)
            return binder.UnknownName(stray, locals);
        var result = operate(value, [.. names.Select(name => symbols[name.Name])]);
        return result.Substitute(
            restore.Where(pair => result.DependsOn(pair.Key)).ToDictionary(pair => pair.Key, pair => binder.Number(pair.Value, locals))
        );
    }

    private Expr Iteration(CallSyntax call, NameSyntax variable, Locals? locals)
    {
        var (from, to) = (binder.End(call.Arguments[2], locals), binder.End(call.Arguments[3], locals));
        var x = NewVariable();
        var body = Running(call.Arguments[0], variable, x, locals);
        _variablesInUse--;
        return binder.Attempt(call.Location, () => call.Function.Name switch
            {
                "integral" => Integration.Integrate(body, x, from, to, binder.Facts),
                "root" => Equations.Solve(body, x, new(from, false, to, false), binder.Facts),
                _ when from.IsInfinite || to == Constant.NegativeInfinity => WrongArguments(call),
                _ => Summation.Of(body, x, from, to, _whole, binder.Facts),
            });
    }

    /// <summary>The body of an integral or sum. A running variable with a model's name varies that name in its definitions too.</summary>
    private Expr Running(ExpressionSyntax body, NameSyntax variable, Symbol x, Locals? locals)
    {
        var inner = new Locals(variable.Name, x, locals);
        if (locals?.Find(variable.Name) is not null || binder.Declarations.Find(variable.Name) is not { Variables.Count: 0 } declaration)
            return binder.Number(body, inner);

        var dependents = binder.Declarations.DependentsOf([variable.Name]);
        var mentions = Declaration.Mentions(body).ToList();
        var user = mentions.Find(name => name != variable.Name && binder.Declarations.Find(name) is { } used && dependents.Contains(used));
        if (user is null)
            return binder.Number(body, inner);
        if (mentions.Contains(variable.Name) && declaration.Statement is not RandomSyntax)
            return binder.Error(ModelErrors.AmbiguousVariable.At(variable.Location, variable.Name, user));
        return binder.Values.Holding([variable.Name], () => binder.Number(body, inner)).Substitute(Symbol.Of(variable.Name), x);
    }

    private Symbol NewVariable() => Symbol.Of(FormattableString.Invariant($"$local{++_variablesInUse}"));

    private Expr WrongArguments(CallSyntax call) =>
        binder.Error(ModelErrors.Arguments.At(call.Location, call.Function.Name, Builtins.Functions[call.Function.Name].Form));
}
