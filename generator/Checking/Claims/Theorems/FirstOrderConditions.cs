using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Lists the points at which an optimum may lie: in each regime and for each set of binding constraints, those from which no small
/// feasible step leads down. A condition that is not shown to be necessary is left out, so no optimum is ever missed.
/// </summary>
internal sealed class FirstOrderConditions(Problem problem, Prover prover)
{
    private const int MostRegimes = 8;
    private const int MostClosedConstraints = 6;
    private const int MostCandidates = 12;

    /// <summary>Null when there are too many cases, or the regimes could not be told apart.</summary>
    public IReadOnlyList<CriticalPoint>? Find()
    {
        var regimes = Regimes(problem.Region, problem.Cost).Take(MostRegimes + 1).ToList();
        if (regimes.Count > MostRegimes || regimes.Contains(null))
            return null;
        var candidates = new List<(CriticalPoint Point, Expr Cost)>();
        foreach (var (whole, cost) in regimes.Select(regime => regime!.Value))
        {
            if (HasHole(whole, cost))
                return null;
            var region = whole.With(Definedness.Needs(cost));
            List<Comparison> closed =
            [
                .. region.Conditions.OfType<Comparison>().Where(own => MovesSmoothly(region, own) && own.Signs.HasFlag(Sign.Zero)),
            ];
            if (
                closed.Count > MostClosedConstraints
                || region.Conditions.Any(own => problem.Moves(own) && own is not Comparison { Signs: not Sign.Any })
            )
                return null;
            candidates.AddRange(
                from face in Faces(region, closed, [])
                from point in Stationary(face.Region, cost, face.Binding).Select(own => Feasible(own, region))
                where !point.IsPlainlyEmpty
                select (AsCandidate(point, region, cost), cost)
            );
            if (candidates.Count > MostCandidates)
                return null;
        }

        return
        [
            .. candidates.Select(own => own.Point with { Comparisons = [.. own.Point.Comparisons, .. NoWorseThanOthers(own, candidates)] }),
        ];
    }

    private bool MovesSmoothly(Region region, Expr value) => problem.Decisions.Any(x => !region.IsInteger(x) && value.DependsOn(x));

    // Where a divisor cancels, the cost takes its limit, and the optimum may lie there.
    private bool HasHole(Region region, Expr cost) =>
        Definedness
            .Needs(cost)
            .OfType<Comparison>()
            .Where(need => need.Signs == Sign.NonZero && problem.Moves(need) && !prover.Holds(region, need))
            .Any(need =>
                prover.SignsIn(region, cost) is var signs
                && (signs.Factor(cost), signs.Factor(need.Value)) switch
                {
                    ({ } whole, { } divisor) => divisor.Factors.Any(part =>
                        part.Power > 0
                        && !signs.IsNonZero(part.Factor)
                        && !whole.Factors.Any(own => own.Power < 0 && own.Factor.Equals(part.Factor))
                    ),
                    _ => true,
                }
            );

    private bool IsEmpty(Region region) => region.IsPlainlyEmpty || (new Samples(region, 0).IsEmpty && prover.Holds(region, Truth.False));

    /// <summary>Parts of the region in which the cost and the constraints are plain formulas. A null stands for a failure.</summary>
    private IEnumerable<(Region Region, Expr Cost)?> Regimes(Region region, Expr cost)
    {
        if (cost.IsUndefined || region.IsPlainlyEmpty)
            return [];
        var inner = region.Conditions.Where(problem.Moves).Select(own => own is Comparison plain ? plain.Value : own);
        if (
            inner.Prepend(cost).SelectMany(own => own.Nodes(node => node is not Loop)).OfType<Comparison>().FirstOrDefault() is not { } test
        )
            return [(region, cost)];
        if (test.Signs == Sign.Any || !prover.HasValue(region, test.Value))
            return [null];
        return new[] { test.Signs, Sign.Any & ~test.Signs }
            .Select(signs => (Signs: signs, Region: region.Map(own => own.Given(test.Value, signs)).With(Comparison.Of(test.Value, signs))))
            .Where(part => !IsEmpty(part.Region))
            .SelectMany(part => Regimes(part.Region, cost.Given(test.Value, part.Signs)));
    }

    /// <summary>Each closed constraint binds or is slack.</summary>
    private IEnumerable<(Region Region, List<Comparison> Binding)> Faces(
        Region region,
        List<Comparison> closed,
        List<Comparison> binding
    ) =>
        IsEmpty(region) ? []
        : closed is not [var first, .. var rest] ? [(region, binding)]
        : Faces(region.With(Comparison.Of(first.Value, first.Signs & Sign.NonZero)), rest, binding)
            .Concat(Faces(region.With(Comparison.Of(first.Value, Sign.Zero)), rest, [.. binding, first]));

    /// <summary>
    /// Each binding constraint's slack takes the place of one decision. The cost is then level in the other decisions, and does not fall
    /// as a slack grows.
    /// </summary>
    private IEnumerable<Region> Stationary(Region face, Expr cost, List<Comparison> binding)
    {
        var formulas = face.Conditions.Where(problem.Moves).Select(own => own.Operands[0]).Append(cost).ToList();
        var held = problem
            .Decisions.Where(x => face.IsInteger(x) || !formulas.TrueForAll(own => prover.IsSmooth(face, own, x)))
            .ToHashSet();
        var (moved, slacks, rest) = (new Dictionary<Symbol, Expr>(), new List<Symbol>(), face);
        foreach (var limit in binding)
        {
            var g = (limit.Signs == Sign.NonPositive ? -limit.Value : limit.Value).Substitute(moved);
            if (Pivot(face, g, slacks) is not var (x, constant, slope))
            {
                held.UnionWith(g.Symbols);
                continue;
            }

            slacks.Add(Symbol.Of(FormattableString.Invariant($"$slack{slacks.Count}")));
            var value = (slacks[^1] - constant) / slope;
            moved = moved.ToDictionary(own => own.Key, own => own.Value.Substitute(x, value));
            (moved[x], rest) = (value, rest.Where(own => own != Comparison.Of(limit.Value, Sign.Zero)));
            held.UnionWith(limit.Signs == Sign.Zero ? [slacks[^1]] : []);
        }

        // Whatever would move a held decision is held too.
        held.UnionWith([.. moved.Where(own => held.Contains(own.Key)).SelectMany(own => own.Value.Symbols)]);
        var (reduced, tight) = (cost.Substitute(moved), slacks.ToDictionary(slack => slack, _ => Expr.Zero));
        var point = moved.Aggregate(rest, (part, own) => part.Solve(own.Key, own.Value.Substitute(tight)));
        var free = problem.Decisions.Except(moved.Keys).Except(held).ToList();
        var level = point.With([
            .. slacks.Except(held).Select(slack => Comparison.Of(reduced.Derivative(slack).Substitute(tight), Sign.NonNegative)),
            .. free.Select(x => Comparison.Of(reduced.Derivative(x).Substitute(tight), Sign.Zero)),
        ]);
        var bends = free.Where(x => prover.IsSmooth(point, reduced.Derivative(x).Substitute(tight), x))
            .Select(x => Comparison.Of(reduced.Substitute(tight).Derivative(x, 2), Sign.NonNegative))
            .Where(bend => !prover.Holds(point, bend));
        return Solved(level.With(bends));
    }

    private (Symbol X, Expr Constant, Expr Slope)? Pivot(Region face, Expr g, List<Symbol> slacks)
    {
        foreach (var x in problem.Decisions.Reverse().Where(x => !face.IsInteger(x) && g.DependsOn(x)))
        {
            if (
                Terms.Linear(g, x) is var (constant, slope)
                && !slacks.Exists(slope.DependsOn)
                && prover.Holds(face, Comparison.Of(slope, Sign.NonZero))
            )
                return (x, constant, slope);
        }

        return null;
    }

    private IEnumerable<Region> Solved(Region region) =>
        IsEmpty(region) ? []
        : Unknowns.OfEquation(prover, region, variable => problem.Decisions.Contains(variable.Symbol)) is { } cases
            ? cases.SelectMany(part => Solved(part.Region))
        : [region];

    // Solving an equation can bring in a point that does not meet it, or at which it has no value. That must not beat the others.
    private Region Feasible(Region point, Region regime) =>
        point.With(
            regime
                .Conditions.Where(problem.Moves)
                .SelectMany(own => Definedness.Needs(own).Append(own))
                .Select(point.Apply)
                .Where(own => !prover.Holds(point, own) || own.Operands.Any(value => value.IsUndefined))
        );

    private CriticalPoint AsCandidate(Region point, Region regime, Expr cost)
    {
        var given = problem.Given.Conditions;
        var plain = point.Conditions.Except(given).Aggregate(point, Simpler);
        var candidate = new CriticalPoint(
            [
                .. plain.Solved.Select(own =>
                    (
                        own.Symbol,
                        Tidy.Smallest(own.Value, Work.Try(20_000, () => Factoring.Of(own.Value, plain.Facts), own.Value)) is var tidy
                        && prover.HasValue(plain, tidy)
                            ? tidy
                            : own.Value
                    )
                ),
            ],
            [.. plain.Conditions.Except(given)]
        );
        return candidate with
        {
            Comparisons =
            [
                .. problem.Decisions.Where(point.IsInteger).SelectMany(m => NoWorseThanNeighbours(candidate, plain, regime, cost, m)),
            ],
        };
    }

    // A condition that the others imply is dropped. Without its factors of known sign, one that stays is easier to reason from.
    private Region Simpler(Region region, Expr condition)
    {
        var others = region.Without(condition);
        return !region.Conditions.Contains(condition) || !prover.HasValue(others, condition) ? region
            : condition is not Comparison { Signs: Sign.Zero } && prover.Holds(others, condition) ? others
            : others.With(prover.Plainer(others, condition));
    }

    /// <summary>A whole decision may take one step, and the decisions that have formulas follow it.</summary>
    private IEnumerable<Expr> NoWorseThanNeighbours(CriticalPoint candidate, Region point, Region regime, Expr cost, Symbol m)
    {
        foreach (var step in new[] { 1, -1 })
        {
            Expr Beside(Expr value) => candidate.At(value).Substitute(m, m + step);
            var limits = regime.Conditions.Where(problem.Moves).Select(Beside).ToList();
            var reachable = point.With(limits.Where(own => own.Symbols.All(point.IsInteger)));
            var formulas = limits.Concat(candidate.Values.Select(own => Beside(own.Decision))).Append(Beside(cost));
            var parts = regime.Conditions.Where(problem.Moves).Append(cost).Select(own => Beside(Definedness.PartsOf(own)));
            if (!formulas.Concat(parts).All(own => prover.HasValue(reachable, own)))
                continue;
            var open = limits.Where(own => own.Symbols.All(point.IsInteger) ? !prover.Holds(point, own) : !prover.Holds(reachable, own));
            yield return Junction.Or([
                .. open.Select(Junction.Not),
                prover.Plainer(reachable, Comparison.Of(Beside(cost), Sign.NonNegative, candidate.At(cost))),
            ]);
        }
    }

    private IEnumerable<Expr> NoWorseThanOthers((CriticalPoint Point, Expr Cost) own, List<(CriticalPoint Point, Expr Cost)> all)
    {
        var region = problem.Given.With(own.Point.Conditions);
        foreach (var (other, cost) in all.Where(other => other != own && other.Point.Unsolved(problem).Count == 0))
        {
            var (both, saving) = (region.With(other.Conditions), other.At(cost) - own.Point.At(own.Cost));
            if (
                new Samples(both, saving).SignsOf(saving).HasFlag(Sign.Negative)
                && prover.HasValue(both, other.At(cost))
                && problem.HasValueAt(prover, both, problem.Decisions.ToDictionary(x => x, other.At))
                && prover.HasValue(region, Junction.And(other.Conditions))
            )
                yield return Junction.Or([
                    .. other.Conditions.Where(condition => !prover.Holds(region, condition)).Select(Junction.Not),
                    prover.Plainer(both, Comparison.Of(saving, Sign.NonNegative)),
                ]);
        }
    }
}
