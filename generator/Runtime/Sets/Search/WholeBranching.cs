namespace ImperfectEpq.Runtime;

/// <summary>
/// Branch and bound on whole decisions that cannot be chosen member by member, such as the setups of a plan over periods. The bound is
/// the optimum with fractions allowed, so that problem has to be convex.
/// </summary>
internal sealed class WholeBranching(LocalSolver solver, int[][] regimes)
{
    /// <summary>The variables of all the relaxations that one search may solve: some tens of seconds.</summary>
    private const int MostWork = 600_000;

    private const double Fraction = 1e-7;

    public Plan Run()
    {
        var problem = solver.Problem;
        var (lower, upper) = ((double[])problem.Lower.Clone(), (double[])problem.Upper.Clone());
        int[] wholes = [.. Enumerable.Range(0, problem.DecisionCount).Where(i => problem.IsWhole(i) && problem.IsFree(i))];
        if (wholes.Any(i => problem.Traits[i].HasFlag(DecisionTraits.Discrete)))
            throw new UnfitException("a whole decision that counts terms ties its members together");
        var root = new SmoothSearch(solver, null, regimes).Run();
        if (root.Status == SolveStatus.Infeasible)
            return root;
        if (!root.IsOptimal || root.IsLocal)
            throw new UnfitException("its whole decisions tie the members together, and it is not convex in them") { HasManyOptima = true };

        // The search dives from the node with the lowest bound, so that it finds whole plans early.
        var (best, open, unresolved) = (Plan.Infeasible, new PriorityQueue<Node, double>(), double.PositiveInfinity);
        var (node, work) = ((Node?)new Node(null, wholes[0], lower[wholes[0]], upper[wholes[0]], root), 0);
        while ((node ?? (open.TryDequeue(out var next, out _) ? next : null)) is { } current)
        {
            node = null;
            if (current.Outer.Cost >= best.Cutoff)
                continue;
            if ((work += problem.VariableCount + 20) > MostWork)
            {
                unresolved = open.UnorderedItems.Select(own => own.Priority).Append(current.Outer.Cost).Append(unresolved).Min();
                break;
            }

            for (var step = current; step is not null; step = step.Parent)
                (problem.Lower[step.Variable], problem.Upper[step.Variable]) = (
                    Math.Max(problem.Lower[step.Variable], step.Lower),
                    Math.Min(problem.Upper[step.Variable], step.Upper)
                );
            var plan = solver.Solve(current.Outer.Point, regimes, isNear: false);
            lower.CopyTo(problem.Lower, 0);
            upper.CopyTo(problem.Upper, 0);
            unresolved = plan.Status is SolveStatus.Failed ? Math.Min(unresolved, current.Outer.Cost) : unresolved;
            if (!plan.HasCost || plan.Cost >= best.Cutoff)
                continue;
            var i = wholes.MaxBy(own => Math.Abs(plan.Point[own] - Math.Round(plan.Point[own])));
            var (value, floor) = (plan.Point[i], Math.Floor(plan.Point[i]));
            if (Math.Abs(value - Math.Round(value)) <= Fraction)
            {
                var whole = ChoiceSearch.WithWholesHeld(solver, plan.Point, regimes);
                best = best.OrBetter(whole);
                if (whole.Cost <= plan.Cost + (1e-9 * Math.Abs(plan.Cost)) || value == floor)
                    continue;
            }

            plan = plan with { Weights = null };
            Node[] halves =
            [
                new(current, i, double.NegativeInfinity, floor, plan),
                new(current, i, floor + 1, double.PositiveInfinity, plan),
            ];
            node = halves[value - floor < 0.5 ? 0 : 1];
            open.Enqueue(halves[value - floor < 0.5 ? 1 : 0], plan.Cost);
        }

        return unresolved >= best.Cutoff ? best
            : best.HasCost ? best with { OpenBound = unresolved }
            : Plan.Failed("no whole values were found that meet the constraints, and it could not be shown that there are none");
    }

    /// <summary>A narrower range for one variable, and the optimum before it was narrowed.</summary>
    private sealed record Node(Node? Parent, int Variable, double Lower, double Upper, Plan Outer);
}
