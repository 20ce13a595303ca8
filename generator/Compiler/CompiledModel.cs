using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>
/// A model's straight-line programs, each built when it is first asked for. The inputs of each are the parameters, then the
/// decisions, then what its summary says. Any thread with a large stack may ask. A model that is too large throws a
/// <see cref="DiagnosticException"/>.
/// </summary>
internal sealed class CompiledModel(Model model)
{
    private const int ShortFormula = 32;
    private const long BoundWork = 200_000;
    private const long OpenWork = 2_000_000;

    // A constraint is met when it is short by less than this share of its terms' size.
    private static readonly Rational Tolerance = Rational.Parse("1e-9");

    private readonly Facts _facts = new(model.Known);
    private readonly Domain _domain = new(new(model.Known));
    private readonly HashSet<Symbol> _decisions = [.. model.Decisions.Select(decision => decision.Symbol)];
    private readonly Dictionary<Expr, Expr> _stable = [];

    public Model Model => model;
    public int ParameterCount => model.Parameters.Count;
    public IReadOnlyList<Symbol> Inputs { get; } =
    [.. model.Parameters.Select(parameter => parameter.Symbol), .. model.Decisions.Select(decision => decision.Symbol)];
    public IReadOnlyList<Decision> Continuous { get; } = [.. model.Decisions.Where(decision => !decision.IsInteger)];

    /// <summary>The objective as it is computed.</summary>
    public Expr Objective => field ??= Build(() => Simplify(Stable(model.Objective.Value), new(model, ConstraintRows, _facts)));

    public RegimeSet Regimes => field ??= Build(FindRegimes);

    /// <summary>What the solver searches: the <see cref="SteppedModel"/> if there are steps, and otherwise this model itself.</summary>
    public CompiledModel Searched => field ??= Build(() => SteppedModel.Of(model) is { } stepped ? new CompiledModel(stepped) : this);

    /// <summary>The parameters' defaults. It has no inputs.</summary>
    public StraightLineProgram Defaults =>
        field ??= Build(() => Lowering.Careful([], model.Parameters.Select(parameter => parameter.Default), 0, new()));

    /// <summary>Whether each assumption holds.</summary>
    public StraightLineProgram Assumptions =>
        field ??= Build(() => TailChains.Link(Lowering.Careful(Inputs, model.Assumptions.Select(a => a.Condition), ParameterCount, new())));

    /// <summary>The lower end of each decision's range, then the upper end of each.</summary>
    public StraightLineProgram Bounds =>
        field ??= Program([.. model.Decisions.Select(d => RangeOf(d).Lower), .. model.Decisions.Select(d => RangeOf(d).Upper)]);

    /// <summary>For each baseline and decision, the value at which it is held, or NaN when it is free.</summary>
    public StraightLineProgram Held =>
        field ??= Build(() =>
            Plain(
                from baseline in model.Baselines
                from decision in model.Decisions
                select baseline.Held!.TryGetValue(decision.Symbol, out var value) ? value : Constant.Undefined
            )
        );

    public StraightLineProgram Value => field ??= Build(() => Finish(SecondOrder with { Outputs = [SecondOrder.Outputs[0]] }));

    /// <summary>The objective, then its gradient in the continuous decisions.</summary>
    public StraightLineProgram Gradient =>
        field ??= Build(() => Finish(SecondOrder with { Outputs = [.. SecondOrder.Outputs.Take(1 + Continuous.Count)] }));

    /// <summary>As <see cref="Gradient"/>, then the Hessian's upper triangle row by row.</summary>
    public StraightLineProgram Hessian => field ??= Build(() => Finish(SecondOrder));

    /// <summary>Whether a point lies in the ranges and meets the constraints. It does not test that integers are whole.</summary>
    public StraightLineProgram Feasible =>
        field ??= Build(() =>
            Plain([Junction.And([.. model.Decisions.Select(d => RangeOf(d).Contains(d.Symbol)), .. model.Constraints.Select(IsMet)])])
        );

    /// <summary>The solver's rows. The sides follow the decisions among the inputs.</summary>
    public StraightLineProgram Rows => field ??= Build(() => UndefinedFirst.Order(FinishRows(RowJets, 1), ParameterCount));

    /// <summary>As <see cref="Rows"/>, with a bound in place of the objective; null unless that saves a loop.</summary>
    public StraightLineProgram? Screen => Regimes.Rows[0].LoopDepth == 0 ? null : field ??= Build(FindScreen);

    /// <summary>The solver's rows, each with its gradient and Hessian in all decisions.</summary>
    public StraightLineProgram RowDerivatives => field ??= Build(() => FinishRows(RowJets, RowLength));

    /// <summary>
    /// Where dividing out the objective's removable singularities puts one integral inside another, the rows and their derivatives with
    /// those left in. They lose digits, which intervals allow for, and have no value on a singularity. Otherwise null.
    /// </summary>
    public Tuple<StraightLineProgram, StraightLineProgram>? Unnested =>
        Regimes.Rows[0].LoopDepth < 2 ? null : field ??= Build(FindUnnested);

    /// <summary>
    /// The objective alone with its means as integrals, or null. At the edge of its domain a closed form may be a difference of
    /// infinities, where the integrand still has a bound. Like <see cref="Unnested"/>, it has no value on a singularity.
    /// </summary>
    public StraightLineProgram? OpenMeans => field ??= Build(() => Work.Try(OpenWork, FindOpenMeans, null));

    /// <summary>What the algebra can prove of the shape of the solver's problem.</summary>
    public KnownShapes Shapes => field ??= Build(FindShapes);

    /// <summary>What <see cref="RegimeSet.TermsAt"/> lists. The index follows the decisions among the inputs.</summary>
    public StraightLineProgram Terms => field ??= Build(() => Plain(Regimes.TermsAt(Symbol.Of("$index")), Symbol.Of("$index")));

    /// <summary>The outputs. The baselines' values follow the decisions among the inputs.</summary>
    public StraightLineProgram Outputs =>
        field ??= Build(() =>
            Plain(model.Outputs.Select(output => Reported(output.Value)), model.Baselines.Select(baseline => (Symbol)baseline.Value))
        );

    private IReadOnlyList<Expr> ConstraintRows => field ??= [.. model.Constraints.Select(constraint => Optimise(constraint.Value))];
    private int RowLength => (_decisions.Count + 1) * (_decisions.Count + 2) / 2;
    private StraightLineProgram SecondOrder => field ??= Jets(Inputs, [.. Continuous.Select(decision => decision.Symbol)], [Objective], []);

    private StraightLineProgram RowJets => field ??= RowJetsWith(Regimes.Rows[0]);

    /// <summary>An expression in a form that keeps its accuracy as rates go to zero.</summary>
    public Expr Stable(Expr value) =>
        Build(() => _stable.TryGetValue(value, out var known) ? known : _stable[value] = Regular(value, Singularities.Remove));

    /// <summary>The program for any expressions of the model, with more inputs after the decisions if they need them.</summary>
    public StraightLineProgram Program(IEnumerable<Expr> outputs, params IEnumerable<Symbol> moreInputs) =>
        Build(() => Plain(outputs.Select(Stable), moreInputs));

    /// <summary>As <see cref="RowDerivatives"/>, but in any parameters and decisions.</summary>
    public StraightLineProgram RowDerivativesIn(IReadOnlyList<Symbol> variables) =>
        Build(() => TailChains.Link(Jets([.. Inputs, .. Regimes.Sides], variables, Regimes.Rows, Regimes.Switches)));

    /// <summary>
    /// Whether an integer decision has no derivative: it counts terms, raises what may be negative, or may meet a jump or a pole.
    /// </summary>
    public bool IsDiscrete(Decision decision) =>
        decision.IsInteger
        && Build(() => Regimes.Rows.Concat(Regimes.Switches).SelectMany(row => row.Nodes()).Any(node => NeedsWhole(node, decision.Symbol)));

    private Bounds RangeOf(Decision decision) => decision.IsInteger ? WholeRanges.WithSlack(decision.Range, _facts) : decision.Range;

    // An integral whose kinks are roots has many cases. They join smoothly, so the solver can do without them as regimes.
    private RegimeSet FindRegimes()
    {
        List<Expr> rows = [Objective, .. ConstraintRows];
        try
        {
            return new(rows, _decisions, Continuous, _facts);
        }
        catch (AlgebraLimitException) when (rows.Exists(HasRoot))
        {
            return new(rows, _decisions, Continuous, _facts, HasRoot);
        }

        static bool HasRoot(Expr value) => value.LoopDepth > 0 && value.Nodes().Any(node => node is Loop { Kind: LoopKind.Root });
    }

    private KnownShapes FindShapes() =>
        new(this, [.. model.Decisions.Select(own => own with { Range = RangeOf(own) })], program => Finish(program));

    private bool NeedsWhole(Expr node, Symbol symbol) =>
        node switch
        {
            Loop { IsCounted: true } sum => sum.From.DependsOn(symbol) || sum.To.DependsOn(symbol),
            Power power => power.Exponent.DependsOn(symbol) && _facts.SignOf(power.Base) != Sign.Positive,
            Call { IsStep: true } step => step.DependsOn(symbol),
            Call { Rules.Breaks: Breaks.Poles } call => call.DependsOn(symbol)
                && _facts.Decide(call.Rules.Unbroken(call.Site)) != Truth.True,
            _ => false,
        };

    private T Build<T>(Func<T> build)
    {
        lock (_stable)
        {
            try
            {
                using var budget = Work.Limit(Limits.ModelWork);
                return build();
            }
            catch (AlgebraLimitException limit)
            {
                throw new DiagnosticException(ModelErrors.TooLarge.At(model.Location, limit.Message));
            }
        }
    }

    private Expr Regular(Expr value, Func<Expr, Facts, Expr> removeSingularities)
    {
        var reduced = Exponents.Reduce(value);
        return _domain.Keep(reduced, removeSingularities(reduced, _facts));
    }

    private Expr Optimise(Expr value) => Simplify(Stable(value));

    /// <summary>The passes over expressions, in order. They may cancel what has no value, so the domain is put back.</summary>
    private Expr Simplify(Expr value, LimitFactors? limits = null)
    {
        var stable = TotalLoops.Simplify(value, _facts);
        var collection = new Collection(_decisions, limits is null ? null : limits.Match);
        return _domain.Keep(stable, collection.Apply(Branches.Lift(Branches.Settle(stable, _facts), _decisions)));
    }

    // A short formula stays as written, so that ln(lambdaU/lambda) is exactly zero at the bound.
    private Expr Reported(Expr value) => Tidy.Size(Stable(value)) <= ShortFormula ? Stable(value) : Optimise(value);

    /// <summary>The passes over a program, in order.</summary>
    private StraightLineProgram Finish(StraightLineProgram program, params IEnumerable<int> comparedOutputs) =>
        CallsFirst.Order(Fusion.Fuse(TailChains.Link(DeadCode.Remove(program)), ParameterCount, comparedOutputs));

    private StraightLineProgram RowJetsWith(Expr objective) =>
        Jets(
            [.. Inputs, .. Regimes.Sides],
            [.. model.Decisions.Select(decision => IsDiscrete(decision) ? Symbol.Of("$none") : decision.Symbol)],
            [objective, .. Regimes.Rows.Skip(1)],
            Regimes.Switches
        );

    private Tuple<StraightLineProgram, StraightLineProgram>? FindUnnested()
    {
        var stated = model.Objective.Value;
        if (!MayKeepSingularities(stated))
            return null;
        var jets = RowJetsWith(Simplify(Regular(stated, Singularities.RemoveWithoutLoops)));
        return new(FinishRows(jets, 1), FinishRows(jets, RowLength));
    }

    private StraightLineProgram? FindOpenMeans()
    {
        // A model that was made from another may have an objective other than the one stated.
        var (name, errors, context) = (model.Objective.Name, new DiagnosticBag(), new Context(_facts));
        if (model.Randoms.Count == 0 || !model.Definitions.Any(own => own.Name == name && own.Value == model.Objective.Value))
            return null;
        var open = Elaborator.Seal(
            new Elaborator(errors) { KeepsMeans = true, InDoubles = true }.WithLimits(model.Stated[name], context),
            context
        );
        return !errors.HasErrors && open.LoopDepth > 0 && MayKeepSingularities(open) ? Plain([Simplify(Exponents.Reduce(open))]) : null;
    }

    // A branch would have to follow the regimes, and could hide that its other side has no value on a singularity.
    private bool MayKeepSingularities(Expr value) =>
        value.LoopDepth <= 1 && value.Nodes().OfType<Choice>().All(choice => choice.IsGuard || choice.Condition.Symbols.All(IsParameter));

    private bool IsParameter(Symbol symbol) => Inputs.Take(ParameterCount).Contains(symbol);

    private StraightLineProgram FinishRows(StraightLineProgram jets, int length)
    {
        var program = jets with { Outputs = [.. jets.Outputs.Where((_, i) => i % RowLength < length)] };
        return Finish(program, Enumerable.Range(Regimes.Rows.Count, Regimes.Switches.Count).Select(row => row * length));
    }

    private StraightLineProgram? FindScreen()
    {
        var bound = Work.Try(BoundWork, () => Screening.Bound(model, Regimes.Rows, _facts), Constant.Undefined);
        var rows = Jets([.. Inputs, .. Regimes.Sides], [], [bound, .. Regimes.Rows.Skip(1)], Regimes.Switches);
        var screen = Finish(rows, Enumerable.Range(Regimes.Rows.Count, Regimes.Switches.Count));
        return !bound.IsUndefined && (rows.Outputs.Count > 1 || !bound.IsInfinite) && LoopsOf(screen) < LoopsOf(Rows) ? screen : null;

        static int LoopsOf(StraightLineProgram program) => program.Instructions.Count(instruction => instruction.Body is not null);
    }

    private StraightLineProgram Plain(IEnumerable<Expr> outputs, params IEnumerable<Symbol> moreInputs) =>
        TailChains.Link(Lowering.Careful([.. Inputs, .. moreInputs], outputs, ParameterCount, _facts));

    private StraightLineProgram Jets(
        IReadOnlyList<Symbol> inputs,
        IReadOnlyList<Symbol> variables,
        IReadOnlyList<Expr> rows,
        IReadOnlyList<Expr> switches
    )
    {
        var (lowering, forms) = Lowering.ForDoubles(inputs, [.. rows, .. switches], ParameterCount, _facts);
        lowering.Limits = [.. ConstraintRows.Where(row => row is Sum && Objective.Nodes().Contains(row))];
        var differentiation = new Differentiation(lowering, variables);
        List<int> outputs = [.. forms.Take(rows.Count).SelectMany(differentiation.Jet)];

        // A switch has the very sign that its comparison sees, so that the solver's regime is the one that the user's point is in.
        foreach (var tested in forms.Skip(rows.Count))
        {
            var (left, right) = lowering.Sides(tested);
            outputs.AddRange([lowering.Builder.Subtract(left, right), .. differentiation.Jet(tested).Skip(1)]);
        }

        return lowering.Builder.Build(inputs.Count, outputs);
    }

    private Expr IsMet(Constraint constraint)
    {
        var value = Stable(constraint.Value);
        var allowed = Tolerance * Branches.Settle(SizeOfTerms(value), _facts);
        return constraint.Signs == Sign.Positive
            ? Comparison.Of(value, Sign.Positive)
            : Comparison.Of(constraint.Signs == Sign.Zero ? allowed - Choice.Abs(value) : value + allowed, Sign.NonNegative);
    }

    // A multiple of a sum is zero where that sum is, so its size is that of the terms inside.
    private Expr SizeOfTerms(Expr value) =>
        value is Product
            ? Product.Of(value.Operands.Select(factor => factor.DependsOnAny(_decisions) ? SizeOfTerms(factor) : Choice.Abs(factor)))
            : Sum.Of(Sum.TermsOf(value).Select(Choice.Abs));
}
