namespace ImperfectEpq.Runtime;

/// <summary>
/// The best point of a region with every free decision continuous: descents from the best well-separated samples of a scan, then
/// from each other dip along the axes through the best point. A second local optimum, or none, brings a much denser round.
/// </summary>
internal ref struct Multistart
{
    /// <summary>How many times more samples the dense round takes.</summary>
    private const int Density = 6;

    /// <summary>Samples with the same tick on every axis. With many decisions all others have some extreme value.</summary>
    private const int DiagonalSamples = 8;

    /// <summary>Scores from here up mark infeasible samples, ordered by their violation.</summary>
    private const double InfeasibleScore = 1e200;

    /// <summary>Ticks between samples along an axis.</summary>
    private const int AxisStride = 11, DenseAxisStride = 2;

    private const int MostAxisRounds = 4;

    public readonly Span<double> Point;
    public Descent Descent;

    private readonly Span<double> scores, start, center;
    private Outcome best;
    private int freeCount;

    public Multistart(Region region, scoped ref Arena arena)
    {
        Descent = new Descent(region, ref arena);
        Point = arena.Take(region.Size);
        start = arena.Take(region.Size);
        center = arena.Take(region.Size);
        scores = arena.Take(MostSamples(region.Size));
    }

    /// <summary>Whether descents have ended at different costs since this was last cleared.</summary>
    public bool IsRugged { get; set; }

    public static int MostSamples(int decisions) => Density * Samples(decisions);

    /// <summary>Searches the whole box, and also from <paramref name="hint"/> unless it is empty. Leaves the result in <see cref="Point"/>.</summary>
    public Outcome Search(scoped ReadOnlySpan<double> hint)
    {
        Begin(hint);
        return Widen(insist: true);
    }

    /// <summary>Follows the optimum of a neighbouring box, and searches afresh only if that is in doubt.</summary>
    public Outcome Follow(scoped ReadOnlySpan<double> neighbour)
    {
        Begin(neighbour);
        return best.IsOptimal && !IsRugged ? best : Widen(insist: false);
    }

    private static int Samples(int decisions) => 16 + (16 * Math.Min(decisions, 8));

    private void Begin(scoped ReadOnlySpan<double> hint)
    {
        ref readonly var box = ref Descent.Step.Frame.Region.Box;
        best = Outcome.Infeasible(Cause.None);
        freeCount = 0;
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = hint.IsEmpty ? box.Lower[i] : hint[i];
            freeCount += box.IsFree(i) ? 1 : 0;
        }

        if (!hint.IsEmpty || freeCount == 0)
        {
            Descend();
        }
    }

    private Outcome Widen(bool insist)
    {
        if (freeCount == 0)
        {
            return best;
        }

        if (!IsRugged)
        {
            // Axes say little about other corners of the feasible set, so a constrained optimum earns more starts.
            Scan(Samples(freeCount), starts: 3, constrainedStarts: 4 + Math.Min(freeCount, 6), separation: Ladder.Ticks / 5);
            ScanAxes(AxisStride);
        }

        if (best.Status != SolveStatus.Unbounded && (IsRugged || (insist && !best.IsOptimal)))
        {
            int starts = 10 + (6 * Math.Min(freeCount, 6));
            Scan(MostSamples(freeCount), starts, starts, separation: Ladder.Ticks * Math.Min(freeCount, 6) / 32);
            ScanAxes(DenseAxisStride);
        }

        return best;
    }

    private static int Tick(int sample, int axis) =>
        sample < DiagonalSamples ? ((2 * sample) + 1) * Ladder.Ticks / (2 * DiagonalSamples) : Ladder.Tick(sample, axis);

    private readonly void Place(int sample)
    {
        ref readonly var box = ref Descent.Step.Frame.Region.Box;
        for (int i = 0, axis = 0; i < start.Length; i++)
        {
            start[i] = box.IsFree(i) ? Ladder.At(box, i, Tick(sample, axis++)) : box.Lower[i];
        }
    }

    private void Scan(int samples, int starts, int constrainedStarts, int separation)
    {
        ref readonly var region = ref Descent.Step.Frame.Region;
        var open = scores[..samples];
        for (int sample = 0; sample < samples; sample++)
        {
            Place(sample);
            double cost = region.Evaluate(start), violation = region.Violation();
            open[sample] = violation == 0 ? cost : InfeasibleScore * (1 + violation) * (double.IsNaN(cost) ? 1e20 : 1);
        }

        for (int count = 0; count < starts && best.Status != SolveStatus.Unbounded; count++)
        {
            int chosen = -1;
            double least = double.PositiveInfinity;
            for (int sample = 0; sample < samples; sample++)
            {
                if (open[sample] < least)
                {
                    (chosen, least) = (sample, open[sample]);
                }
            }

            if (chosen < 0)
            {
                return;
            }

            Place(chosen);
            Descend();
            starts = !best.IsFeasible || Descent.Step.Frame.Faces.Count > 0 ? constrainedStarts : starts;
            for (int sample = 0; sample < samples; sample++)
            {
                int axis = 0;
                while (axis < freeCount && Math.Abs(Tick(sample, axis) - Tick(chosen, axis)) < separation)
                {
                    axis++;
                }

                open[sample] = axis == freeCount ? double.NaN : open[sample];
            }
        }
    }

    private void ScanAxes(int stride)
    {
        for (int round = 0; round < MostAxisRounds && double.IsFinite(best.Value); round++)
        {
            var before = best;
            Point.CopyTo(center);
            for (int i = 0; i < center.Length; i++)
            {
                if (Descent.Step.Frame.Region.Box.IsFree(i))
                {
                    ScanAxis(i, stride, before.Value);
                }
            }

            if (!Differ(before, best))
            {
                return;
            }
        }
    }

    // Walks up the ladder with the centre slotted in, and descends from each sample that is clearly below both neighbours.
    private void ScanAxis(int i, int stride, double centerCost)
    {
        ref readonly var region = ref Descent.Step.Frame.Region;
        double left = double.PositiveInfinity, middle = left, middleAt = double.NaN;
        bool passed = false;
        center.CopyTo(start);
        for (int tick = 0; tick < Ladder.Ticks + stride; tick += stride)
        {
            double at = tick < Ladder.Ticks ? Ladder.At(region.Box, i, tick) : double.PositiveInfinity, right = double.PositiveInfinity;
            if (!passed && at >= center[i])
            {
                (at, right, passed) = (center[i], centerCost, true);
                tick -= stride;
            }
            else if (at == middleAt)
            {
                continue;
            }
            else if (tick < Ladder.Ticks)
            {
                start[i] = at;
                double cost = region.Evaluate(start);
                right = region.Violation() == 0 && !double.IsNaN(cost) ? cost : right;
            }

            double clearly = middle + (1e-11 * Math.Abs(middle));
            if (middleAt != center[i] && ((clearly < left && clearly < right) || (clearly < best.Value && middle <= right)))
            {
                start[i] = middleAt;
                Descend();
                center.CopyTo(start);
            }

            (left, middle, middleAt) = (middle, right, at);
        }
    }

    private static bool Differ(in Outcome one, in Outcome other) =>
        Math.Abs(one.Value - other.Value) > (1e3 * Math.Max(one.Noise, other.Noise)) + 1e-20;

    private void Descend()
    {
        if (Descent.Run(start, best.IsOptimal ? Point : default) is not { } outcome)
        {
            return;
        }

        IsRugged |= outcome.IsFeasible && best.IsFeasible && Differ(outcome, best);
        if (outcome.Beats(best))
        {
            best = outcome;
            start.CopyTo(Point);
        }
    }
}
