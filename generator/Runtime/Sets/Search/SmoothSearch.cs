namespace ImperfectEpq.Runtime;

/// <summary>
/// Solves a problem whose members have nothing to choose among. A local optimum is global where the Lagrangian is convex, or where no
/// member alone can lower it. Failing both, other starts are tried.
/// </summary>
internal sealed class SmoothSearch(LocalSolver solver, Decomposition? parts, int[][] regimes)
{
    /// <summary>How many members are searched alone in a problem that seems convex.</summary>
    private const int Spot = 1000;

    /// <summary>How many members give the others their start.</summary>
    private const int Scouts = 15;

    private const int OtherStarts = 8,
        MostRepairs = 8;

    private SparseProblem Problem => solver.Problem;

    public Plan Run()
    {
        var best = solver.Solve(Start(), regimes, isNear: false);
        var (isConvex, isConvexThere) = best.IsOptimal ? Convexity.Sample(solver, best) : (false, true);
        if (parts is null && !isConvex && !isConvexThere)
            throw ManyOptima();
        best = Reviewed(best, isConvex);
        var hasShared = Problem.Decisions.Any(family => family.Slots.Length == 0 && Problem.IsFree(Problem.FirstVariable(family)));
        if (
            best.Status == SolveStatus.Unbounded
            || (best.IsOptimal && double.IsNaN(best.OpenBound) && (isConvex || (parts is { IsLinearInSums: true } && !hasShared)))
        )
            return best;

        var (random, centre, costs) = (new Random(1), best.HasCost ? best.Point : Problem.DefaultPoint(), new List<double> { best.Cost });
        var (start, scales) = (new double[centre.Length], Array.ConvertAll(centre, own => own == 0 ? 1 : Math.Abs(own)));
        for (var count = 0; count < (best.HasCost ? OtherStarts : 2); count++)
        {
            Convexity.Scatter(solver, centre, scales, 2, random, start);
            var other = solver.Solve(start, regimes, isNear: true);
            costs.Add(other.Cost);
            best = other.Cost < best.Cutoff || !best.HasCost ? best.OrBetter(Reviewed(other, isConvex: false)) : best;
        }

        if (
            best.IsOptimal
            && parts is null
            && costs.Exists(cost => double.IsFinite(cost) && cost > best.Cost + (1e-7 * Math.Abs(best.Cost)))
        )
            throw ManyOptima();
        return best with { IsLocal = true };
    }

    private static UnfitException ManyOptima() =>
        new("it is not convex, and its members cannot be searched apart for other optima") { HasManyOptima = true };

    /// <summary>The plan after each member has been searched alone at its weights, and any better valley followed.</summary>
    private Plan Reviewed(Plan plan, bool isConvex)
    {
        for (var repair = 0; parts is not null && plan.IsOptimal; repair++)
        {
            var (members, at) = (Spread(isConvex && repair == 0 ? Spot : int.MaxValue), plan);
            var found = parts.Map(members, plan.Point, plan.Weights!, (own, k) => (Plan: own.Best(), Before: own.CostOf(parts.Get(k, at))));
            var savings = Array.ConvertAll(
                found,
                own => own.Before - own.Plan.Cost > 1e-9 * Math.Abs(own.Before) ? own.Before - own.Plan.Cost : 0
            );
            if (!(savings.Sum() > 100 * Plan.Tolerance * Math.Abs(plan.Cost)))
                return plan;
            var start = (double[])plan.Point.Clone();
            foreach (var k in Enumerable.Range(0, members.Length).Where(k => savings[k] > 0 && found[k].Plan.Status == SolveStatus.Optimal))
                parts.Put(members[k], found[k].Plan, start, regimes);
            var next = repair < MostRepairs ? solver.Solve(start, regimes, isNear: true) : plan;
            if (!(next.Cost < plan.Cutoff))
                return parts.IsLinearInSums ? plan with { OpenBound = plan.Cost - savings.Sum() } : plan;
            plan = next;
        }

        return plan;
    }

    private int[] Spread(int most) =>
        Math.Min(most, parts!.Members.Length) is var count
            ? [.. Enumerable.Range(0, count).Select(k => (int)((long)k * parts.Members.Length / count))]
            : [];

    private double[] Start()
    {
        var (point, values, weights) = (Problem.DefaultPoint(), new double[Problem.RowCount], new double[Problem.RowCount]);
        solver.Rows.Evaluate(point, regimes, values);
        solver.Rows.Differentiate(point, regimes);
        if (parts is null)
            return AsFarAsTheRowsReach(point, values);

        // A few members' own optima, with no regard to the shared limits, show the size of each decision.
        weights[0] = Problem.Sense;
        solver.Rows.WeighSums(weights);
        var (scouts, found) = (Spread(weights.All(double.IsFinite) ? Scouts : 0), Array.ConvertAll(point, _ => double.NaN));
        foreach (
            var (member, plan) in scouts
                .Zip(parts.Map(scouts, point, weights, (own, _) => own.Best()))
                .Where(own => own.Second.Status == SolveStatus.Optimal)
        )
            parts.Put(member, plan, found, regimes);
        foreach (var family in Problem.Decisions)
        {
            double[] known = [.. Problem.Part(found, family).Where(double.IsFinite).Order()];
            foreach (
                var i in Problem
                    .VariablesOf(family)
                    .Where(i =>
                        known.Length > 0 && known[known.Length / 2] > Problem.Lower[i] && known[known.Length / 2] < Problem.Upper[i]
                    )
            )
                point[i] = known[known.Length / 2];
        }

        return point;
    }

    /// <summary>
    /// Moves each family as far from its end as it would take to meet the rows that it breaks. From a start that is too near the ends,
    /// an interior-point method creeps.
    /// </summary>
    private double[] AsFarAsTheRowsReach(double[] point, double[] values)
    {
        var (norms, reach) = (new double[values.Length], new double[point.Length]);
        foreach (var (row, _, value) in solver.Rows.Slopes)
            norms[row] += Math.Abs(value);
        foreach (var (row, variable, _) in solver.Rows.Slopes)
        {
            if (
                !FreePart.IsMet(Problem.RowSigns[row], values[row], 0)
                && Math.Abs(values[row]) / norms[row] is var distance
                && double.IsFinite(distance)
            )
                reach[variable] = Math.Max(reach[variable], distance);
        }

        foreach (var family in Problem.Decisions)
        {
            var distance = Math.Max(1, Problem.VariablesOf(family).Average(i => reach[i]));
            foreach (
                var i in Problem.VariablesOf(family).Where(i => double.IsFinite(Problem.Lower[i]) != double.IsFinite(Problem.Upper[i]))
            )
                point[i] = double.IsFinite(Problem.Lower[i])
                    ? Math.Max(point[i], Problem.Lower[i] + distance)
                    : Math.Min(point[i], Problem.Upper[i] - distance);
        }

        return point;
    }
}
