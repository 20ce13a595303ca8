using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// A model as one claim's clauses change it: it binds the claim's formulas and builds their region. It serves one thread.
/// </summary>
internal sealed class Setting
{
    private const long LimitsBudget = 300_000;

    private readonly ClausesSyntax _clauses;
    private readonly IReadOnlyList<string> _held;
    private readonly HashSet<Symbol> _unbounded;
    private readonly List<Expr> _conditions = [];
    private readonly Dictionary<Symbol, Bounds> _ranges = [];
    private readonly List<Symbol> _free = [];

    /// <param name="section">The model with the check section's definitions.</param>
    /// <param name="assertion">The claim.</param>
    /// <param name="clauses">Its clauses.</param>
    /// <param name="errors">Where errors go.</param>
    public Setting(Declarations section, AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag errors)
    {
        (Section, _clauses, Errors) = (section, clauses, errors);
        Declarations = section.With(Replacements(), errors);
        var varied = assertion switch
        {
            ApproximationAssertion approximation => [approximation.Variable],
            ShapeAssertion shape => shape.Variables.Where(name => section.Find(name.Name)?.Statement is ParameterSyntax),
            _ => [],
        };
        _held = [.. varied.Select(name => name.Name).Where(name => Declarations.Find(name) is { Variables.Count: 0 } own && !own.IsInput)];

        // A stationary point need not be feasible.
        _unbounded = [.. (assertion as StationaryAssertion)?.Point.Select(assignment => Symbol.Of(assignment.Name.Name)) ?? []];
        var dummies = varied.Where(name => Declarations.Find(name.Name) is null && clauses.For.All(free => free.Name.Name != name.Name));
        foreach (var name in clauses.For.Select(free => free.Name).Concat(dummies))
            AddFree(name);

        // The assumptions and ranges are bound knowing nothing, and then everything else may rely on them.
        Binder = new(Declarations, new(), errors);
        Holding(BindRanges);
        Binder = Binder.Knowing(new(_conditions.Where(condition => condition.Symbols.All(symbol => RoleOf(symbol) != Role.Random))));
        ImposeLaws();
    }

    public Declarations Section { get; }
    public Declarations Declarations { get; }
    public DiagnosticBag Errors { get; }
    public Binder Binder { get; }
    public Locals? Locals { get; private set; }
    public IEnumerable<Symbol> FreeVariables => _free;

    /// <summary>The clauses after <c>when</c>.</summary>
    public Expr When => field ??= Junction.And(_clauses.When.Select(Condition));

    public Expr Number(ExpressionSyntax syntax, Locals? locals = null) =>
        Holding(() => IsInfinite(syntax) ? Binder.End(syntax) : Binder.Number(syntax, locals ?? Locals));

    /// <summary>A number that may not be infinite.</summary>
    public Expr Finite(ExpressionSyntax syntax) => Holding(() => Binder.Number(syntax, Locals));

    public Expr Condition(ExpressionSyntax syntax) => Holding(() => Binder.Condition(syntax, Locals));

    public StatedNodes Make => Binder.Resolver.Make;

    /// <summary>A number, a condition or an infinite end, as it is stated.</summary>
    public Stated State(ExpressionSyntax syntax) =>
        Holding(() => IsInfinite(syntax) ? Binder.Resolver.End(syntax) : Binder.Resolver.Resolve(syntax, Binder.Names(Locals)));

    /// <summary>The assumptions, constraints and clauses as they are stated. Those on what is random or unbounded are left out.</summary>
    public IReadOnlyList<Stated> StatedRegion =>
        field ??= Holding<IReadOnlyList<Stated>>(() =>
        {
            var resolver = Binder.Resolver;
            var ranged = Declared<DecisionSyntax>().Select(own => own.Name).Where(name => !_free.Contains(Symbol.Of(name)));
            return
            [
                .. resolver
                    .Feasibility(Constraints, ranged)
                    .SelectMany(own => own.Form == Form.And ? own.Operands : [own])
                    .Where(own => !own.Free.Any(IsLoose)),
                .. _clauses.For.Select(own => Make.Contains(resolver.Range(own.Range, Binder.Names(Locals)), Make.Input(own.Name.Name))),
                .. _clauses.When.Select(State),
            ];

            bool IsLoose(Stated free) =>
                free.Form == Form.Variable
                && Symbol.Of(free.Variable.Name) is var x
                && (_unbounded.Contains(x) || RoleOf(x) == Role.Random);
        });

    public T Holding<T>(Func<T> bind) => Binder.Holding(_held, bind);

    /// <summary>The value that a held name has when it is not held.</summary>
    public Expr ValueOfHeld(Symbol symbol) => _held.Contains(symbol.Name) ? Binder.ValueOf(Declarations.Find(symbol.Name)!) : symbol;

    /// <summary>Whether a declaration is the check's own, and so part of what the paper printed.</summary>
    public bool IsPrinted(Declaration declaration) =>
        declaration.Statement is DefinitionSyntax
        && !_held.Contains(declaration.Name)
        && Section.Base is { } model
        && declaration == Section.Find(declaration.Name)
        && declaration != model.Find(declaration.Name);

    public Role? RoleOf(Symbol symbol) =>
        Declarations.Find(symbol.Name)?.Statement switch
        {
            DecisionSyntax => Role.Decision,
            RandomSyntax => Role.Random,
            _ when _free.Contains(symbol) => Role.Free,
            ParameterSyntax => Role.Parameter,
            _ => _held.Contains(symbol.Name) ? Role.Parameter : null,
        };

    /// <summary>A name that is declared nowhere may be a dummy, but one that does not occur either is a slip.</summary>
    public bool CanVary(Symbol symbol, IEnumerable<Expr> values) =>
        RoleOf(symbol) is not null && (Declarations.Find(symbol.Name) is not null || values.Any(value => value.DependsOn(symbol)));

    /// <summary>The value without the guards that hold throughout a region.</summary>
    public static Expr Within(Expr value, Facts facts) =>
        value.Rewrite(
            (node, inside) =>
                !node.IsPartial || node is Loop ? node
                : node is Choice { IsGuard: true } guard ? Choice.Guard(facts.Decide(guard.Condition), inside(guard.Then))
                : node.Map(inside)
        );

    /// <summary>The value with its limit wherever a rate in it may be zero in the region.</summary>
    public static Expr WithLimits(Expr value, Facts facts)
    {
        var nodes = value.Nodes();
        var rates = nodes
            .Where(node => node is Call or Power { Exponent: not Algebra.Number })
            .SelectMany(node => node.Symbols)
            .ToHashSet();
        var divisors = nodes.OfType<Power>().Where(power => power.Exponent is Number { Value.Sign: < 0 }).Select(power => power.Base);
        var mayMeetZero = divisors.Any(divisor => divisor.DependsOnAny(rates) && facts.SignOf(divisor).HasFlag(Sign.Zero));
        return mayMeetZero ? Work.Try(LimitsBudget, () => Singularities.Remove(value, facts), value) : value;
    }

    /// <summary>The region of a claim about some values, less the points at which its printed formulas have no value.</summary>
    public Region RegionFor(IEnumerable<Expr> values, IEnumerable<ExpressionSyntax> printed, DefaultOptimum optimum) =>
        Holding(() =>
        {
            var laws = Laws;

            var constraints = Constraints
                .Select(constraint => Binder.Condition(constraint))
                .Concat(Requirements.Select(own => own.Condition));
            var domain = new PrintedDomain(this);
            List<Expr> conditions =
            [
                .. _conditions,
                .. Feasible(constraints),
                When,
                .. printed.Select(syntax => domain.Of(syntax, Locals)),
            ];
            var used = values.Concat(conditions).SelectMany(value => value.Symbols).ToHashSet();
            conditions.AddRange(
                laws.WithAncestors(used.Except(_free))
                    .Except(_free)
                    .Select(x =>
                        Junction.And(laws[x].CanTake(x), laws[x].Symbols.Intersect(laws.Symbols).Any() ? laws[x].IsValid : Truth.True)
                    )
            );

            var region = new Region([.. Variables(laws, optimum)], conditions);
            return region.Map(condition => WithLimits(condition, region.Facts));
        });

    /// <summary>The defaults, the default optimum, the means of random variables and the middles of free ones.</summary>
    public Dictionary<Symbol, double> UsualValues(DefaultOptimum optimum)
    {
        var point = new Dictionary<Symbol, double>();
        foreach (var parameter in Declared<ParameterSyntax>().Where(own => RoleOf(Symbol.Of(own.Name)) == Role.Parameter))
            point[Symbol.Of(parameter.Name)] = Evaluator.At(DefaultOf(parameter), point);
        foreach (var symbol in _held.Select(Symbol.Of))
            point[symbol] = Evaluator.At(ValueOfHeld(symbol), point);
        foreach (var symbol in Declared<DecisionSyntax>().Select(decision => Symbol.Of(decision.Name)))
            point[symbol] = optimum.ValueOf(symbol.Name) ?? Middle(symbol);
        foreach (var random in Declared<RandomSyntax>())
            point[Symbol.Of(random.Name)] = Evaluator.At(Binder.MeanOf(random), point);
        foreach (var symbol in _free.Where(free => RoleOf(free) == Role.Free))
            point[symbol] = Middle(symbol);
        return point;

        double Middle(Symbol symbol) =>
            _ranges.GetValueOrDefault(symbol, Bounds.All) is var range
            && (Evaluator.At(range.Lower, point), Evaluator.At(range.Upper, point)) is var (low, high)
            && double.IsFinite(low)
                ? double.IsFinite(high)
                    ? (low + high) / 2
                    : low + Math.Max(Math.Abs(low), 1)
                : double.IsFinite(high)
                    ? high - Math.Max(Math.Abs(high), 1)
                    : 1;
    }

    private JointLaw Laws => field ??= Holding(Binder.Laws);

    private IEnumerable<Requirement> Requirements => Laws.Symbols.SelectMany(Laws.RequirementsOf);

    private IEnumerable<ExpressionSyntax> Constraints =>
        Declarations.Constraints.Where(own => _clauses.Relax.All(name => name.Name != own.Name.Name)).Select(own => own.Condition);

    private static bool IsInfinite(ExpressionSyntax syntax) => syntax is InfinitySyntax or NegationSyntax { Operand: InfinitySyntax };

    private IEnumerable<Declaration> Declared<T>()
        where T : StatementSyntax => Declarations.All.Where(declaration => declaration.Statement is T);

    private Expr DefaultOf(Declaration parameter) => Binder.Number(((ParameterSyntax)parameter.Statement).Default);

    private IEnumerable<Expr> Feasible(IEnumerable<Expr> conditions) =>
        conditions.SelectMany(Junction.Conjuncts).Where(condition => !condition.DependsOnAny(_unbounded));

    private IEnumerable<Variable> Variables(JointLaw laws, DefaultOptimum optimum)
    {
        const int digits = 3;
        foreach (
            var (symbol, usual) in UsualValues(optimum)
                .Where(own => RoleOf(own.Key) != Role.Random || laws.Symbols.Contains(own.Key))
                .OrderBy(own => RoleOf(own.Key))
        )
        {
            var (role, declaration) = (RoleOf(symbol)!.Value, Declarations.Find(symbol.Name));
            var isInteger =
                declaration?.Statement is DecisionSyntax { IsInteger: true } or ParameterSyntax { IsInteger: true }
                || (role == Role.Random && laws[symbol].IsWhole);
            var start =
                role == Role.Parameter
                && (declaration!.Statement is ParameterSyntax ? DefaultOf(declaration) : ValueOfHeld(symbol)) is Number exact
                    ? exact.Value
                : !double.IsFinite(usual) ? 1
                : Decimals.Exact(
                    isInteger ? Math.Round(usual) : Decimals.Round(usual, role == Role.Parameter ? Decimals.MaxDigits : digits)
                );
            yield return new(symbol, role, start) { IsInteger = isInteger };
        }
    }

    /// <summary>
    /// What <c>with</c> replaces. A free variable replaces a definition of its name, and is declared if a replacement uses it.
    /// </summary>
    private List<StatementSyntax> Replacements()
    {
        var mentioned = _clauses.With.SelectMany(Declaration.MentionsOf).ToHashSet();
        var free = _clauses
            .For.Select(variable => variable.Name)
            .Where(name =>
                Section.Find(name.Name) is { } declaration
                    ? declaration.Formula is not null || declaration.Statement is SolveSyntax
                    : mentioned.Contains(name.Name)
            );
        var pinned = Section
            .All.Select(declaration => declaration.Statement)
            .OfType<ParameterSyntax>()
            .Where(parameter =>
                _clauses.WithDefaults
                && _clauses.With.All(own => own.Name.Name != parameter.Name.Name)
                && _clauses.For.All(own => own.Name.Name != parameter.Name.Name)
            );
        return
        [
            .. pinned.Select(parameter => new DefinitionSyntax(parameter.Location, parameter.Name, [], parameter.Default)),
            .. _clauses.With,
            .. free.DistinctBy(name => name.Name)
                .Select(name => new ParameterSyntax(name.Location, name, new NumberSyntax(name.Location, 1))),
        ];
    }

    private void AddFree(NameSyntax name)
    {
        var symbol = Symbol.Of(name.Name);
        if (_free.Contains(symbol))
            Errors.Add(ClaimErrors.Repeated.At(name.Location, name.Name));
        else if (Declarations.Find(name.Name) is { } declaration && (!declaration.IsInput || declaration.Statement is BaselineSyntax))
            Errors.Add(ClaimErrors.NotAVariable.At(name.Location, name.Name));
        else if (Declarations.Find(name.Name) is null)
            Locals = new(name.Name, symbol, Locals);
        _free.Add(symbol);
    }

    // The region holds only laws that exist, so a mean need not test them.
    private void ImposeLaws()
    {
        foreach (var requirement in Requirements.Where(own => !own.Condition.DependsOnAny(_unbounded)))
            Binder.Impose(requirement);
    }

    private bool BindRanges()
    {
        foreach (var decision in Declared<DecisionSyntax>())
            _ranges[Symbol.Of(decision.Name)] = Binder.Range(((DecisionSyntax)decision.Statement).Range);
        var assumed = Declarations
            .Assumptions.SelectMany(assumption => Junction.Conjuncts(Binder.Condition(assumption.Condition)))
            .Where(condition => condition.Symbols.All(symbol => RoleOf(symbol) != Role.Random));
        _conditions.AddRange(
            Feasible(assumed.Concat(_ranges.Where(own => !_free.Contains(own.Key)).Select(own => own.Value.Contains(own.Key))))
        );
        foreach (var (name, range) in _clauses.For)
            _conditions.Add((_ranges[Symbol.Of(name.Name)] = Binder.Range(range, Locals)).Contains(Symbol.Of(name.Name)));
        return true;
    }
}
