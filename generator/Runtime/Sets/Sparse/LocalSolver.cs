namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds a local optimum of a <see cref="SparseProblem"/> in given regimes, with whole decisions taken as continuous unless they are held.
/// An instance serves one thread.
/// </summary>
internal sealed class LocalSolver(SparseProblem problem)
{
    /// <summary>The optimality conditions hold when each is out by less than this share of its terms' size.</summary>
    private const double Stationary = 1e-6;

    /// <summary>
    /// A variable within this share of its size from an end may lie on it. An end with no price is reached only so nearly.
    /// </summary>
    private const double NearEnd = 1e-5;

    /// <summary>A variable that grows by this factor while mu falls from 1e-6 to 1e-14 is held back by nothing but the barrier.</summary>
    private const double Runaway = 30;

    public SparseProblem Problem => problem;
    public SparseRows Rows { get; } = new(problem);
    public NewtonSystem System => field ??= new(problem, Rows);
    public Iterate At => field ??= new(problem, Rows);

    /// <summary>Room for a number for each variable and each row.</summary>
    public double[] Vector => field ??= new double[problem.VariableCount + problem.RowCount];

    /// <summary>What took part in the latest solve.</summary>
    public FreePart? Free { get; private set; }

    /// <param name="start">Where to start. It need not be feasible.</param>
    /// <param name="regimes">The regimes.</param>
    /// <param name="isNear">Whether the start is thought to be near the optimum.</param>
    public Plan Solve(double[] start, int[][] regimes, bool isNear)
    {
        problem.Enter(regimes);
        for (var i = 0; i < start.Length; i++)
            At.Point[i] = Math.Clamp(start[i], problem.Lower[i], problem.Upper[i]);
        Rows.Evaluate(At.Point, regimes, At.Values);
        Rows.Differentiate(At.Point, regimes);
        var free = Free = new(problem, Rows, At.Point, At.Values);
        if (free.IsEmpty)
            return Plan.Infeasible;
        var firstMu = isNear ? 1e-3 : 0.1;
        if (!StartInside(free, regimes, firstMu))
            return Array.IndexOf(free.TakesPart, true) < 0
                ? Plan.Infeasible
                : Plan.Failed("no point was found at which the model has a value");
        if (Array.IndexOf(free.TakesPart, true) < 0)
        {
            Array.Clear(At.Weights);
            At.Weights[0] = problem.Sense;
            At.Measure(free.TakesPart);
            return Settle(free, regimes);
        }

        var inside = (double[])At.Point.Clone();
        var plan = Descend(free, regimes, firstMu, out var isFeasible);
        if (plan.Status != SolveStatus.Failed || isFeasible)
            return plan;

        inside.CopyTo(At.Point, 0);
        Rows.Evaluate(At.Point, regimes, At.Values);
        var search = new Barrier(this, free, regimes, 0.01, seeksFeasible: true);
        if (!search.Run() && search.Violation() > 1e-8)
            return search.Midway is null ? plan : Plan.Infeasible;
        return StartInside(free, regimes, 1e-4) ? Descend(free, regimes, 0.1, out _) : plan;
    }

    /// <summary>Moves the point off the ends of its ranges, to where the rows have values.</summary>
    private bool StartInside(FreePart free, int[][] regimes, double margin)
    {
        var (point, first) = (At.Point, (double[])At.Point.Clone());
        var sizes = first.Take(problem.DecisionCount).Where((x, i) => free.TakesPart[i] && x != 0).Select(Math.Abs);
        At.LeastScale = 1e-6 * sizes.DefaultIfEmpty(1).Min();
        Array.Clear(At.Weights);
        At.Measure(free.TakesPart);
        foreach (var distance in (double[])[0, 1, 1e-2, 1e2, 1e-4, 1e4, 1e-7, 1e7])
        {
            for (var i = 0; i < problem.DecisionCount; i++)
            {
                var (lower, upper) = (free.Lower[i], free.Upper[i]);
                var gap =
                    margin
                    * Math.Min(
                        upper - lower,
                        Math.Max(At.Scales[i], Math.Abs(Math.Clamp(first[i], lower, upper))) * (first[i] == 0 ? 1e3 : 1)
                    );
                point[i] = distance == 0 ? Math.Clamp(first[i], lower + gap, upper - gap) : SparseProblem.Inside(lower, upper, distance);
            }

            if (Rows.Evaluate(point, regimes, At.Values))
                return true;
        }

        return false;
    }

    private Plan Descend(FreePart free, int[][] regimes, double firstMu, out bool isFeasible)
    {
        var (first, barrier) = ((double[])At.Point.Clone(), new Barrier(this, free, regimes, firstMu, seeksFeasible: false));
        var (firstCost, firstSize) = (problem.Sense * At.Values[0], At.RowSizes[0]);
        var converged = barrier.Run();
        isFeasible = barrier.Violation() <= 1e-9;
        if (isFeasible && problem.Sense * At.Values[0] < firstCost - (1e12 * firstSize) && Outgrowing(first, 1e12) is >= 0 and var endless)
            return Plan.Unbounded($"the objective improves without limit as {problem.NameOf(endless)} grows");
        if (!isFeasible || !converged)
            return Plan.Failed("the optimality conditions could not be verified at the best point found");
        if (Outgrowing(barrier.Midway ?? first, Runaway) is >= 0 and var runaway)
            return NotAttained(regimes, $"the objective keeps improving as {problem.NameOf(runaway)} grows");
        return FirstWhere(i => !IsLevel(i) && EndOf(free, i) is null) is >= 0 and var unsettled
            ? Plan.Failed($"the optimality conditions could not be verified in {problem.NameOf(unsettled)}")
            : Settle(free, regimes);

        int Outgrowing(double[] before, double factor) =>
            FirstWhere(i => Math.Abs(At.Point[i]) > factor * (Math.Abs(before[i]) + Math.Abs(first[i])));
    }

    private int FirstWhere(Func<int, bool> test) =>
        Enumerable.Range(0, problem.DecisionCount).FirstOrDefault(i => Free!.TakesPart[i] && test(i), -1);

    private bool IsLevel(int i) => Math.Abs(At.Gradient[i]) <= (Stationary * At.SlopeSizes[i]) + (1e-10 * At.Typical / At.Scales[i]);

    /// <summary>The end that a variable lies on or is pressed against.</summary>
    private double? EndOf(FreePart free, int i) =>
        (At.Gradient[i] > 0 ? free.Lower[i] : free.Upper[i]) is var end
        && Math.Abs(At.Point[i] - end) is var distance
        && (distance <= NearEnd * At.Scales[i] || distance * Math.Abs(At.Gradient[i]) <= 1e-12 * At.Typical)
            ? end
            : null;

    /// <summary>Puts variables on the ends that they press against, and sees whether the optimum lies on anything that is open.</summary>
    private Plan Settle(FreePart free, int[][] regimes)
    {
        var (inside, weights) = ((double[])At.Point.Clone(), (double[])At.Weights.Clone());
        for (var i = 0; i < problem.DecisionCount; i++)
        {
            if (!free.TakesPart[i] || EndOf(free, i) is not { } end)
                continue;
            var (isLower, distance) = (end == free.Lower[i], Math.Abs(At.Point[i] - end));
            var isOpen =
                end == (isLower ? problem.Lower : problem.Upper)[i]
                && problem.Traits[i].HasFlag(isLower ? DecisionTraits.LowerOpen : DecisionTraits.UpperOpen);
            if (isOpen && !IsLevel(i))
                return NotAttained(
                    regimes,
                    FormattableString.Invariant($"the objective keeps improving as {problem.NameOf(i)} approaches {end}")
                );
            At.Point[i] = !isOpen && (!IsLevel(i) || distance <= 1e-9 * At.Scales[i]) ? end : At.Point[i];
        }

        var slack = Array.ConvertAll(At.RowSizes, size => 1e-10 * size);
        if (!Rows.Evaluate(At.Point, regimes, At.Values) || !AllMet(slack))
        {
            inside.CopyTo(At.Point, 0);
            Rows.Evaluate(At.Point, regimes, At.Values);
        }

        PriceEnds(free, regimes, weights);
        var cost = problem.Sense * At.Values[0];
        for (var row = 1; row < problem.RowCount; row++)
        {
            var binds = Math.Abs(At.Values[row]) <= slack[row] && Math.Abs(weights[row]) * At.RowSizes[row] > Stationary * At.Typical;
            if (binds && !problem.RowSigns[row].HasFlag(Signs.Zero))
                return NotAttained(regimes, "the best point lies on the edge of a strict inequality") with { Weights = weights };
        }

        return new(SolveStatus.Optimal, cost, [.. At.Point], Copy(regimes)) { Weights = weights };
    }

    private bool AllMet(double[] slack) =>
        Enumerable
            .Range(1, problem.RowCount - 1)
            .All(row => FreePart.IsMet(problem.RowSigns[row] | Signs.Zero, At.Values[row], slack[row]));

    // A row that became an end carries the whole slope of a variable that lies on it.
    private void PriceEnds(FreePart free, int[][] regimes, double[] weights)
    {
        if (free.Ends.Count == 0)
            return;
        var (takesPart, priced) = ((bool[])free.TakesPart.Clone(), new HashSet<int>());
        free.Ends.ForEach(end => takesPart[end.Variable] = true);
        Rows.Differentiate(At.Point, regimes);
        At.Measure(takesPart);
        foreach (var (variable, row, slope, zero) in free.Ends)
        {
            var weight = -At.Gradient[variable] / slope;
            var hasSign = Pattern.SideOf(problem.RowSigns[row]) * weight <= 0;
            if (hasSign && Math.Abs(At.Point[variable] - zero) <= Iterate.OnLimit * At.Scales[variable] && priced.Add(variable))
                weights[row] = weight;
        }
    }

    private Plan NotAttained(int[][] regimes, string reason) =>
        new(SolveStatus.NotAttained, problem.Sense * At.Values[0], [.. At.Point], Copy(regimes)) { Reason = reason };

    public static int[][] Copy(int[][] regimes) => Array.ConvertAll(regimes, own => (int[])own.Clone());
}
