using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>How a formula in the optimal decisions moves between two values of a parameter, whichever optimum is taken at each.</summary>
internal sealed class ComparativeStatics
{
    private readonly Optima _optima;
    private readonly Region _region;
    private readonly Symbol _x;
    private readonly bool _strictly;
    private readonly Symbol _later;

    // The region at both values, and what stands at the later one for the parameter, each decision, and its optimal value.
    private readonly Region _both;
    private readonly Dictionary<Symbol, Expr> _primed;

    public ComparativeStatics(Optima optima, Region region, Symbol x, bool strictly)
    {
        (_optima, _region, _x, _strictly) = (optima, region, x, strictly);
        var best = optima.Problem.Decisions.Select(Problem.Best).ToHashSet();
        var pair = new Points(region.Where(condition => !condition.DependsOnAny(best)), x, 2);
        (_later, _both, _primed) = (pair.Names[1], pair.Region, new() { [x] = pair.Names[1] });
        foreach (var decision in optima.Problem.Decisions)
        {
            var copy = _both.Unused(Problem.Best(decision).Name);
            _both = _both.WithVariable(region.VariableOf(Problem.Best(decision)) with { Symbol = copy });
            _primed[Problem.Best(decision)] = copy;
        }

        _both = _both.With(region.Conditions.SelectMany(condition => new[] { condition, condition.Substitute(_primed) }));
    }

    private Problem Problem => _optima.Problem;
    private Sign Rise => _strictly ? Sign.Positive : Sign.NonNegative;

    private IEnumerable<(CriticalPoint Earlier, CriticalPoint Later)> Pairs =>
        _optima
            .Candidates!.SelectMany(earlier => _optima.Candidates!.Select(later => (earlier, later)))
            .OrderBy(pair => pair.earlier != pair.later);

    public IReadOnlyList<Goal> Goals(Expr function, Sign change, Func<Symbol, string> meaning) =>
        [
            .. Pairs.Select(pair =>
                new Goal(_both, [new(function.Substitute(_primed), change, function)])
                {
                    Meaning = meaning(_later),
                    Confirms = exact =>
                        _optima.Confirms(pair.Earlier, exact) && _optima.Confirms(pair.Later, value => exact(value.Substitute(_primed))),
                }.On(RegionOf(pair.Earlier, pair.Later))
            ),
        ];

    public bool Rises(Prover prover, Expr value)
    {
        // Where the claim also has the decisions themselves, they cannot stand for the optimal ones.
        var isPlain = !Problem.Moves(value) && !_region.Conditions.Any(Problem.Moves);
        var plain = value.Substitute(Problem.Decisions.ToDictionary(Problem.Best, Expr (decision) => decision));
        return (isPlain && (prover.Tries(() => ByEnvelope(prover, plain)) || prover.Tries(() => ByDifferences(prover, plain))))
            || (
                _optima.Explain(prover.Outline)
                && Pairs.All(pair =>
                    (pair.Earlier == pair.Later && WithinOne(prover, pair.Earlier, value)) || Directly(prover, pair, value)
                )
            );
    }

    /// <summary>The feasible points, for the parameters of the claim.</summary>
    private Region Feasible(Region region) =>
        new(
            [.. region.Variables.Concat(Problem.Region.Variables).DistinctBy(own => own.Symbol)],
            region.Conditions.Where(condition => !condition.Symbols.Any(IsOptimal)).Concat(Problem.Constraints)
        );

    private bool IsOptimal(Symbol symbol) =>
        symbol != _x && symbol != _later && (_primed.ContainsKey(symbol) || _primed.ContainsValue(symbol));

    private Region RegionOf(CriticalPoint earlier, CriticalPoint later)
    {
        var names = Problem.Decisions.ToDictionary(decision => decision, decision => _primed[Problem.Best(decision)]);
        names[_x] = _later;
        return later.In(earlier.In(_both, _optima.Names), names);
    }

    /// <summary>The optimum at the dearer value of the parameter is feasible at the other one, and costs no more there.</summary>
    private bool ByEnvelope(Prover prover, Expr value)
    {
        var (feasible, zero) = (Feasible(_region), new ZeroTest(Problem.Region.Facts));
        var isCost = zero.IsZero(value - Problem.Cost);
        if (!isCost && !zero.IsZero(value + Problem.Cost))
            return false;
        var (earlier, later) = (Junction.And(Problem.Constraints), Junction.And(Problem.Constraints).Substitute(_x, _later));
        var dearer = Feasible(_both).Where(condition => !Problem.Moves(condition)).With(isCost ? later : earlier);
        return prover.HasValue(feasible, Problem.Cost)
            && prover.HasValue(dearer, isCost ? earlier : later)
            && prover.Holds(dearer, isCost ? earlier : later)
            && prover.Outline.Note(
                $"the best value moves as the objective does at fixed decisions, which stay feasible as {_x.Name} makes it better"
            )
            && new Monotony(prover).Rises(feasible, value, _x, _strictly);
    }

    /// <summary>
    /// Topkis's theorem: if the parameter makes a larger decision strictly cheaper beside a smaller, the best one cannot fall.
    /// </summary>
    private bool ByDifferences(Prover prover, Expr value)
    {
        if (_strictly || Problem.Decisions is not [var decision] || Problem.Constraints.Any(limit => limit.DependsOn(_x)))
            return false;
        var (feasible, both, monotony) = (Feasible(_region), Feasible(_both), new Monotony(prover));
        var saving = Problem.Cost - Problem.Cost.Substitute(_x, _later);
        return prover.HasValue(feasible, Problem.Cost)
            && prover.HasValue(feasible, value)
            && prover.Outline.Note(
                $"the slope of the objective in {decision.Name} moves one way with {_x.Name}, so the best {decision.Name} does too"
            )
            && prover.Outline.Aside(() =>
                monotony.Rises(feasible, value, _x, strictly: false)
                && new[] { 1, -1 }.Any(sign =>
                    monotony.Rises(feasible, sign * value, decision, strictly: false)
                    && monotony.Rises(both, sign * saving, decision, strictly: true)
                )
            );
    }

    private bool WithinOne(Prover prover, CriticalPoint candidate, Expr value)
    {
        var (region, monotony) = (candidate.In(_region, _optima.Names), new Monotony(prover));
        return candidate.Unsolved(Problem).Count == 0
            ? monotony.Rises(region, region.Apply(value), _x, _strictly)
            : _optima.Implicit(candidate) is var (u, equation)
                && prover.Tries(() =>
                    monotony.RisesAlong(region, equation.Substitute(_optima.Names), Problem.Best(u), region.Apply(value), _x, _strictly)
                );
    }

    private bool Directly(Prover prover, (CriticalPoint Earlier, CriticalPoint Later) pair, Expr value) =>
        RegionOf(pair.Earlier, pair.Later) is var region
        && prover.Outline.Aside(() => prover.Proves(region, region.Apply(Comparison.Of(value.Substitute(_primed), Rise, value))))
        && prover.Outline.Note($"the optima at two values of {_x.Name} are compared case by case");
}
