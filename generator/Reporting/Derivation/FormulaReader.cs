using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Reads a model's stated formulas into a worksheet, keeping the names that deriving the model writes out.</summary>
internal sealed class FormulaReader
{
    private readonly Dictionary<string, Expr> _values;
    private readonly HashSet<string> _named = [];
    private readonly Dictionary<Declaration, (Symbol Time, Expr Value)> _odes = [];
    private readonly Elaborator _elaborator = new(new());

    public FormulaReader(Model model)
    {
        (Model, Sheet) = (model, new(model.Declarations));
        var definitions = model.Definitions.Where(definition => definition.Variables.Count == 0).ToList();
        _values = definitions.ToDictionary(definition => definition.Name, definition => definition.Value);
        var named = definitions.FindAll(definition => definition.Value is not (Number or Symbol or Constant or { IsCondition: true }));
        var known = new Facts(model.Known);
        Facts = known.With(named.Select(definition => Comparison.Of(Symbol.Of(definition.Name), known.SignOf(definition.Value))));
        Shortening = new(Facts);
        (Averaging, Roots, Abbreviation) = (new(this), new(this), new(Sheet, Shortening));
        foreach (var (name, kind, _, _, _) in named)
        {
            var formula = model.Stated[name].Operands[0];
            _named.Add(name);
            if (kind == DefinitionKind.Root)
                Sheet.Add(name, Origin.Solved, () => Roots.Of(name));
            else if (OwnNodes(formula).Any(IsOpaque))
                Sheet.Add(name, Origin.Worked, () => Abbreviation.Of(WorkedOut(Read(formula))));
            else
                Sheet.Add(name, Origin.Stated, () => Read(formula));
        }
    }

    public Model Model { get; }
    public Declarations Declarations => Model.Declarations;
    public Worksheet Sheet { get; }
    public Facts Facts { get; }
    public Shortening Shortening { get; }
    public Averaging Averaging { get; }
    public Roots Roots { get; }
    public Abbreviation Abbreviation { get; }

    public string Print(Expr value) => new TextPrinter(_ => null, Sheet.TakenNames, Rank).Text(value);

    /// <summary>A formula in terms of quantities.</summary>
    public Expr Read(Stated formula) => Read(formula, Part);

    public (Symbol Time, Expr Value) Solution(Declaration declaration)
    {
        if (_odes.TryGetValue(declaration, out var known))
            return known;
        var (ode, name) = (Model.Stated[declaration.Name].Operands[0].Operands[0], declaration.Variables[0].Name);
        var time = Symbol.Of(Declarations.Find(name) is null ? name : Worksheet.Numbered("tau").Except(Sheet.TakenNames).First());
        var function = Symbol.Of("$function");
        var slope = ReadWhole(ode.Operands[0], (ode.Variables[0], time), (ode.Variables[1], function));
        Shortening.Learn(slope.Substitute(function, 0));
        var solved = new Odes(function, time, Read(ode.Operands[1]), Read(ode.Operands[2])).Solve(slope, Facts);
        return _odes[declaration] = (time, Abbreviation.Of(Shortening.Of(solved), time));
    }

    /// <summary>What is written in a formula itself, down to the names that it uses.</summary>
    private static IEnumerable<Stated> OwnNodes(Stated formula) =>
        formula.Nodes(node => node.Form != Form.Named).SelectMany(node => node.Operands).Append(formula);

    /// <summary>The variables that a node binds or differentiates in.</summary>
    private static IReadOnlyList<Stated> Varied(Stated node) =>
        node.Form is Form.Derivative or Form.Series ? [node.Operands[1]] : node.Variables;

    /// <summary>Whether a node is calculus other than a mean, or a call of one of the user's functions.</summary>
    private bool IsOpaque(Stated node) =>
        node.Form == Form.Named
            ? node.Declaration.Variables.Count > 0 && !(IsOwn(node) && node.Declaration.Statement is OdeSyntax)
            : node.Form != Form.Mean && Varied(node).Count > 0;

    private bool IsOwn(Stated node) => node.Form == Form.Named && Declarations.Find(node.Declaration.Name) == node.Declaration;

    private bool IsQuantity(Stated node) => IsOwn(node) && _named.Contains(node.Declaration.Name);

    private Expr Read(Stated formula, Func<Stated, Expr?> part)
    {
        List<(Stated, Expr)> parts = [];
        formula.Nodes(node =>
        {
            var value = part(node);
            parts.AddRange(value is null ? [] : [(node, value)]);
            return value is null;
        });
        var read = Shortening.Bare(Derive(formula, parts));
        Shortening.Learn(read);
        return read.IsUndefined ? Derive(formula, []) : read;
    }

    /// <summary>
    /// A formula with its calculus done, and as many names kept as that allows. A name may not hide a variable of the calculus: the
    /// limit of k*T as theta goes to 0 cannot be taken while k hides theta.
    /// </summary>
    private Expr ReadWhole(Stated formula, params (Stated, Expr)[] given)
    {
        HashSet<Stated> varied = [];
        for (var count = -1; count < varied.Count;)
        {
            count = varied.Count;
            varied.UnionWith(formula.Nodes(node => !IsKept(node)).SelectMany(Varied));
        }

        return Derive(formula, [.. given, .. formula.Nodes().Where(IsKept).Select(node => (node, (Expr)Symbol.Of(node.Declaration.Name)))]);

        bool IsKept(Stated node) => IsQuantity(node) && !varied.Any(node.DependsOn);
    }

    private Expr Derive(Stated formula, IEnumerable<(Stated Node, Expr Value)> given)
    {
        var context = new Context(Binder.WithWholeInputs(Facts, Declarations));
        foreach (var (node, value) in given)
            context.Values[node] = new(value, context.Domain.Of(value), Truth.False);
        return Elaborator.Seal(_elaborator.WithLimits(formula, context), context);
    }

    /// <summary>The value of a part that is more than plain arithmetic, or null.</summary>
    private Expr? Part(Stated node) =>
        node switch
        {
            _ when IsQuantity(node) => Symbol.Of(node.Declaration.Name),
            { Form: Form.Mean } => Averaging.Of(node.Operands[0]),
            { Form: Form.Limit, Operands: [_, { Form: Form.Number }] } => LimitOf(node),
            _ when IsOpaque(node) => ReadWhole(node),
            { Form: Form.Named, Operands: [{ Form: Form.OdeValue } value] } => At(node.Declaration, Read(value.Operands[1])),

            // A name for a number or for another name is just that, however it was worked out.
            _ when IsOwn(node) && !node.IsCondition && !node.IsZeroByName => _values[node.Declaration.Name],
            { Form: Form.Variable, Variable.Name: var name } when !_named.Contains(name) && !Sheet.Unknowns.Contains(Symbol.Of(name)) =>
                _values.GetValueOrDefault(name),
            _ => null,
        };

    // The limit of a formula in expectations is that formula in their limits, which a reader wants to see.
    private Expr LimitOf(Stated limit)
    {
        var (body, point, variable) = (limit.Operands[0], limit.Operands[1], limit.Variables[0].Variable.Name.TrimStart('$'));
        var operand = body is { Form: Form.Named, Declaration.Formula: not null } ? body.Operands[0] : body;
        var parts = OwnNodes(operand).ToList();
        if (!parts.Exists(node => node.Form == Form.Mean) || parts.Exists(node => node.Form is Form.Call or Form.If || IsOpaque(node)))
            return ReadWhole(limit);
        var inParts = Read(
            operand,
            node =>
                node switch
                {
                    { Form: Form.Mean, Operands: [{ Form: Form.Sum } sum, ..] } => Sum.Of(
                        sum.Operands.Select(term => term.Form == Form.Negation ? -OfMean(term.Operands[0]) : OfMean(term))
                    ),
                    { Form: Form.Mean } => OfMean(node.Operands[0]),
                    { Form: Form.Named or Form.Variable } => Inside(node),
                    _ => null,
                }
        );
        return inParts.IsUndefined ? ReadWhole(limit) : inParts;

        Expr Inside(Stated part) => ReadWhole(new(Form.Limit, null, [part, point], limit.Variables, limit.Location));

        Expr OfMean(Stated term) =>
            IsQuantity(term)
                ? Sheet.Add(
                    $"limit(E[{term.Declaration.Name}], {variable}, {TextPrinter.Print(point.Number)})",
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
                    Declarations.Find(leaf.Name)?.Statement is ParameterSyntax
                )
                    ? 0
                    : 1,
            };

    private Symbol At(Declaration ode, Expr time) =>
        Sheet.Add(
            $"{ode.Name}({Print(time)})",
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
