using ImperfectEpq.Algebra;

namespace ImperfectEpq.Language;

/// <summary>
/// Turns syntax into stated formulas: it resolves names and checks kinds, and does no algebra. After an error it goes on with an
/// undefined value, so one run reports all errors. An instance is for one thread.
/// </summary>
internal sealed class Resolver
{
    // Each suggestion searches all the names, which is too slow for a file full of unknown ones.
    private const int MaxSuggestions = 200;

    private int _unknownNames;

    public Resolver(Declarations declarations, DiagnosticBag diagnostics)
    {
        (Declarations, Diagnostics) = (declarations, diagnostics);
        (Values, Equations, Calculus, Chance) = (new(this), new(this), new(this), new(this));
    }

    public Declarations Declarations { get; }
    public DiagnosticBag Diagnostics { get; }
    public StatedNodes Make { get; } = new();
    public DeclarationResolver Values { get; }
    public EquationResolver Equations { get; }
    public CalculusResolver Calculus { get; }
    public ChanceResolver Chance { get; }

    /// <summary>A number or a condition.</summary>
    public Stated Resolve(ExpressionSyntax syntax, LocalNames? locals = null) =>
        syntax switch
        {
            NumberSyntax number => Make.Number(number.Value),
            NameSyntax name => OfName(name, locals),
            GroupSyntax group => Resolve(group.Inner, locals),
            NegationSyntax negation => Make.Of(Form.Negation, Number(negation.Operand, locals)),
            SumSyntax sum => Join(Form.Sum, Form.Negation, sum.Terms, locals),
            ProductSyntax product => Join(Form.Product, Form.Reciprocal, product.Factors, locals),
            PowerSyntax power => Make.Of(
                Form.Power,
                null,
                [Number(power.Base, locals), Number(power.Exponent, locals)],
                at: power.Exponent.Location
            ),
            ComparisonSyntax chain => Links(chain, locals) is var links && links is [var only] ? only : Make.Of(Form.And, links),
            LogicalSyntax logical => Make.Of(
                logical.IsAnd ? Form.And : Form.Or,
                [.. logical.Operands.Select(operand => Condition(operand, locals))]
            ),
            NotSyntax not => Make.Of(Form.Not, Condition(not.Operand, locals)),
            ImplicationSyntax implication => OfImplication(implication, locals),
            IfSyntax choice => OfIf(choice, locals),
            CallSyntax call => OfCall(call, locals),
            ExpectationSyntax mean => Chance.Mean(mean.Operand, mean.Location, locals),
            StatisticSyntax statistic => Chance.Of(statistic, locals),
            ReductionSyntax { Over.Indices: [var index, ..] } => Error(NotASet(index.Set)),
            _ => Error(ModelErrors.MisplacedInfinity.At(syntax.Location)),
        };

    public Stated Number(ExpressionSyntax syntax, LocalNames? locals = null) =>
        Resolve(syntax, locals) is { IsCondition: false } value
            ? value
            : Error(ModelErrors.NumberExpected.At(syntax.Location, UserText.Excerpt(syntax.Location.Text)));

    public Stated Condition(ExpressionSyntax syntax, LocalNames? locals = null)
    {
        var value = Resolve(syntax, locals);
        if (value.IsCondition)
            return value;
        if (!Diagnostics.HasErrors || !value.Nodes().Contains(Make.Undefined))
            Error(ModelErrors.ConditionExpected.At(syntax.Location, UserText.Excerpt(syntax.Location.Text)));
        return Make.Compare(Make.Undefined, Sign.Positive, Make.Number(0));
    }

    /// <summary>A number, <c>inf</c> or <c>-inf</c>.</summary>
    public Stated End(ExpressionSyntax syntax, LocalNames? locals = null) =>
        syntax switch
        {
            InfinitySyntax => Make.Infinity(Sign.Positive),
            NegationSyntax { Operand: InfinitySyntax } => Make.Infinity(Sign.Negative),
            _ => Number(syntax, locals),
        };

    public Stated Range(RangeSyntax? range, LocalNames? locals = null) =>
        range is null
            ? Make.Of(Form.Range, (true, true), [Make.Infinity(Sign.Negative), Make.Infinity(Sign.Positive)])
            : Make.Of(Form.Range, (range.LowerOpen, range.UpperOpen), [End(range.Lower, locals), End(range.Upper, locals)]);

    /// <summary>The comparisons of a chain.</summary>
    public IReadOnlyList<Stated> Links(ComparisonSyntax chain, LocalNames? locals = null)
    {
        var operands = chain.Operands.Select(operand => End(operand, locals)).ToList();
        return [.. chain.Operators.Select((comparison, i) => Make.Compare(operands[i], SignsOf(comparison), operands[i + 1]))];
    }

    /// <summary>Records an error, and gives the value to go on with.</summary>
    public Stated Error(Diagnostic diagnostic)
    {
        Diagnostics.Add(diagnostic);
        return Make.Undefined;
    }

    public static Diagnostic NotASet(NameSyntax name) =>
        SetErrors.NotASet.At(name.Location, name.Name, $"Declare it, as in 'set {name.Name} = a, b, c'.");

    public Diagnostic UnknownName(NameSyntax name, LocalNames? locals)
    {
        if (name.Subscripts.Count > 0)
            return SetErrors.NotIndexed.At(name.Location, name.Family);
        List<string> known = ++_unknownNames > MaxSuggestions ? [] : [.. Declarations.All.Select(d => d.Name)];
        for (var local = locals; local is not null; local = local.Outer)
            known.Add(local.Name);
        var fix = Spelling.Suggest(name.Name, known, $"Declare it, as in 'param {name.Name} = 1'.");
        return ModelErrors.UnknownName.At(name.Location, name.Name, fix);
    }

    private Diagnostic UnknownFunction(NameSyntax name)
    {
        var own = ++_unknownNames > MaxSuggestions ? [] : Declarations.All.Where(d => d.Variables.Count > 0).Select(d => d.Name);
        return ModelErrors.UnknownName.At(name.Location, name.Name, FunctionHints.For(name.Name, own));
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

    private Stated Join(Form form, Form inverse, IEnumerable<OperandSyntax> parts, LocalNames? locals) =>
        Make.Of(form, [.. parts.Select(part => Number(part.Value, locals) is var x && part.IsInverse ? Make.Of(inverse, x) : x)]);

    private Stated OfImplication(ImplicationSyntax implication, LocalNames? locals)
    {
        var (a, b) = (Condition(implication.Premise, locals), Condition(implication.Conclusion, locals));
        return implication.IsMutual ? Make.Of(Form.And, Implies(a, b), Implies(b, a)) : Implies(a, b);

        Stated Implies(Stated premise, Stated conclusion) => Make.Of(Form.Or, Make.Of(Form.Not, premise), conclusion);
    }

    private Stated OfIf(IfSyntax choice, LocalNames? locals)
    {
        var (condition, then) = (Condition(choice.Condition, locals), Resolve(choice.Then, locals));
        return Make.Of(Form.If, condition, then, then.IsCondition ? Condition(choice.Else, locals) : Number(choice.Else, locals));
    }

    private Stated OfName(NameSyntax name, LocalNames? locals)
    {
        if (name.Model is null && locals?.Find(name.Name) is { } local)
            return local.Time is { } time
                ? Error(ModelErrors.Arguments.At(name.Location, name.Name, $"{name.Name}({time.Name})"))
                : local.Value;
        if (Find(name) is { } declaration)
            return Values.ValueOf(declaration, name, []);
        if (name.Model is not null)
            return Make.Undefined;
        if (Declarations.Constraints.FirstOrDefault(constraint => constraint.Name.Name == name.Name) is { } named)
            return Values.ConditionOf(named, name);
        if (Builtins.Constants.TryGetValue(name.Name, out var constant))
            return constant(Make, []);
        return Error(
            Builtins.Functions.ContainsKey(name.Name) && name.Name != "E"
                ? Builtins.WrongArguments(name.Name, name.Location)
                : UnknownName(name, locals)
        );
    }

    private Stated OfCall(CallSyntax call, LocalNames? locals)
    {
        var name = call.Function;
        var local = name.Model is null ? locals?.Find(name.Name) : null;
        var declaration = local is null ? Find(name) : null;
        if (local?.Time is { } time)
        {
            return call.Arguments is [var argument] && Number(argument, locals) == time.Value
                ? local.Value
                : Error(ModelErrors.NonlinearOde.At(call.Location, $"it uses {name.Name} at another time"));
        }

        if (declaration is { Variables.Count: > 0 } or { Statement: BrokenSyntax })
            return Values.ValueOf(declaration, name, [.. call.Arguments.Select(argument => Resolve(argument, locals))]);
        if (name.Model is null && Builtins.Functions.TryGetValue(name.Name, out var function))
        {
            if (call.Arguments.Count < function.LeastArguments || call.Arguments.Count > function.MostArguments)
                return Error(Builtins.WrongArguments(name.Name, call.Location));
            return function.Apply is null
                ? Calculus.Resolve(call, locals)
                : function.Apply(Make, [.. call.Arguments.Select(argument => Number(argument, locals))])
                    ?? Error(Builtins.WrongArguments(name.Name, call.Location));
        }

        if (local is not null || declaration is not null || Builtins.Constants.ContainsKey(name.Name))
            return Error(ModelErrors.NotAFunction.At(name.Location, name.Name));
        return name.Model is null ? Error(UnknownFunction(name)) : Make.Undefined;
    }

    /// <summary>The declaration of a name, or of <c>Base.name</c>, which reports its own errors.</summary>
    private Declaration? Find(NameSyntax name)
    {
        if (name.Model is null)
            return Declarations.Find(name.Name);

        // Variants made by a check share their model's name, and each reads that name as the model that it was made from.
        var from =
            Declarations.Lineage.FirstOrDefault(model => model.Syntax.Statements.Any(s => s.Location.Contains(name.Location)))?.Base
            ?? Declarations;
        var model = from.Lineage.Concat(Declarations.Lineage).FirstOrDefault(model => model.Name == name.Model);
        if (model?.Find(name.Name) is { } declaration)
            return declaration;
        var fault = model is null ? $"'{name.Model}' is not a base of this model." : $"'{name.Model}' declares no '{name.Name}'.";
        Error(ModelErrors.NotABase.At(name.Location, fault));
        return null;
    }
}
