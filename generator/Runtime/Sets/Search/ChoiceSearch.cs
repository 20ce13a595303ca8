namespace ImperfectEpq.Runtime;

/// <summary>
/// Chooses each member's regime and whole decisions, with the shared decisions held. It raises the prices of the shared limits until the
/// dual bound is highest, and hands any gap that remains to <see cref="MemberBranching"/>.
/// </summary>
internal sealed class ChoiceSearch(DualFunction dual, LocalSolver solver)
{
    /// <summary>Rounds over all the prices. Any prices give a bound, so stopping early only leaves more to branch on.</summary>
    private const int MostRounds = 8;

    /// <summary>Steps within a bracket of one price. Each at least halves it in practice.</summary>
    private const int MostCuts = 14;

    /// <summary>A price that has grown fourfold this often, and still does not meet its limit, shows that nothing does.</summary>
    private const int MostGrowth = 40;

    private readonly Dictionary<long, Plan> _tried = [];

    public DualFunction Dual => dual;

    /// <summary>The best plan found so far.</summary>
    public Plan Best { get; private set; } = Plan.Infeasible;

    /// <summary>The members' plans at the best prices.</summary>
    public DualPoint? Top { get; private set; }

    /// <param name="choiceOf">What a member is known to choose when no limit is shared, or null.</param>
    public Plan Run(Func<int, Choice?>? choiceOf = null)
    {
        if (dual.IsEmpty)
            return Plan.Infeasible;
        var top = Top = dual.At(new double[dual.LimitCount], dual.LimitCount == 0 ? choiceOf : null);
        if (top.Bound == double.PositiveInfinity)
            return Plan.Infeasible;
        if (dual.LimitCount == 0 || (top.Members.All(own => own.Status == SolveStatus.Optimal) && IsWithinLimits(top)))
            return AsItIs(top);
        for (var price = 1e-8; !double.IsFinite(top.Bound + top.Excess.Sum()); price *= 100)
            top =
                price < 1e15
                    ? dual.At([.. top.Prices.Select(_ => price)])
                    : throw new UnfitException("no prices of its shared limits bound its members' costs");

        for (var round = 0; round < MostRounds && top.Bound < Best.Cutoff; round++)
        {
            var before = top.Bound;
            for (var limit = 0; limit < dual.LimitCount; limit++)
            {
                if (Raise(top, limit) is not { } higher)
                    return Plan.Infeasible;
                top = higher;
            }

            Try(top.Members);
            if (Best.Weights is { } weights && dual.At(dual.PricesOf(weights)) is var there && there.Bound > top.Bound)
                Try((top = there).Members);
            if (top.Bound - before <= 0.01 * (Best.Cost - top.Bound) && double.IsFinite(Best.Cost))
                break;
        }

        Top = top;
        return top.Bound >= Best.Cutoff ? Best : new MemberBranching(this, top).Run();
    }

    /// <summary>The best plan in which the members keep the given choices.</summary>
    public Plan Try(MemberPlan[] members)
    {
        var key = members
            .SelectMany(own => own.Choice.Wholes.Append(own.Choice.Regime))
            .Aggregate(0L, (hash, x) => unchecked((hash * 1_000_000_007) + (double.IsNaN(x) ? 0 : (long)x)));
        if (_tried.TryGetValue(key, out var known))
            return known;
        var (point, regimes, _) = dual.Evaluate(members);
        var plan = _tried[key] = WithWholesHeld(solver, point, regimes);
        Best = Best.OrBetter(plan);
        return plan;
    }

    /// <summary>The best continuous decisions for the regimes and whole values of a point.</summary>
    public static Plan WithWholesHeld(LocalSolver solver, double[] point, int[][] regimes)
    {
        var problem = solver.Problem;
        var (lower, upper) = ((double[])problem.Lower.Clone(), (double[])problem.Upper.Clone());
        foreach (var i in Enumerable.Range(0, problem.DecisionCount).Where(problem.IsWhole))
            problem.Hold(i, Math.Round(point[i]));
        var plan = solver.Solve(point, regimes, isNear: true);
        plan = plan.Status == SolveStatus.Failed ? solver.Solve(problem.DefaultPoint(), regimes, isNear: false) : plan;
        lower.CopyTo(problem.Lower, 0);
        upper.CopyTo(problem.Upper, 0);
        return plan;
    }

    private bool IsWithinLimits(DualPoint point) =>
        point.Excess.Numbered().All(own => dual.IsEquation(own.Index) ? own.Item == 0 : own.Item < 0);

    private Plan AsItIs(DualPoint top)
    {
        var worst = top.Members.MaxBy(own =>
            Array.IndexOf([SolveStatus.Optimal, SolveStatus.NotAttained, SolveStatus.Failed, SolveStatus.Unbounded], own.Status)
        );
        var (point, regimes, values) = dual.Evaluate(top.Members);
        return worst?.Status switch
        {
            SolveStatus.Unbounded => Plan.Unbounded(worst.Reason!),
            SolveStatus.Failed => Plan.Failed(worst.Reason ?? "the search for one member's decisions stopped at its limit"),
            SolveStatus.NotAttained => new(SolveStatus.NotAttained, top.Bound, point, regimes) { Reason = worst.Reason },
            _ => new(SolveStatus.Optimal, dual.Parts.Problem.Sense * values[0], point, regimes),
        };
    }

    /// <summary>The highest bound as one price changes; null when it has no end, so that the limit cannot be met.</summary>
    private DualPoint? Raise(DualPoint from, int limit)
    {
        var (direction, least) = (Math.Sign(from.Excess[limit]), dual.IsEquation(limit) ? double.NegativeInfinity : 0);
        if (direction == 0 || (direction < 0 && from.Prices[limit] <= least))
            return from;

        // The bound is concave, so its top lies between a price where it rises and one where it falls.
        var step =
            from.Prices[limit] != 0
                ? Math.Abs(from.Prices[limit]) / 8
                : 1e-2 * (Math.Abs(from.Bound) + 1e-9) / Math.Abs(from.Excess[limit]);
        var (near, far) = (from, from);
        for (var count = 0; direction * far.Excess[limit] > 0 && double.IsFinite(far.Bound); count++, step *= 4)
        {
            if (count == MostGrowth)
                return null;
            if (direction < 0 && far.Prices[limit] <= least)
                return far;
            (near, far) = (far, At(Math.Max(least, far.Prices[limit] + (direction * step))));
        }

        for (var cut = 0; cut < MostCuts && far.Excess[limit] != 0; cut++)
        {
            var (a, b, rise, fall) = (near.Prices[limit], far.Prices[limit], near.Excess[limit], far.Excess[limit]);
            var crossing = (far.Bound - near.Bound + (rise * a) - (fall * b)) / (rise - fall);
            if (near.Bound + (rise * (crossing - a)) - Math.Max(near.Bound, far.Bound) <= Plan.Tolerance * Math.Abs(near.Bound))
                break;
            var next = At((crossing - a) * (b - crossing) > 0 ? crossing : (a + b) / 2);
            (near, far) = direction * next.Excess[limit] > 0 && double.IsFinite(next.Bound) ? (next, far) : (near, next);
        }

        if ((direction > 0 ? far : near) is var within && double.IsFinite(within.Bound))
            Try(within.Members);
        return far.Bound > near.Bound ? far : near;

        DualPoint At(double price) => dual.At([.. from.Prices.Select((own, k) => k == limit ? price : own)]);
    }
}
