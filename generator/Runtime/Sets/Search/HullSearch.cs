namespace ImperfectEpq.Runtime;

/// <summary>
/// Chooses for the members when the cost rises with two sums and has no valley along any line, as the square root of their product has
/// once a cycle is solved for. The best plan is then a corner of the hull of all pairs of sums, and so is best for some ratio of weights.
/// Between two ratios the hull lies in a triangle, whose corners bound the cost.
/// </summary>
internal sealed class HullSearch
{
    /// <summary>The first ratios are four times one another, up to this many each way.</summary>
    private const int MostSteps = 20;

    private const int MostCorners = 5000;

    private readonly Decomposition _parts;
    private readonly SparseRows _rows;
    private readonly Instances _top;
    private readonly int[] _sums;
    private readonly Kernel _kernel;
    private Plan _best = Plan.Infeasible;

    private HullSearch(Decomposition parts, SparseRows rows, int[] sums)
    {
        (_parts, _rows, _sums, _top) = (parts, rows, sums, parts.Problem.Instances[parts.Top]);
        _kernel = parts.Problem.Valuation.Shape.NewKernel(_top.Pattern.Values);
    }

    private SparseProblem Problem => _parts.Problem;

    /// <summary>The search, or null unless the objective is all that the members share, and has two sums.</summary>
    public static HullSearch? For(Decomposition parts, SparseRows rows) =>
        parts.Problem.Instances[parts.Top] is { Pattern.Rows.Count: 1 } top
        && top.VariablesOf(0).ToArray().Where(i => i >= parts.Problem.DecisionCount).ToArray() is [_, _] sums
            ? new(parts, rows, sums)
            : null;

    public Plan Run()
    {
        var (start, values) = (Problem.DefaultPoint(), new double[Problem.RowCount]);
        _rows.Evaluate(start, Problem.FirstRegimes(), values);
        var first = At(RatioAt(start[_sums[0]], start[_sums[1]]));
        List<Corner> corners = [.. Walk(first, 0.25).Reverse(), first, .. Walk(first, 4)];
        var open = new PriorityQueue<(Corner, Corner), double>(corners.Zip(corners.Skip(1), (a, b) => ((a, b), Bound(a, b))));
        for (var count = 0; open.TryDequeue(out var edge, out var bound) && bound < _best.Cutoff; count++)
        {
            if (count == MostCorners)
                return _best with { OpenBound = bound };
            var (a, b) = edge;
            var middle = At(Math.Clamp((b.First - a.First) / (a.Second - b.Second), a.Ratio, b.Ratio));
            if (!(middle.Level < a.First + (middle.Ratio * a.Second) - (1e-14 * Math.Abs(middle.Level))))
                continue;
            open.Enqueue((a, middle), Bound(a, middle));
            open.Enqueue((middle, b), Bound(middle, b));
        }

        return _best;
    }

    private static UnfitException Unfit() =>
        new("its members' choices meet in a function of sums that is not concave") { HasManyOptima = true };

    // Outwards until the cost has stood still or risen four times running.
    private IEnumerable<Corner> Walk(Corner last, double factor)
    {
        for (int step = 0, rises = 0; rises < 4; step++)
        {
            var next = step < MostSteps ? At(factor * last.Ratio) : throw Unfit();
            (rises, last) = (next.Cost >= last.Cost ? rises + 1 : 0, next);
            yield return next;
        }
    }

    private Corner At(double ratio)
    {
        var (point, regimes, values) = (Problem.DefaultPoint(), Problem.FirstRegimes(), new double[Problem.RowCount]);
        (values[Problem.DefiningRow(_sums[0])], values[Problem.DefiningRow(_sums[1])]) = (1, ratio);
        var members = _parts.Map([.. Enumerable.Range(0, _parts.Members.Length)], point, values, (solver, _) => solver.Best());
        foreach (var (member, plan) in members.Numbered())
            _parts.Put(member, plan.Status == SolveStatus.Optimal ? plan : throw Unfit(), point, regimes);
        _rows.Evaluate(point, regimes, values);
        var corner = new Corner(ratio, point[_sums[0]], point[_sums[1]], Problem.Sense * values[0]);
        RatioAt(corner.First, corner.Second);
        _best = _best.OrBetter(new(SolveStatus.Optimal, corner.Cost, point, regimes));
        return corner;
    }

    /// <summary>The ratio of the cost's slopes in the sums. Both must be positive.</summary>
    private double RatioAt(double first, double second)
    {
        var (a, b, cost) = (1e-6 * Math.Abs(first), 1e-6 * Math.Abs(second), Cost(first, second));
        var (along, across) = ((Cost(first + a, second) - cost) / a, (Cost(first, second + b) - cost) / b);
        return along > 0 && across > 0 ? across / along : throw Unfit();
    }

    private double Bound(Corner a, Corner b)
    {
        if (!(a.Ratio < b.Ratio && a.First < b.First && a.Second > b.Second))
            return double.PositiveInfinity;
        var second = Math.Clamp((b.Level - a.Level) / (b.Ratio - a.Ratio), b.Second, a.Second);
        var (first, ends) = (Math.Max(a.First, a.Level - (a.Ratio * second)), Math.Min(a.Cost, b.Cost));

        // Along the level line through a corner, a cost with no valley falls away to both sides.
        var (step, slope) = (0.1 * Math.Abs(a.Second), RatioAt(a.First, a.Second));
        var beside = Math.Max(Cost(a.First - (slope * step), a.Second + step), Cost(a.First + (slope * step), a.Second - step));
        return beside > a.Cost + (1e-6 * Math.Abs(a.Cost)) || double.IsNaN(Cost(first, second))
            ? throw Unfit()
            : Math.Min(ends, Cost(first, second));
    }

    private double Cost(double first, double second)
    {
        var (point, inputs, outputs) = (Problem.DefaultPoint(), new double[_top.Pattern.InputCount], new double[1]);
        (point[_sums[0]], point[_sums[1]]) = (first, second);
        _top.Gather(0, point, 0, inputs);
        _kernel(inputs, outputs);
        return Problem.Sense * outputs[0];
    }

    /// <summary>The two sums and the cost when the members weigh the second sum by a ratio.</summary>
    private sealed record Corner(double Ratio, double First, double Second, double Cost)
    {
        public double Level => First + (Ratio * Second);
    }
}
