using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// Turns syntax into expressions, working out each declaration when it is first needed. After an error it goes on with an
/// undefined value, so one run reports all errors. An instance is for one thread.
/// </summary>
internal sealed class Binder
{
    // Each suggestion searches all the names, which is too slow for a file full of unknown ones.
    private const int MaxSuggestions = 200;

    private int _unknownNames;

    public Binder(Declarations declarations, Facts facts, DiagnosticBag diagnostics)
    {
        (Declarations, Diagnostics) = (declarations, diagnostics);
        Values = new(this, facts);
        Equations = new(this);
        Calculus = new(this);
    }

    public Declarations Declarations { get; }
    public Facts Facts => Values.Facts;
    public DiagnosticBag Diagnostics { get; }
    public DeclarationBinder Values { get; }
    public EquationBinder Equations { get; }
    public CalculusBinder Calculus { get; }

    /// <summary>A number or a condition.</summary>
    public Expr Bind(ExpressionSyntax syntax, Locals? locals = null) =>
        syntax switch
        {
            NumberSyntax number => number.Value,
            NameSyntax name => BindName(name, locals),
            GroupSyntax group => Bind(group.Inner, locals),
            NegationSyntax negation => -Number(negation.Operand, locals),
            SumSyntax sum => Apply(
                [.. sum.Terms.Select(term => term.IsInverse ? -Number(term.Value, locals) : Number(term.Value, locals))],
                Sum.Of
            ),
            ProductSyntax product => Apply(
                [.. product.Factors.Select(f => f.IsInverse ? 1 / Number(f.Value, locals) : Number(f.Value, locals))],
                Product.Of
            ),
            PowerSyntax power => Apply([Number(power.Base, locals), Exponent(power.Exponent, locals)], x => x[0].Pow(x[1])),
            ComparisonSyntax chain => Junction.And(Links(chain, locals).Select(link => Comparison.Of(link.Left, link.Signs, link.Right))),
            LogicalSyntax logical => Junction.Of(logical.IsAnd, [.. logical.Operands.Select(operand => Condition(operand, locals))]),
            NotSyntax not => Junction.Not(Condition(not.Operand, locals)),
            IfSyntax choice => BindIf(choice, locals),
            CallSyntax call => BindCall(call, locals),
            ExpectationSyntax mean => Calculus.Expectation(mean.Operand, mean.Location, locals),
            _ => Error(ModelErrors.MisplacedInfinity.At(syntax.Location)),
        };

    public Expr Number(ExpressionSyntax syntax, Locals? locals = null) =>
        Bind(syntax, locals) is { IsCondition: false } value
            ? value
            : Error(ModelErrors.NumberExpected.At(syntax.Location, UserText.Excerpt(syntax.Location.Text)));

    public Expr Condition(ExpressionSyntax syntax, Locals? locals = null) =>
        Bind(syntax, locals) switch
        {
            { IsCondition: true } condition => condition,
            { IsUndefined: true } value when Diagnostics.HasErrors => Comparison.Of(value, Sign.Positive),
            _ => Comparison.Of(
                Error(ModelErrors.ConditionExpected.At(syntax.Location, UserText.Excerpt(syntax.Location.Text))),
                Sign.Positive
            ),
        };

    /// <summary>A number, <c>inf</c> or <c>-inf</c>.</summary>
    public Expr End(ExpressionSyntax syntax, Locals? locals = null) =>
        syntax switch
        {
            InfinitySyntax => Constant.Infinity,
            NegationSyntax { Operand: InfinitySyntax } => Constant.NegativeInfinity,
            _ => Number(syntax, locals),
        };

    public Bounds Range(RangeSyntax? range, Locals? locals = null) =>
        range is null ? Bounds.All : new(End(range.Lower, locals), range.LowerOpen, End(range.Upper, locals), range.UpperOpen);

    /// <summary>The comparisons of a chain, each as the signs that left - right may have.</summary>
    public IReadOnlyList<(Expr Left, Sign Signs, Expr Right)> Links(ComparisonSyntax chain, Locals? locals = null)
    {
        var operands = chain.Operands.Select(operand => End(operand, locals)).ToList();
        return [.. chain.Operators.Select((comparison, i) => (operands[i], SignsOf(comparison), operands[i + 1]))];
    }

    /// <summary>Records an error, and gives the value to go on with.</summary>
    public Expr Error(Diagnostic diagnostic)
    {
        Diagnostics.Add(diagnostic);
        return Constant.Undefined;
    }

    /// <summary>Runs some calculus, and places a refusal in the user's file.</summary>
    public Expr Attempt(Location location, Func<Expr> calculus)
    {
        try
        {
            return calculus();
        }
        catch (CalculusException refusal)
        {
            return Error(ModelErrors.For(refusal.Fault).At(location, refusal.Message));
        }
    }

    public Expr UnknownName(NameSyntax name, Locals? locals = null)
    {
        List<string> known = ++_unknownNames > MaxSuggestions ? [] : [.. Declarations.All.Select(d => d.Name), .. Builtins.Functions.Keys];
        for (var local = locals; local is not null; local = local.Outer)
            known.Add(local.Name);
        var fix = Spelling.Suggest(name.Name, known, $"Declare it, as in 'param {name.Name} = 1'.");
        return Error(ModelErrors.UnknownName.At(name.Location, name.Name, fix));
    }

    private static Sign SignsOf(ComparisonOperator comparison) =>
        comparison switch
        {
            ComparisonOperator.Less => Sign.Negative,
            ComparisonOperator.LessOrEqual => Sign.NonPositive,
            ComparisonOperator.Greater => Sign.Positive,
            ComparisonOperator.GreaterOrEqual => Sign.NonNegative,
            ComparisonOperator.Equal => Sign.Zero,
            _ => Sign.NonZero,
        };

    private Expr Apply(IReadOnlyList<Expr> operands, Func<IReadOnlyList<Expr>, Expr> operation) =>
        Domain.Keep(operands, operation(operands), Facts);

    private Expr Exponent(ExpressionSyntax syntax, Locals? locals) =>
        Number(syntax, locals) switch
        {
            Number number when number.Value.Abs() > Limits.Exponent => Error(
                ModelErrors.TooLarge.At(syntax.Location, $"the exponent is above {Limits.Exponent}")
            ),
            var exponent => exponent,
        };

    private Expr BindIf(IfSyntax choice, Locals? locals)
    {
        var (condition, then) = (Condition(choice.Condition, locals), Bind(choice.Then, locals));
        return Choice.Of(condition, then, then.IsCondition ? Condition(choice.Else, locals) : Number(choice.Else, locals));
    }

    private Expr BindName(NameSyntax name, Locals? locals)
    {
        if (name.Model is null && locals?.Find(name.Name) is { } local)
            return local.Time is null
                ? local.Value
                : Error(ModelErrors.Arguments.At(name.Location, name.Name, $"{name.Name}({local.Time.Name})"));
        if (Find(name) is { } declaration)
            return Values.ValueOf(declaration, name, []);
        if (name.Model is not null)
            return Constant.Undefined;
        if (Declarations.Constraints.FirstOrDefault(constraint => constraint.Name.Name == name.Name) is { } named)
            return Values.ConditionOf(named, name);
        if (Builtins.Constants.TryGetValue(name.Name, out var constant))
            return constant;
        return Builtins.Functions.TryGetValue(name.Name, out var function) && name.Name != "E"
            ? Error(ModelErrors.Arguments.At(name.Location, name.Name, function.Form))
            : UnknownName(name, locals);
    }

    private Expr BindCall(CallSyntax call, Locals? locals)
    {
        var name = call.Function;
        var local = name.Model is null ? locals?.Find(name.Name) : null;
        var declaration = local is null ? Find(name) : null;
        if (local?.Time is { } time)
        {
            return call.Arguments is [var argument] && Number(argument, locals) == time
                ? local.Value
                : Error(ModelErrors.NonlinearOde.At(call.Location, $"it uses {name.Name} at another time"));
        }

        if (declaration is { Variables.Count: > 0 } or { Statement: BrokenSyntax })
            return Values.ValueOf(declaration, name, [.. call.Arguments.Select(argument => Bind(argument, locals))]);
        if (name.Model is null && Builtins.Functions.TryGetValue(name.Name, out var function))
        {
            if (call.Arguments.Count < function.LeastArguments || call.Arguments.Count > function.MostArguments)
                return Error(ModelErrors.Arguments.At(call.Location, name.Name, function.Form));
            return function.Apply is null
                ? Calculus.Bind(call, locals)
                : Apply([.. call.Arguments.Select(argument => Number(argument, locals))], function.Apply);
        }

        if (local is not null || declaration is not null || Builtins.Constants.ContainsKey(name.Name))
            return Error(ModelErrors.NotAFunction.At(name.Location, name.Name));
        return name.Model is null ? UnknownName(name, locals) : Constant.Undefined;
    }

    /// <summary>The declaration of a name, or of <c>Base.name</c>, which reports its own errors.</summary>
    private Declaration? Find(NameSyntax name)
    {
        if (name.Model is null)
            return Declarations.Find(name.Name);

        // Variants made by a check share their model's name, and each reads that name as the model that it was made from.
        var from = Declarations
            .Lineage.FirstOrDefault(model =>
                model.Syntax.Statements.Any(s =>
                    s.Location.File == name.Location.File && s.Location.Start <= name.Location.Start && name.Location.End <= s.Location.End
                )
            )
            ?.Base
            ?? Declarations;
        var model = from.Lineage.Concat(Declarations.Lineage).FirstOrDefault(model => model.Name == name.Model);
        if (model?.Find(name.Name) is { } declaration)
            return declaration;
        var fault = model is null ? $"'{name.Model}' is not a base of this model." : $"'{name.Model}' declares no '{name.Name}'.";
        Error(ModelErrors.NotABase.At(name.Location, fault));
        return null;
    }
}
