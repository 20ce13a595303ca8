namespace ImperfectEpq.Runtime;

/// <summary>The continuous optima of regimes whose whole values are still to be chosen.</summary>
internal ref struct RelaxationQueue
{
    private readonly Span<(int Regime, Outcome Bound, bool IsUnimodal)> waiting;
    private readonly Span<double> points;
    private int count;

    public RelaxationQueue(ProblemShape shape, scoped ref Arena arena)
    {
        waiting = arena.Take<(int, Outcome, bool)>(shape.Regimes.Length);
        points = arena.Take(shape.Regimes.Length * shape.Decisions.Length);
    }

    public void Add(int regime, Outcome bound, bool isUnimodal, scoped ReadOnlySpan<double> point)
    {
        waiting[count++] = (regime, bound, isUnimodal);
        point.CopyTo(points[(regime * point.Length)..]);
    }

    /// <summary>Removes the cheapest and writes its point; null if none is left.</summary>
    public (int Regime, Outcome Bound, bool IsUnimodal)? TakeBest(scoped Span<double> point)
    {
        if (count == 0)
        {
            return null;
        }

        int best = 0;
        for (int k = 1; k < count; k++)
        {
            best = waiting[k].Bound.Value < waiting[best].Bound.Value ? k : best;
        }

        var taken = waiting[best];
        waiting[best] = waiting[--count];
        points.Slice(taken.Regime * point.Length, point.Length).CopyTo(point);
        return taken;
    }
}
