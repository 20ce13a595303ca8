namespace ImperfectEpq.Runtime;

/// <summary>
/// Picks the search that fits a problem's structure. Shared choices are listed outermost, and the members' choices innermost.
/// </summary>
internal sealed class PlanSearch(LocalSolver solver)
{
    /// <summary>Up to this many members that share nothing are each searched whole. More are solved together, and spot-checked.</summary>
    private const int MostSearchedApart = 5000;

    private readonly SparseProblem _problem = solver.Problem;
    private readonly Decomposition? _parts = Decomposition.Of(solver.Problem);

    private int Top => Array.FindIndex(_problem.Instances, own => own.Pattern.Slots.Length == 0);

    /// <param name="grids">Variables that may take only the listed values.</param>
    /// <exception cref="UnfitException">No search fits.</exception>
    public Plan Run(IReadOnlyList<(int Variable, IReadOnlyList<double> Values)> grids)
    {
        if (grids.Count == 0)
            return OverSharedWholes();
        var ((i, values), best) = (grids[0], Plan.Infeasible);
        var (lower, upper) = (_problem.Lower[i], _problem.Upper[i]);
        foreach (var value in values.Where(value => _problem.Allows(i, value)).ToList())
        {
            _problem.Hold(i, value);
            best = Either(best, Run([.. grids.Skip(1)]));
        }

        (_problem.Lower[i], _problem.Upper[i]) = (lower, upper);
        return best;
    }

    // A case that could not be solved may hold the optimum.
    private static Plan Either(Plan first, Plan second)
    {
        var bounds = new[] { first.OpenBound, second.OpenBound }
            .Where(bound => !double.IsNaN(bound))
            .DefaultIfEmpty(double.PositiveInfinity);
        var best =
            first.Status == SolveStatus.Failed ? first
            : second.Status == SolveStatus.Failed ? second
            : first.OrBetter(second);
        return best with { OpenBound = bounds.Min() < best.Cutoff ? bounds.Min() : double.NaN, IsLocal = first.IsLocal || second.IsLocal };
    }

    private int[] Free(bool isShared, bool isWhole) =>
        [
            .. _problem
                .Decisions.Where(family => (family.Slots.Length == 0) == isShared && family.IsWhole == isWhole)
                .SelectMany(_problem.VariablesOf)
                .Where(_problem.IsFree),
        ];

    private Plan OverSharedWholes() =>
        Free(isShared: true, isWhole: true) is { Length: > 0 and <= SharedWholes.MostDecisions } wholes
            ? new SharedWholes(_problem, wholes, OverSharedRegimes).Run()
            : OverSharedRegimes();

    private Plan OverSharedRegimes() =>
        Enumerable.Range(0, _problem.Instances[Top].Pattern.Regimes.Length).Select(InRegime).Aggregate(Either);

    private Plan InRegime(int regime)
    {
        var regimes = _problem.FirstRegimes();
        regimes[Top][0] = regime;
        _problem.Enter(regimes);
        var (shared, hasSharedWholes) = (Free(isShared: true, isWhole: false), Free(isShared: true, isWhole: true).Length > 0);
        var hasRegimes = _problem.Instances.Any(own => own.Pattern is { Slots.Length: > 0, Regimes.Length: > 1 });
        var hasChoices = hasRegimes || hasSharedWholes || Free(isShared: false, isWhole: true).Length > 0;
        var separates = _parts is { IsLinearInSums: true } && !hasSharedWholes;
        if (separates && shared.Length == 0 && new DualFunction(_parts!, solver.Rows, regime) is var dual)
        {
            if (hasChoices || dual.IsEmpty || (dual.LimitCount == 0 && _parts!.Members.Length <= MostSearchedApart))
                return new ChoiceSearch(dual, solver).Run();
        }

        if (hasChoices && !hasSharedWholes && shared.Length == 0 && _parts is not null && HullSearch.For(_parts, solver.Rows) is { } hull)
        {
            try
            {
                return hull.Run();
            }
            catch (UnfitException) when (!hasRegimes)
            {
                // A cost that is convex in its sums is bounded by fractions instead.
                return new WholeBranching(solver, regimes).Run();
            }
        }

        return !hasChoices ? new SmoothSearch(solver, _parts, regimes).Run()
            : separates && shared is [var only] ? new CycleSearch(_parts!, solver, regime, only).Run()
            : !hasRegimes ? new WholeBranching(solver, regimes).Run()
            : throw new UnfitException(
                separates
                    ? "its members choose among cases while they share more than one continuous decision"
                    : "its members choose among cases, and are tied together by more than linear limits on sums"
            );
    }
}
