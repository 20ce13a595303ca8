namespace ImperfectEpq.Runtime;

/// <summary>Solves an indexed model for some data, and holds the answer against the model's own formulas.</summary>
/// <param name="data">The model and its data, which have passed <see cref="DataReview"/>.</param>
/// <param name="progress">Told now and then that the search goes on.</param>
internal sealed class IndexedSolver(Valuation data, Action? progress = null)
{
    /// <summary>A search that stops within this share of its bound still gives its plan, with a warning.</summary>
    private const double LargestGap = 1e-6;

    /// <summary>The share of its terms' size by which a formula may differ from the solver's row, or a constraint be short.</summary>
    private const double Agreement = 1e-9;

    /// <exception cref="IndexedDataException">A subscript leaves its set.</exception>
    public IndexedSolution Solve(IndexedRestrictions restrictions)
    {
        var solution = Search(restrictions);
        return solution.IsOptimal
            ? solution with
            {
                Values = data.At(family => family.Held is null ? solution.Values[family] : [Baseline(family, restrictions)]),
            }
            : solution;
    }

    /// <summary>What a baseline asks for: the same restrictions, except on the decisions that it holds.</summary>
    public static IndexedRestrictions For(Family baseline, IndexedRestrictions restrictions, Valuation data)
    {
        var held = baseline
            .Held!.Select(own =>
                own.Decision.Subscripts is [{ Slot: not null }, ..]
                    ? new Given(own.Decision.Family, [], data[own.Value])
                    : new(
                        own.Decision.Family,
                        [.. own.Decision.Subscripts.Select(s => s.Member ?? FormattableString.Invariant($"{data[s.Computed!][0]}"))],
                        data[own.Value]
                    )
            )
            .ToList();
        return restrictions with
        {
            Fixed = [.. restrictions.Fixed, .. held],
            Grids = [.. restrictions.Grids.Where(grid => !held.Exists(own => own.Family == grid.Family))],
        };
    }

    private double Baseline(Family baseline, IndexedRestrictions restrictions) => Search(For(baseline, restrictions, data)).Objective;

    private IndexedSolution Search(IndexedRestrictions restrictions)
    {
        try
        {
            var problem = data.Shape.Obstacle is { } obstacle
                ? throw new UnfitException(obstacle)
                : new SparseProblem(data) { Stepped = progress };
            if (Restrict(problem, restrictions) is { } reason)
                return new(SolveStatus.Infeasible, data) { Reason = reason };
            var solver = new LocalSolver(problem);
            var grids = restrictions.Grids.Select(grid =>
                (
                    problem.FirstVariable(grid.Family) + data.Extent.Select(grid.Family, grid.Members).Start,
                    (IReadOnlyList<double>)grid.Values
                )
            );
            var plan = new PlanSearch(solver).Run([.. grids]);
            var (found, bound) = (problem.Sense * plan.Cost, problem.Sense * plan.OpenBound);
            if (plan.Cost - plan.OpenBound > LargestGap * Math.Abs(plan.Cost))
            {
                FormattableString gap =
                    $"the best plan found has the objective {found:G9}, and one as good as {bound:G9} could not be ruled out";
                return new(SolveStatus.Failed, data)
                {
                    Reason = FormattableString.Invariant(gap),
                    IsDoubtful = true,
                    HasManyOptima = true,
                };
            }

            return plan.IsOptimal ? Verified(solver, plan) : new(plan.Status, data) { Reason = plan.Reason, IsDoubtful = true };
        }
        catch (UnfitException unfit)
        {
            return new(SolveStatus.Failed, data)
            {
                Reason = unfit.Message,
                IsDoubtful = true,
                IsUnfit = true,
                HasManyOptima = unfit.HasManyOptima,
            };
        }
    }

    /// <summary>Holds and relaxes, and says why nothing is feasible if that is plain.</summary>
    private string? Restrict(SparseProblem problem, IndexedRestrictions restrictions)
    {
        var held = new double[problem.DecisionCount];
        held.AsSpan().Fill(double.NaN);
        foreach (var given in restrictions.Fixed)
            data.Extent.Apply(given, held.AsSpan(problem.FirstVariable(given.Family), data.Extent.CountOf(given.Family)));

        // Nothing depends on a decision that no pattern has, so any value in its range will do.
        var used = data.Shape.Patterns.SelectMany(pattern => pattern.Variables).Select(own => own.Family);
        var any = problem.DefaultPoint();
        foreach (var i in problem.Decisions.Except(used).SelectMany(problem.VariablesOf).Where(i => double.IsNaN(held[i])))
            held[i] = problem.IsWhole(i) ? Math.Floor(any[i]) : any[i];
        for (var i = 0; i < held.Length; i++)
        {
            if (!problem.IsFree(i) && !problem.Allows(i, problem.Lower[i]))
                return $"the range of {problem.NameOf(i)} holds no value";
            if (!double.IsNaN(held[i]) && !problem.Allows(i, held[i]))
                return FormattableString.Invariant($"{problem.NameOf(i)} is held at {held[i]}, which its range does not allow");
            if (!double.IsNaN(held[i]))
                problem.Hold(i, held[i]);
        }

        foreach (var (name, members) in restrictions.Relaxed)
        {
            foreach (var family in problem.Constraints.Where(own => own.Name == name))
            {
                var (start, count) = data.Extent.Select(family, members);
                problem.RowSigns.AsSpan(problem.FirstRow(family) + start, count).Fill(Signs.Any);
            }
        }

        return null;
    }

    // The patterns may have put a free variable in place of a maximum, which is right only if the optimum presses it down.
    private IndexedSolution Verified(LocalSolver solver, Plan plan)
    {
        var (problem, at) = (solver.Problem, solver.At);
        if (plan.Weights is null && problem.Constraints.Length > 0)
            plan = plan with { Weights = ChoiceSearch.WithWholesHeld(solver, plan.Point, plan.Regimes).Weights };
        Edges.Settle(solver, plan);
        Measure(solver, plan);

        var values = data.At(family => family.Held is null ? problem.Part(plan.Point, family) : [double.NaN]);
        var agrees = Math.Abs((problem.Sense * values[data.Shape.Objective][0]) - plan.Cost) <= Agreement * at.RowSizes[0];
        var (binding, sizes) = (new List<(Family Family, int Index)>(), at.SizesWithFlows().Rows);
        foreach (var family in problem.Constraints)
        {
            foreach (var (index, value) in values[family].Numbered())
            {
                var row = problem.FirstRow(family) + index;
                var (signs, slack) = (problem.RowSigns[row], Agreement * at.RowSizes[row]);
                agrees &= FreePart.IsMet(signs, value, slack);
                if (signs != Signs.Any && Math.Abs(value) <= Iterate.OnLimit * sizes[row])
                    binding.Add((family, index));
            }
        }

        if (!agrees)
            throw new UnfitException("it gains from making a maximum larger or a minimum smaller, or its best point lies on a jump");
        var prices = ShadowPrices.Of(solver, plan, [.. binding.Select(own => problem.FirstRow(own.Family) + own.Index)]);
        Measure(solver, plan);
        return new(SolveStatus.Optimal, values)
        {
            Binding = [.. binding.Zip(prices, (own, price) => new BindingLimit(own.Family, own.Index, (problem.Sense * price) + 0.0))],
            OpenBound = problem.Sense * plan.OpenBound,
            IsDoubtful = plan.IsLocal || !double.IsNaN(plan.OpenBound),
            Search = (solver, plan),
        };
    }

    private static void Measure(LocalSolver solver, Plan plan)
    {
        plan.Point.CopyTo(solver.At.Point, 0);
        solver.Rows.Evaluate(solver.At.Point, plan.Regimes, solver.At.Values);
        solver.Rows.Differentiate(solver.At.Point, plan.Regimes);
        solver.At.Measure(new bool[solver.Problem.VariableCount]);
    }
}
