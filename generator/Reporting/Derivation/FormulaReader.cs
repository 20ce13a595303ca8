using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Reads a model's statements into a worksheet, keeping the names that binding the model writes out.</summary>
internal sealed class FormulaReader
{
    private readonly Declarations _declarations;
    private readonly Dictionary<string, Expr> _values;
    private readonly List<string> _named;
    private readonly Dictionary<string, (Symbol Time, Expr Value)> _odes = [];
    private readonly Binder _binder;

    public FormulaReader(Declarations declarations, Model model)
    {
        (_declarations, Model, Sheet) = (declarations, model, new(declarations));
        _values = model.Definitions.Where(definition => definition.Variables.Count == 0).ToDictionary(d => d.Name, d => d.Value);
        _named =
        [
            .. _values
                .Where(entry => entry.Value is not (Number or Symbol or Constant or { IsCondition: true }))
                .Select(entry => entry.Key),
        ];
        var known = new Facts(model.Known);
        Facts = known.With(_named.Select(name => Comparison.Of(Symbol.Of(name), known.SignOf(_values[name]))));
        (_binder, Shortening) = (new(declarations, Facts, new()), new(Facts));
        (Averaging, Roots, Abbreviation) = (new(this), new(this), new(Sheet, Shortening));
        foreach (var declaration in _named.Select(name => declarations.Find(name)!))
        {
            if (declaration.Statement is SolveSyntax solve)
                Sheet.Add(declaration.Name, Origin.Solved, () => Roots.Of(solve, declaration.Name));
            else if (declaration.Formula!.Descendants().Any(node => IsOpaque(node) && !IsMean(node)))
                Sheet.Add(declaration.Name, Origin.Worked, () => Abbreviation.Of(WorkedOut(Read(declaration.Formula))));
            else
                Sheet.Add(declaration.Name, Origin.Stated, () => Read(declaration.Formula));
        }
    }

    public Model Model { get; }
    public Declarations Declarations => _declarations;
    public Worksheet Sheet { get; }
    public Facts Facts { get; }
    public Shortening Shortening { get; }
    public Averaging Averaging { get; }
    public Roots Roots { get; }
    public Abbreviation Abbreviation { get; }

    public string Print(Expr value) => new TextPrinter(_ => null, Sheet.TakenNames, Rank).Text(value);

    /// <summary>A formula in terms of quantities.</summary>
    public Expr Read(ExpressionSyntax syntax) => Read(syntax, Part);

    private Expr Read(ExpressionSyntax syntax, Func<ExpressionSyntax, Expr?> part)
    {
        var (locals, count) = ((Locals?)null, 0);
        var outline = Replace(
            syntax,
            node =>
            {
                if (part(node) is not { } value)
                    return null;
                locals = new(FormattableString.Invariant($"${++count}"), value, locals);
                return new NameSyntax(node.Location, locals.Name);
            }
        );
        var formula = Shortening.Bare(
            outline is InfinitySyntax or NegationSyntax { Operand: InfinitySyntax } ? _binder.End(outline) : _binder.Bind(outline, locals)
        );
        Shortening.Learn(formula);
        return formula.IsUndefined ? _binder.Bind(syntax) : formula;
    }

    /// <summary>A formula with its calculus done by the binder, and as many names kept as that allows.</summary>
    public Expr ReadWhole(ExpressionSyntax syntax, Locals? locals = null) =>
        _binder.Holding(
            OpaqueNames.In(syntax, _named, _declarations).Union(Sheet.Unknowns.Select(unknown => unknown.Name)).ToList(),
            () => _binder.Bind(syntax, locals)
        );

    public (Symbol Time, Expr Value) Solution(OdeSyntax ode)
    {
        if (_odes.TryGetValue(ode.Name.Name, out var known))
            return known;
        var time = Symbol.Of(
            _declarations.Find(ode.Time.Name) is null ? ode.Time.Name : Worksheet.Numbered("tau").Except(Sheet.TakenNames).First()
        );
        var function = Symbol.Of("$function");
        var slope = ReadWhole(ode.Slope, new(ode.Name.Name, function, new(ode.Time.Name, time, null)) { Time = time });
        Shortening.Learn(slope.Substitute(function, 0));
        var solved = new Odes(function, time, Read(ode.At), Read(ode.Value)).Solve(slope, Facts);
        return _odes[ode.Name.Name] = (time, Abbreviation.Of(Shortening.Of(solved), time));
    }

    private static bool IsMean(ExpressionSyntax node) => node is ExpectationSyntax or CallSyntax { Function.Name: "E" };

    private static ExpressionSyntax Replace(ExpressionSyntax syntax, Func<ExpressionSyntax, ExpressionSyntax?> replace)
    {
        return replace(syntax)
            ?? syntax switch
            {
                GroupSyntax group => group with { Inner = In(group.Inner) },
                NegationSyntax negation => negation with { Operand = In(negation.Operand) },
                SumSyntax sum => sum with { Terms = [.. sum.Terms.Select(term => term with { Value = In(term.Value) })] },
                ProductSyntax product => product with
                {
                    Factors = [.. product.Factors.Select(factor => factor with { Value = In(factor.Value) })],
                },
                PowerSyntax power => power with { Base = In(power.Base), Exponent = In(power.Exponent) },
                ComparisonSyntax comparison => comparison with { Operands = [.. comparison.Operands.Select(In)] },
                LogicalSyntax logical => logical with { Operands = [.. logical.Operands.Select(In)] },
                NotSyntax or ImplicationSyntax => syntax.Map(In),
                IfSyntax choice => new IfSyntax(choice.Location, In(choice.Condition), In(choice.Then), In(choice.Else)),
                CallSyntax call => call with { Arguments = [.. call.Arguments.Select(In)] },
                _ => syntax,
            };

        ExpressionSyntax In(ExpressionSyntax part) => Replace(part, replace);
    }

    /// <summary>Whether a call binds variables of its own, or is one of the user's functions.</summary>
    private bool IsOpaque(ExpressionSyntax node) =>
        node is StatisticSyntax
        || node is CallSyntax { Function: var name }
            && (
                name.Model is not null
                || (
                    _declarations.Find(name.Name) is { Variables.Count: > 0 } function
                        ? function.Statement is not OdeSyntax
                        : Builtins.Functions.GetValueOrDefault(name.Name)?.Apply is null
                )
            );

    /// <summary>The value of a part that plain arithmetic cannot bind, or null.</summary>
    private Expr? Part(ExpressionSyntax node) =>
        node switch
        {
            NameSyntax { Model: null } name when _named.Contains(name.Name) || Sheet.Unknowns.Contains(Symbol.Of(name.Name)) => Symbol.Of(
                name.Name
            ),
            NameSyntax name when FormulaBehind(name) is { } formula && (name.Model is not null || _values[name.Name].IsCondition) => Read(
                formula
            ),
            ExpectationSyntax mean => Averaging.Of(mean.Operand),
            CallSyntax { Function: { Model: null } name, Arguments: [var time] }
                when _declarations.Find(name.Name)?.Statement is OdeSyntax ode => At(ode, Read(time)),
            CallSyntax { Function.Name: "E", Arguments: [var operand] } when _declarations.Find("E") is not { Variables.Count: > 0 } =>
                Averaging.Of(operand),
            CallSyntax { Function: { Name: "limit", Model: null }, Arguments: [_, NameSyntax, NumberSyntax] } limit when IsOpaque(limit) =>
                LimitOf(limit),
            _ => IsOpaque(node) ? ReadWhole(node) : null,
        };

    // The limit of a formula in expectations is that formula in their limits, which a reader wants to see.
    private Expr LimitOf(CallSyntax limit)
    {
        var operand = (limit.Arguments[0] is NameSyntax name ? FormulaBehind(name) : null) ?? limit.Arguments[0];
        var (variable, point) = ((NameSyntax)limit.Arguments[1], (NumberSyntax)limit.Arguments[2]);
        var parts = operand.Descendants().ToList();
        if (!parts.Any(node => node is ExpectationSyntax) || parts.Any(node => node is CallSyntax or IfSyntax))
            return ReadWhole(limit);
        var inParts = Read(
            operand,
            node =>
                node switch
                {
                    ExpectationSyntax { Operand: SumSyntax sum } => Sum.Of(
                        sum.Terms.Select(term => (term.IsInverse ? -1 : 1) * OfMean(term.Value))
                    ),
                    ExpectationSyntax mean => OfMean(mean.Operand),
                    NameSyntax => Inside(node),
                    _ => null,
                }
        );
        return inParts.IsUndefined ? ReadWhole(limit) : inParts;

        Expr Inside(ExpressionSyntax part) => ReadWhole(limit with { Arguments = [part, variable, point] });

        Expr OfMean(ExpressionSyntax term) =>
            term is NameSyntax { Model: null } quantity
                ? Sheet.Add(
                    $"limit(E[{quantity.Name}], {variable.Name}, {TextPrinter.Print(point.Value)})",
                    Origin.Expectation,
                    () => Averaging.Shortened(Inside(term))
                )
                : Averaging.Shortened(Inside(term));
    }

    // Parameters, then what varies, then brackets and functions, then means and derivatives.
    private int Rank(Expr factor) =>
        factor is not Symbol symbol
            ? 2
            : Sheet.OriginOf(symbol) switch
            {
                Origin.Derivative => 4,
                Origin.Moment or Origin.Expectation or Origin.OdeValue => 3,
                Origin.Coined => 0,
                _ => (_values.GetValueOrDefault(symbol.Name) ?? symbol).Symbols.All(leaf =>
                    _declarations.Find(leaf.Name)?.Statement is ParameterSyntax
                )
                    ? 0
                    : 1,
            };

    private ExpressionSyntax? FormulaBehind(NameSyntax name) =>
        (name.Model is null ? _declarations : _declarations.Lineage.Skip(1).FirstOrDefault(model => model.Name == name.Model))
            ?.Find(name.Name)
            ?.Formula;

    private Symbol At(OdeSyntax ode, Expr time) =>
        Sheet.Add(
            $"{ode.Name.Name}({Print(time)})",
            Origin.OdeValue,
            () => Shortening.Of(Solution(ode).Value.Substitute(Solution(ode).Time, time))
        );

    // An area under ODE solutions collapses to a balance of flows once the equation that ends the cycle is used in its exponents.
    private Expr WorkedOut(Expr formula)
    {
        var plain = Shortening.Bare(formula).WithoutTails();
        var opened = plain.Rewrite(
            (node, open) =>
                node is Call { Function: Function.Exp } call
                && Call.Exp(Sheet.Expand(call.Argument, IsSolved).MultipliedOut()) is var bare
                && !bare.Nodes().OfType<Call>().Any()
                    ? bare
                    : node.Map(open)
        );
        return opened == plain
            ? Shortening.Of(plain)
            : Shapes.Shortest(
                Shortening.Of(opened),
                Shortening.Of(Sheet.Expand(opened, symbol => !IsSolved(symbol) && Sheet.Reaches(symbol, IsOdeValue)))
            );

        bool IsSolved(Symbol symbol) => Sheet.OriginOf(symbol) == Origin.Solved;
        bool IsOdeValue(Symbol symbol) => Sheet.OriginOf(symbol) == Origin.OdeValue;
    }
}
