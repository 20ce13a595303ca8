namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds out what lies beyond the cut at which a descent came to rest. It follows one decision from an everyday size to the end of
/// the doubles, with the others optimised, and finds a finite limit, no limit, or a turning point after all.
/// </summary>
internal ref struct AsymptoticSearch
{
    /// <summary>The ratio of successive distances. Several steps then fall where cancellation has begun and still shows as noise.</summary>
    public const double Stride = 64;

    /// <summary>The ratio for a formula that overflows. An exponential can turn or level out within one stride of that.</summary>
    private const double ShortStride = 2;

    /// <summary>How far the other decisions may move in one step: as the cube of the one that is followed.</summary>
    private const double Room = Stride * Stride * Stride;

    /// <summary>Falls within this share are equal, where distances are exact. It tells x^-b from a logarithm for b above 1e-6.</summary>
    private const double Tolerance = 1e-6;

    private Span<double> savedBox,
        walker,
        lowest;

    // Many descents end at the same cut, and one look beyond it serves them all.
    private Outcome lastAsked,
        lastAnswer;

    public void Init(int decisions, scoped ref Arena arena)
    {
        savedBox = arena.Take(4 * decisions);
        walker = arena.Take(decisions);
        lowest = arena.Take(decisions);
    }

    public void Forget() => lastAsked = default;

    /// <summary>What an outcome that runs off really is. If it is an optimum, the point moves there and the box grows to hold it.</summary>
    /// <param name="descent">The descent.</param>
    /// <param name="outcome">How it ended.</param>
    /// <param name="point">Where it ended.</param>
    /// <param name="cutoff">A cost that has levelled out above this is followed no further.</param>
    public Outcome Resolve(scoped ref Descent descent, Outcome outcome, scoped Span<double> point, double cutoff)
    {
        outcome = HiddenRunOff.Find(descent.Region, outcome, point) ?? outcome;
        if (outcome is not { Status: SolveStatus.NotAttained, RunsOff: true })
        {
            return outcome;
        }

        bool isSameEnd = (outcome.Cause, outcome.Index) == (lastAsked.Cause, lastAsked.Index);
        if (isSameEnd && Math.Abs(outcome.Value - lastAsked.Value) <= outcome.Noise)
        {
            return lastAnswer;
        }

        // Past one decision's turning point, another may run off.
        ref readonly var box = ref descent.Region.Box;
        var answer = outcome;
        box.Save(savedBox);
        for (int turn = 0, followed = -1; turn < point.Length && answer.RunsOff && answer.Index != followed; turn++)
        {
            followed = answer.Index;
            answer = Follow(ref descent, answer, point, cutoff);
            box.Restore(savedBox);
        }

        if (!answer.IsOptimal)
        {
            (lastAsked, lastAnswer) = (outcome, answer);
            return answer;
        }

        for (int i = 0; i < point.Length; i++)
        {
            if (box.IsWhole(i) && box.Clamp(i, lowest[i]) != lowest[i])
            {
                return answer with { Status = SolveStatus.Failed, Cause = Cause.WholeTooLarge, Index = i };
            }
        }

        lowest.CopyTo(point);
        box.Widen(point, Room, alsoWhole: false);
        return answer;
    }

    private readonly Outcome Follow(scoped ref Descent descent, Outcome outcome, scoped Span<double> point, double cutoff)
    {
        var path = new PathToEnd(descent.Region.Box, outcome.Index, outcome.Cause == Cause.RunsToUpperEnd, point[outcome.Index]);
        var walk = Walk(ref descent, path, Stride, outcome, point, cutoff);
        if (walk.Overflowed && !walk.Costs.HasLevelled)
        {
            descent.Region.Box.Restore(savedBox);
            walk = Walk(ref descent, path, ShortStride, outcome, point, cutoff);
        }

        if (walk.MetPole)
        {
            return Outcome.Unbounded(outcome.Cause, outcome.Index);
        }

        if (walk.Outer is { } outer && walk.Costs.IsStarted)
        {
            var turning = Descend(ref descent, path.Decision, walk.Inner, outer);
            if (turning.RunsOff && turning.Index != path.Decision)
            {
                lowest.CopyTo(point);
            }

            return turning.IsFeasible ? turning : outcome with { Status = SolveStatus.Failed };
        }

        return Conclude(descent.Region, outcome, walk, path);
    }

    // Samples the path until it ends or the cost turns. The point with the last cost that did not rise is left in `lowest`.
    private readonly Trail Walk(
        scoped ref Descent descent,
        PathToEnd path,
        double stride,
        Outcome atCut,
        scoped ReadOnlySpan<double> point,
        double cutoff
    )
    {
        ref readonly var region = ref descent.Region;
        Trail trail = default;
        int i = path.Decision;
        point.CopyTo(walker);
        for (double distance = path.First; path.Has(distance); distance = path.Next(distance, stride))
        {
            double value = path.At(distance);
            var sample = Sample(ref descent, i, value);
            if (!trail.IsPastCut && path.IsPast(value, point[i]))
            {
                // The descent may have found a better valley than the one that leads here from everyday sizes.
                trail.IsPastCut = true;
                if (!(sample.Value <= atCut.Value + atCut.Noise + sample.Noise))
                {
                    point.CopyTo(walker);
                    sample = Sample(ref descent, i, value);
                }
            }

            if (!sample.IsFeasible && !trail.IsPastCut)
            {
                trail = default;
                point.CopyTo(walker);
                continue;
            }

            if (sample.Status == SolveStatus.Unbounded)
            {
                return trail with { MetPole = true };
            }

            if (!sample.IsFeasible || sample.Value <= Descent.LeastCost)
            {
                return sample.Cause == Cause.RowUnmet ? trail with { Outer = value } : trail with { Overflowed = true };
            }

            var before = trail;
            double rounding = trail.Costs.Differs(sample.Value, sample.Noise) ? RoundingError.Measure(region, walker, i, path.Origin) : 0;
            var change = trail.Costs.Add(sample.Value, sample.Noise, rounding);
            if (change == Change.LostInRounding)
            {
                break;
            }

            // The cost also rises where the other decisions cannot follow, or where a divisor overflows and leaves it no slope.
            if (change == Change.Rose && trail.IsPastCut)
            {
                double slope = sample.Status == SolveStatus.Failed && before.Costs.HasLevelled ? 0 : path.Slope(region, walker);
                return slope > 0 || (slope < 0 && !before.Costs.HasLevelled) ? trail with { Outer = value } : before with { Outer = null };
            }

            trail.Inner = change == Change.Fell ? path.At(trail.Last) : trail.Inner;
            (trail.Last, trail.Outer) = (distance, change == Change.Rose ? value : null);
            if (change != Change.Rose)
            {
                walker.CopyTo(lowest);
            }

            if (trail.IsPastCut && change == Change.Level && trail.Costs.Cost - trail.Costs.Noise > cutoff)
            {
                break;
            }
        }

        return trail;
    }

    // The least cost with one decision at a value. The cuts move out ahead of the others.
    private readonly Outcome Sample(scoped ref Descent descent, int i, double value)
    {
        walker[i] = value;
        descent.Region.Box.Widen(walker, Room, alsoWhole: true);
        return descent.Profile(walker, i, rough: false);
    }

    // The optimum with one decision between two values, which is left in `lowest`.
    private readonly Outcome Descend(scoped ref Descent descent, int i, double? inner, double outer)
    {
        ref readonly var box = ref descent.Region.Box;
        (box.Lower[i], box.Upper[i]) = outer > lowest[i] ? (inner ?? box.Lower[i], outer) : (outer, inner ?? box.Upper[i]);
        var outcome = descent.Run(lowest, default).GetValueOrDefault();

        // Neither an end of the bracket nor a place on a plateau is a turning point.
        bool isStationary = lowest[i] != outer && lowest[i] != inner && outcome is not { Cause: Cause.Level, Index: Plateau.EveryDecision };
        return !outcome.IsOptimal ? outcome
            : isStationary ? outcome with { Cause = Cause.None }
            : outcome with { Status = SolveStatus.Failed, Cause = Cause.NoConvergence };
    }

    private readonly Outcome Conclude(in Region region, Outcome outcome, in Trail trail, PathToEnd path)
    {
        var costs = trail.Costs;
        var tendency = costs.Judge(path.IsExact ? Tolerance : Singularity.Tolerance);

        // Falls that were lost in rounding early on, or that bend ever more, say nothing of what comes after them.
        bool goesOn = (trail.IsPastCut || trail.Overflowed || path.IsRemote(trail.Last)) && !(path.IsExact && costs.IsBending(Tolerance));

        // At zero and infinity, floating point follows the rules for limits, and gives NaN for an indeterminate form. So the formula
        // itself often has the answer. A finite limit along one axis bounds nothing while other decisions are free to move.
        lowest.CopyTo(walker);
        walker[path.Decision] = path.End;
        double limit = path.IsExact && costs.IsStarted ? region.LimitAt(walker) : double.NaN;
        bool isUnsettled = tendency is Tendency.Unknown or Tendency.FallsWithoutLimit;
        if (isUnsettled && region.Box.FreeCount == 1 && double.IsFinite(limit) && limit <= costs.Cost + costs.Noise)
        {
            return outcome with { Value = limit, Noise = costs.Noise };
        }

        // A rounding residue over zero is infinite too, but it shows as noise on the way.
        if ((double.IsNegativeInfinity(limit) && !costs.IsLost) || (tendency == Tendency.FallsWithoutLimit && goesOn))
        {
            return Outcome.Unbounded(outcome.Cause, outcome.Index);
        }

        if (tendency == Tendency.Converges)
        {
            return outcome with { Value = costs.Limit, Noise = Math.Max(costs.Noise, Ending.Tie * Math.Abs(costs.Limit)) };
        }

        // A range that is only a few doubles wide has no room for a path, nor for a surprise.
        return costs.IsStarted ? outcome with { Status = SolveStatus.Failed, Value = costs.Cost }
            : path.IsExact ? outcome with { Status = SolveStatus.Failed }
            : outcome;
    }

    /// <summary>What a walk has seen.</summary>
    private struct Trail
    {
        public CostSequence Costs;

        /// <summary>The last distance that gave a cost.</summary>
        public double Last;

        /// <summary>Values of the decision between which the cost may turn.</summary>
        public double? Inner,
            Outer;

        public bool IsPastCut,
            Overflowed,
            MetPole;
    }
}
