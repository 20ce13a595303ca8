using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>Binds the forms that need calculus, hands them to the algebra, and places its refusals in the user's file.</summary>
internal sealed class CalculusBinder(Binder binder)
{
    private readonly HashSet<Symbol> _whole = [.. binder.Declarations.All.Where(d => d.Statement is DecisionSyntax { IsInteger: true }).Select(d => Symbol.Of(d.Name))];
    private readonly Dictionary<string, IReadOnlyDictionary<Symbol, Expr>> _solutions = [];
    private int _variablesInUse;

    /// <summary>The variable in which an ODE's solution is kept.</summary>
    public static Symbol TimeOf(OdeSyntax ode) => Symbol.Of($"${ode.Name.Name}.{ode.Time.Name}");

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
            value = law is null ? Constant.Undefined : Attempt(location, () => law.Expectation(value, Symbol.Of(random.Name), binder.Facts));
        }

        return value;
    }

    public IEnumerable<Declaration> RandomsIn(Expr value) => value.Symbols
        .Select(symbol => binder.Declarations.Find(symbol.Name)).OfType<Declaration>()
        .Where(declaration => declaration.Statement is RandomSyntax).OrderBy(declaration => declaration.Name, StringComparer.Ordinal);

    public Distribution? Law(CallSyntax call)
    {
        var (name, parameters, create) = Distribution.Catalogue.FirstOrDefault(law => law.Name == call.Function.Name);
        var arguments = call.Arguments.Select(argument => binder.Number(argument)).ToList();
        var laws = Distribution.Catalogue.Select(law => law.Name).ToList();
        if (name is null)
            binder.Error(ModelErrors.UnknownName.At(call.Function.Location, call.Function.Name, Spelling.Suggest(call.Function.Name, laws, $"The distributions are {string.Join(", ", laws)}.")));
        else if (parameters.Length == 0 ? arguments.Count == 0 : arguments.Count != parameters.Length)
            binder.Error(ModelErrors.Arguments.At(call.Location, name, $"{name}({string.Join(", ", parameters.DefaultIfEmpty("m1, m2, ..."))})"));
        else if (arguments.SelectMany(RandomsIn).FirstOrDefault() is { } other)
            binder.Error(ModelErrors.NotAllowedToDepend.At(call.Location, "A distribution", other.Name, "Random variables are independent: build one from another with a formula."));
        else
            return create(arguments);
        return null;
    }

    /// <summary>The solution, as an expression in <see cref="TimeOf"/>.</summary>
    public Expr Solve(OdeSyntax ode)
    {
        var (time, function) = (TimeOf(ode), Symbol.Of("$" + ode.Name.Name));
        var slope = binder.Number(ode.Slope, new(ode.Name.Name, function, new(ode.Time.Name, time, null)) { Time = time });
        var (start, initial) = (binder.Number(ode.At), binder.Number(ode.Value));
        return Attempt(ode.Slope.Location, () => LinearOde.Solve(slope, function, time, start, initial, binder.Facts));
    }

    /// <summary>The value of one of the unknowns.</summary>
    public Expr Solve(SolveSyntax solve, string wanted)
    {
        var system = SystemOf(solve);
        var unknowns = system.SelectMany(statement => statement.Unknowns).ToList();

        // An unknown that a variant has replaced is still this statement's own, so each is a local as well.
        var names = unknowns.Select(unknown => unknown.Name.Name).ToList();
        var symbols = names.Select(name => Symbol.Of(binder.Declarations.Find(name) is { } current && DeclarationBinder.IsSymbolic(current) ? "$" + name : name)).ToList();
        var locals = names.Zip(symbols, (name, symbol) => (name, symbol)).Aggregate((Locals?)null, (outer, unknown) => new(unknown.name, unknown.symbol, outer));
        var (equations, ranges) = binder.Values.Holding(names, () => (
            system.SelectMany(statement => statement.Equations).Select(equation => binder.Number(equation.Operands[0], locals) - binder.Number(equation.Operands[1], locals)).ToList(),
            unknowns.Select(unknown => binder.Range(unknown.Range, locals)).ToList()));
        if (equations.Any(equation => equation.IsUndefined))
            return Constant.Undefined;
        if (equations.Count != names.Count)
            return binder.Error(ModelErrors.Unsolvable.At(solve.Location, $"it has {equations.Count} equation(s) for {names.Count} unknown(s)"));

        // Each unknown of a system asks for the same solution.
        var key = string.Join(",", equations.Concat(symbols).Concat(symbols.Zip(ranges, (symbol, range) => range.Contains(symbol))).Select(part => part.Hash));
        return Attempt(solve.Location, () =>
        {
            if (!_solutions.TryGetValue(key, out var solution))
                _solutions[key] = solution = Equations.Solve(equations, [.. symbols.Zip(ranges, (symbol, range) => (symbol, range))], binder.Facts);
            return solution[symbols[names.IndexOf(wanted)]];
        });
    }

    private static int? WholeNumber(Expr value) => value is Number { Value.AsInt: >= 0 and { } n } ? n : null;

    /// <summary>Statements whose equations use each other's unknowns are one system, so that each gives the same answer.</summary>
    private List<SolveSyntax> SystemOf(SolveSyntax solve)
    {
        var declarations = binder.Declarations;
        var own = solve.Unknowns.Select(unknown => unknown.Name.Name).ToList();
        if (!IsOpen(solve))
            return [solve];
        var users = declarations.DependentsOf(own);
        return [.. declarations.All
            .Where(other => ReferenceEquals(other.Statement, solve) || (other.Statement is SolveSyntax statement && IsOpen(statement) && users.Contains(other)
                && declarations.DependentsOf([other.Name]).Contains(declarations.Find(own[0])!)))
            .Select(other => (SolveSyntax)other.Statement)
            .Distinct()];

        bool IsOpen(SolveSyntax statement) =>
            statement.Unknowns.All(unknown => ReferenceEquals(declarations.Find(unknown.Name.Name)?.Statement, statement) && !binder.Values.Holds(unknown.Name.Name));
    }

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
            steps.Select((step, i) => (symbols[i], step.Order)).Aggregate(value, (result, step) => result.Derivative(step.Item1, step.Order)));
    }

    private Expr Expansion(CallSyntax call, NameSyntax variable, Locals? locals)
    {
        var point = binder.End(call.Arguments[2], locals);
        if (call.Arguments.Count == 3)
            return InTermsOf([variable], call.Arguments[0], locals, (value, x) => Attempt(call.Location, () => Series.Limit(value, x[0], point, binder.Facts)));
        if (WholeNumber(binder.Number(call.Arguments[3], locals)) is not { } order)
            return WrongArguments(call);
        return order > Limits.Order
            ? binder.Error(ModelErrors.TooLarge.At(call.Location, $"its order is above {Limits.Order}"))
            : InTermsOf([variable], call.Arguments[0], locals, (value, x) => Attempt(call.Location, () => Series.Expand(value, x[0], point, order, binder.Facts)));
    }

    private Expr Substitution(CallSyntax call, Locals? locals)
    {
        var pairs = call.Arguments.Skip(1).OfType<ComparisonSyntax>().Where(pair => pair is { Operators: [ComparisonOperator.Equal], Operands: [NameSyntax { Model: null }, _] }).ToList();
        var names = pairs.Select(pair => (NameSyntax)pair.Operands[0]).ToList();
        if (names.Select(name => name.Name).Distinct().Count() != call.Arguments.Count - 1)
            return WrongArguments(call);
        var values = pairs.Select(pair => binder.Number(pair.Operands[1], locals)).ToList();
        return InTermsOf(names, call.Arguments[0], locals, (value, symbols) =>
        {
            var replacements = symbols.Zip(values, (symbol, replacement) => (symbol, replacement)).ToDictionary(pair => pair.symbol, pair => pair.replacement);
            return value.Substitute(replacements) is { IsUndefined: false } result ? result : Singularities.Remove(value, binder.Facts).Substitute(replacements);
        }, allowsCondition: true);
    }

    /// <summary>Binds an operand with some names standing as symbols, operates on it, and gives the names their values back.</summary>
    private Expr InTermsOf(IReadOnlyList<NameSyntax> names, ExpressionSyntax operand, Locals? locals, Func<Expr, IReadOnlyList<Symbol>, Expr> operate, bool allowsCondition = false)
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
        if (restore.FirstOrDefault(pair => !value.IsUndefined && !value.DependsOn(pair.Key) && !held.Contains(pair.Value.Name) && locals?.Find(pair.Value.Name) is null).Value is { } stray)
            return binder.UnknownName(stray, locals);
        var result = operate(value, [.. names.Select(name => symbols[name.Name])]);
        return result.Substitute(restore.Where(pair => result.DependsOn(pair.Key)).ToDictionary(pair => pair.Key, pair => binder.Number(pair.Value, locals)));
    }

    private Expr Iteration(CallSyntax call, NameSyntax variable, Locals? locals)
    {
        var (from, to) = (binder.End(call.Arguments[2], locals), binder.End(call.Arguments[3], locals));
        var x = NewVariable();
        var body = Running(call.Arguments[0], variable, x, locals);
        _variablesInUse--;
        return Attempt(call.Location, () => call.Function.Name switch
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

    private Expr WrongArguments(CallSyntax call) => binder.Error(ModelErrors.Arguments.At(call.Location, call.Function.Name, Builtins.Functions[call.Function.Name].Form));

    private Expr Attempt(Location location, Func<Expr> calculus)
    {
        try
        {
            return calculus();
        }
        catch (CalculusException refusal)
        {
            var kind = refusal.Fault switch
            {
                CalculusFault.NonlinearOde => ModelErrors.NonlinearOde,
                CalculusFault.Divergent => ModelErrors.Divergent,
                CalculusFault.MissingMoment => ModelErrors.MissingMoment,
                CalculusFault.UnknownKink => ModelErrors.UnknownKink,
                CalculusFault.NoLimit => ModelErrors.NoLimit,
                _ => ModelErrors.Unsolvable,
            };
            return binder.Error(kind.At(location, refusal.Message));
        }
    }
}
