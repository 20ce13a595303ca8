namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds the best value of one shared continuous decision, such as a base cycle, when the members' choices change with it. The least
/// cost is then the lower envelope of many smooth pieces, with a local optimum in most of them. An envelope's kinks all point upwards,
/// so between two values it lies above its chord, less what the pieces' curvature allows. That bound drives a bisection.
/// </summary>
/// <param name="parts">The decomposition.</param>
/// <param name="solver">The local solver.</param>
/// <param name="regime">The regime of the pattern that has no index.</param>
/// <param name="variable">The shared decision.</param>
internal sealed class CycleSearch(Decomposition parts, LocalSolver solver, int regime, int variable)
{
    /// <summary>The first samples double the decision, up to this many times each way.</summary>
    private const int MostDoublings = 34;

    private const int MostSamples = 4000;

    /// <summary>Curvature is measured at the ends of a stretch, and taken to be up to this many times as large inside it.</summary>
    private const double Safety = 2;

    /// <summary>The step in the decision's logarithm over which slope and curvature are measured.</summary>
    private const double Probe = 1e-3;

    private readonly (double Lower, double Upper) _range = (parts.Problem.Lower[variable], parts.Problem.Upper[variable]);
    private Plan _best = Plan.Infeasible;
    private Plan? _failure;

    private SparseProblem Problem => parts.Problem;

    /// <summary>Positions are logarithms of the distance from here.</summary>
    private double Origin => Math.Min(_range.Lower, 0);

    public Plan Run()
    {
        if (double.IsInfinity(_range.Lower))
            throw new UnfitException($"the shared decision {Problem.NameOf(variable)} has no lower end");
        var first = At(Math.Log(SparseProblem.Inside(_range.Lower, _range.Upper, 1) - Origin));
        var (below, above) = (Walk(first, -1), Walk(first, 1));
        List<Sample> samples = [.. below.Samples.AsEnumerable().Reverse(), first, .. above.Samples];
        var open = new PriorityQueue<(Sample, Sample), double>(samples.Zip(samples.Skip(1), (a, b) => ((a, b), Bound(a, b))));
        for (var count = 0; open.TryDequeue(out var cell, out var bound) && bound < _best.Cutoff; count++)
        {
            var (a, b) = cell;
            if (count == MostSamples)
                return _best with { OpenBound = bound };
            if (b.Position - a.Position < 1e-10)
                continue;
            var middle = At((a.Position + b.Position) / 2, member => Common(a, b, member));
            open.Enqueue((a, middle), Math.Max(bound, Bound(a, middle)));
            open.Enqueue((middle, b), Math.Max(bound, Bound(middle, b)));
        }

        return _best.Status == SolveStatus.Unbounded ? _best
            : (below.IsEndless || above.IsEndless) && _best.IsOptimal
                ? Plan.Failed(
                    $"the objective does not rise again towards the {(below.IsEndless ? "lower" : "upper")} end of "
                        + $"{Problem.NameOf(variable)}"
                )
            : _failure ?? _best;
    }

    // A choice that is best at both ends of a short stretch is taken to be best between them.
    private static Choice? Common(Sample a, Sample b, int member) =>
        b.Position - a.Position < 0.1
        && a.Top is { } left
        && b.Top is { } right
        && left.Members[member].Choice.IsSameAs(right.Members[member].Choice)
            ? left.Members[member].Choice
            : null;

    /// <summary>Samples outwards until the range ends, or the cost has risen three times running and well clear of the best.</summary>
    private (List<Sample> Samples, bool IsEndless) Walk(Sample from, int direction)
    {
        var (samples, end) = (new List<Sample>(), Math.Log((direction < 0 ? _range.Lower : _range.Upper) - Origin));
        for (var (last, rises) = (from, 0); samples.Count < MostDoublings;)
        {
            var position = last.Position + (direction * Math.Log(2));
            var next = At(direction * (position - end) >= 0 ? end - (direction * 1e-12) : position);
            samples.Add(next);
            rises = _best.HasCost && (next.Cost > last.Cost || next.Cost == double.PositiveInfinity) ? rises + 1 : 0;
            if (
                next.Position != position
                || _best.Status == SolveStatus.Unbounded
                || (rises >= 3 && next.Cost - _best.Cost > next.Curvature / 8)
            )
                return (samples, false);
            last = next;
        }

        // A closed end is reached from the last sample by the local solver.
        var isClosed = double.IsFinite(_range.Lower) && direction < 0 && !Problem.Traits[variable].HasFlag(DecisionTraits.LowerOpen);
        return (samples, !isClosed && samples[^1].Cost - _best.Cost <= 1e-3 * Math.Abs(_best.Cost));
    }

    private Sample At(double position, Func<int, Choice?>? choiceOf = null)
    {
        Problem.Hold(variable, Math.Clamp(Origin + Math.Exp(position), _range.Lower, _range.Upper));
        var search = new ChoiceSearch(new(parts, solver.Rows, regime), solver);
        var plan = search.Run(choiceOf);
        if (plan.Status == SolveStatus.Infeasible && choiceOf is not null && search.Dual.LimitCount == 0)
            plan = search.Run();
        (Problem.Lower[variable], Problem.Upper[variable]) = _range;
        _failure ??= plan.Status == SolveStatus.Failed && choiceOf is not null ? plan : null;
        if (!plan.HasCost)
        {
            _best = _best.OrBetter(plan);
            return new(position, plan.Cost, 0, 0, null, search.Dual);
        }

        // With the decision free again, these choices may do better still.
        if (plan.Cost < _best.Cutoff)
            _best =
                ChoiceSearch.WithWholesHeld(solver, plan.Point, plan.Regimes) is { HasCost: true } free && free.Cutoff <= plan.Cost
                    ? free
                    : plan;
        var (down, here, up) = (Near(plan, position - Probe), Near(plan, position), Near(plan, position + Probe));
        var (slope, curvature) = (Math.Abs(up - down) / (2 * Probe), Math.Abs(up + down - (2 * here)) / (Probe * Probe));
        var top = search.Top! with
        {
            Members = search.Dual.LimitCount == 0 ? search.Top.Members : [.. search.Top.Members.Select((_, k) => parts.Get(k, plan))],
        };
        var cost = double.IsNaN(plan.OpenBound) ? plan.Cost : plan.OpenBound;
        return double.IsFinite(curvature)
            ? new(position, cost, slope, curvature, top, search.Dual)
            : new(position, cost, Math.Abs(cost), Math.Abs(cost), top, search.Dual);
    }

    /// <summary>The Lagrangian of a plan, with only the shared decision moved.</summary>
    private double Near(Plan plan, double position)
    {
        var (point, values) = ((double[])plan.Point.Clone(), new double[Problem.RowCount]);
        point[variable] = Origin + Math.Exp(position);
        solver.Rows.Evaluate(point, plan.Regimes, values);
        return plan.Weights?.Select((weight, row) => weight == 0 ? 0 : weight * values[row]).Sum() ?? Problem.Sense * values[0];
    }

    private double Bound(Sample a, Sample b)
    {
        var width = b.Position - a.Position;
        var least =
            a.Top is null || b.Top is null || a.Dual.LimitCount > 0
                ? Math.Min(a.Cost, b.Cost)
                    - (
                        a.Top is not null && b.Top is not null && a.Top.HasSameChoices(b.Top)
                            ? 0
                            : Safety * Math.Max(a.Slope, b.Slope) * width
                    )
                : Math.Min(Extended(a, b), Extended(b, a));
        return least - (Safety * Math.Max(a.Curvature, b.Curvature) * width * width / 8);
    }

    /// <summary>
    /// The cost at one end if each member could also keep its plan from the other. That is lower where a limit or a price break makes
    /// the envelope jump between them.
    /// </summary>
    private double Extended(Sample here, Sample there)
    {
        var (own, other) = (here.Top!.Members, there.Top!.Members);
        int[] changed = [.. Enumerable.Range(0, own.Length).Where(k => !own[k].Choice.IsSameAs(other[k].Choice))];
        var savings = parts.Map(changed, here.Dual.Shared, here.Top.Weights, (member, k) => own[k].Cost - member.CostOf(other[k]));
        return here.Cost - savings.Where(saving => saving > 0).Sum();
    }

    private sealed record Sample(double Position, double Cost, double Slope, double Curvature, DualPoint? Top, DualFunction Dual);
}
