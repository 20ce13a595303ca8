using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// What a claim about <c>optimal(...)</c> ranges over. It is proved at every candidate, and refuted only at one that is proved best.
/// </summary>
internal sealed class Optima(Problem problem)
{
    private const long Budget = 4_000_000;

    private readonly Lazy<IReadOnlyList<CriticalPoint>?> _candidates = new(
        () => Work.Try(Budget, new FirstOrderConditions(problem, Prover.WithCalculus()).Find, null),
        LazyThreadSafetyMode.None
    );

    private readonly Dictionary<CriticalPoint, bool> _isBest = [];

    public static ClaimResult Unknown { get; } =
        new(Verdict.Undecided, "the model has too many regimes and constraints to list where an optimum may lie");

    public Problem Problem => problem;

    public IReadOnlyList<CriticalPoint>? Candidates => _candidates.Value;

    /// <summary>The variable that stands for each decision at the optimum.</summary>
    public IReadOnlyDictionary<Symbol, Expr> Names { get; } = problem.Decisions.ToDictionary(x => x, Expr (x) => Problem.Best(x));

    /// <summary>
    /// A claim's region with the optimal values searched from the default optimum. Unless the claim speaks of the decisions themselves,
    /// they are left out, so that one set of them need not be feasible for two values of a parameter.
    /// </summary>
    public Region Prepared(Region region, IReadOnlyList<Expr> used)
    {
        var decisions = problem.Decisions.ToDictionary(Problem.Best, problem.Region.VariableOf);
        region = region.MapVariables(own =>
            decisions.TryGetValue(own.Symbol, out var like) ? like with { Symbol = own.Symbol, Role = Role.Free } : own
        );
        return
            used.Any(problem.Moves)
            || region.Conditions.Where(problem.Moves).Any(own => own.Symbols.Any(x => region.VariableOf(x).Role >= Role.Random))
            ? region
            : new(
                [.. region.Variables.Where(own => !problem.Decisions.Contains(own.Symbol))],
                region.Conditions.Where(own => !problem.Moves(own))
            );
    }

    public IReadOnlyList<Goal> Goals(Goal goal) =>
        [
            .. Candidates!.Select(candidate =>
                goal.On(candidate.In(goal.Region, Names)) with
                {
                    Confirms = exact => Confirms(candidate, exact),
                }
            ),
        ];

    /// <summary>Whether a point of a candidate is an optimum, by a proof for its own parameters or else by one for all.</summary>
    public bool Confirms(CriticalPoint candidate, Func<Expr, Expr> exact)
    {
        if (_isBest.GetValueOrDefault(candidate) || problem.IsBestAt(exact, Problem.Best))
            return true;
        return !_isBest.ContainsKey(candidate)
            && (_isBest[candidate] = Work.Try(Budget / 4, () => IsBest(Prover.WithCalculus(), candidate), false));
    }

    public bool Proves(Prover prover, Goal goal) =>
        Explain(prover.Outline)
        && Goals(goal).All(own => prover.Proves(own.Region.With(own.Sides.SelectMany(Definedness.Needs)), own.Condition));

    /// <summary>Notes where the first-order conditions put the optimum.</summary>
    public bool Explain(Outline outline) =>
        outline.Note(() =>
            $"by the first-order conditions, an optimum has {string.Join("; or ", Candidates!.Select(Described).Distinct())}"
        );

    /// <summary>
    /// Each decision at the optimum as a formula in the parameters, which has no value where there is no optimum. Null unless each
    /// candidate is shown to be an optimum, and the only one.
    /// </summary>
    public IReadOnlyDictionary<Symbol, Expr>? Formulas(Prover prover)
    {
        var pieces = Candidates
            ?.OrderBy(candidate => candidate.Unsolved(problem).Count)
            .Select(candidate => Explicit(prover, candidate))
            .ToList();
        if (pieces is null || pieces.Contains(null) || !HasOneAtMost(prover) || !Candidates!.All(candidate => IsBest(prover, candidate)))
            return null;

        // A condition with no value would hide the pieces after it.
        var conditions = pieces.ConvertAll(piece => Junction.And(piece!.Conditions.Concat(piece.Comparisons)));
        return conditions.SkipLast(1).All(condition => prover.HasValue(problem.Given, condition))
            ? problem.Decisions.ToDictionary(
                x => x,
                x =>
                    pieces
                        .Zip(conditions)
                        .Reverse()
                        .Aggregate((Expr)Constant.Undefined, (rest, piece) => Choice.Of(piece.Second, piece.First!.At(x), rest))
            )
            : null;
    }

    /// <summary>Whether no point beats a candidate wherever its conditions hold.</summary>
    public bool IsBest(Prover prover, CriticalPoint candidate)
    {
        var region = candidate.In(WithCopies(problem.Region, Names), Names);
        return prover.Outline.Aside(() =>
            problem.IsBest(prover, region, problem.Decisions.ToDictionary(x => x, x => region.Apply(Names[x])))
        );
    }

    /// <summary>Whether any two candidates that can both be best are the same point.</summary>
    public bool HasOneAtMost(Prover prover)
    {
        var (region, others) = Twice();
        return Pairs()
            .All(pair =>
                (pair.First == pair.Second && IsOnePoint(prover, pair.First))
                || (
                    pair.Second.In(pair.First.In(region, Names), others) is var both
                    && prover.Outline.Aside(() =>
                        problem.Decisions.All(x => prover.Shows(both, both.Apply(Comparison.Of(Names[x], Sign.Zero, others[x]))))
                    )
                )
            );
    }

    /// <summary>The region of the parameters with two sets of decisions, and the names of the second.</summary>
    public (Region Region, IReadOnlyDictionary<Symbol, Expr> Others) Twice()
    {
        var others = problem.Decisions.ToDictionary(x => x, Expr (x) => Symbol.Of(Problem.Best(x).Name + "'"));
        var region = WithCopies(WithCopies(problem.Given, Names), others);
        return (new([.. region.Variables.Where(own => !problem.Decisions.Contains(own.Symbol))], region.Conditions), others);
    }

    public IEnumerable<(CriticalPoint First, CriticalPoint Second)> Pairs() =>
        Candidates!.SelectMany((first, i) => Candidates!.Skip(i).Select(second => (first, second)));

    /// <summary>The one continuous decision that a candidate leaves to an equation, if it is of that kind.</summary>
    public (Symbol Decision, Expr Equation)? Implicit(CriticalPoint candidate) =>
        candidate.Unsolved(problem) is [var x]
        && !problem.Region.IsInteger(x)
        && candidate.Conditions.OfType<Comparison>().FirstOrDefault(own => own.Signs == Sign.Zero && own.DependsOn(x)) is { } equation
            ? (x, equation.Value)
            : null;

    private Region WithCopies(Region region, IReadOnlyDictionary<Symbol, Expr> names) =>
        problem.Decisions.Aggregate(
            region,
            (rest, x) => rest.WithVariable(region.VariableOf(x) with { Symbol = (Symbol)names[x], Role = Role.Free })
        );

    private bool IsOnePoint(Prover prover, CriticalPoint candidate) =>
        candidate.Unsolved(problem).Count == 0
        || (Implicit(candidate) is var (x, equation) && HasOneZero(prover, LineOf(prover, candidate, x), equation));

    private Line LineOf(Prover prover, CriticalPoint candidate, Symbol x) =>
        new(prover, problem.Given.With(candidate.Conditions.Where(own => own is not Comparison { Signs: Sign.Zero })), x);

    private static bool HasOneZero(Prover prover, Line line, Expr equation) =>
        new Monotony(prover) is var monotony && (monotony.CrossesUpwards(line, equation) || monotony.CrossesUpwards(line, -equation));

    /// <summary>The same candidate with a root for what it leaves to an equation; null unless that root is the only one.</summary>
    private CriticalPoint? Explicit(Prover prover, CriticalPoint candidate)
    {
        if (Implicit(candidate) is not var (x, equation))
            return candidate.Unsolved(problem).Count == 0 ? candidate : null;
        var line = LineOf(prover, candidate, x);
        List<End> ends = [line.Side(isLower: true)[0] with { IsOpen = false }, line.Side(isLower: false)[0] with { IsOpen = false }];
        var closed = line.Within(ends.Where(end => !end.At.IsInfinite));
        if (!prover.IsContinuous(closed, equation, x) || !HasOneZero(prover, new(prover, closed, x), equation))
            return null;
        var root = Loop.Of(LoopKind.Root, equation, x, ends[0].At, ends[1].At);
        var conditions = candidate.Conditions.Concat(candidate.Comparisons).Where(own => own != Comparison.Of(equation, Sign.Zero));
        return new(
            [.. candidate.Values.Select(own => (own.Decision, own.Value.Substitute(x, root))), (x, root)],
            [.. conditions.Select(own => own.Substitute(x, root))]
        );
    }

    private string Described(CriticalPoint candidate) =>
        string.Join(
            ", ",
            candidate
                .Values.Select(own => $"{own.Decision.Name} = {Outline.Show(own.Value, "a formula")}")
                .Concat(
                    candidate
                        .Unsolved(problem)
                        .Select(x =>
                            problem.Region.IsInteger(x) ? $"{x.Name} no worse than its neighbours" : $"{x.Name} at a zero of the slope"
                        )
                )
        );
}
