namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds out what lies beyond the cut at which a descent stopped. It follows one decision from an everyday size to the end of
/// the doubles, with the others optimised, and finds a finite limit, no limit, or a turning point after all.
/// </summary>
internal ref struct AsymptoticStatus
{
    /// <summary>The ratio of successive distances. Several steps then fall where cancellation has begun and still shows as noise.</summary>
    public const double Stride = 64;

    /// <summary>The ratio for a formula that overflows. An exponential can turn or become constant within one stride of that.</summary>
    private const double ShortStride = 2;

    /// <summary>How far the other decisions may move in one step: as the cube of the one that is followed.</summary>
    private const double Room = Stride * Stride * Stride;

    /// <summary>Falls within this share are equal, where distances are exact. It tells x^-b from a logarithm for b above 1e-6.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// Beyond this size, or its reciprocal, squares leave the doubles. Derivatives then vanish and feign a turning point.
    /// </summary>
    private const double LargestWithSquare = 1e150;

    private Span<double> savedBox,
        trial,
        lowest;

    // Many descents end at the same cut, and one look beyond it serves them all.
    private Outcome lastAsked,
        lastAnswer;

    public void Init(int decisions, scoped ref Arena arena)
    {
        savedBox = arena.Take(4 * decisions);
        trial = arena.Take(decisions);
        lowest = arena.Take(decisions);
    }

    public void Forget() => lastAsked = default;

    /// <summary>What an outcome that tends to an end really is. At an optimum, the point moves there and the box grows.</summary>
    /// <param name="descent">The descent.</param>
    /// <param name="outcome">How it ended.</param>
    /// <param name="point">Where it ended.</param>
    /// <param name="cutoff">A cost that has become constant above this is followed no further.</param>
    public Outcome Resolve(scoped ref Descent descent, Outcome outcome, scoped Span<double> point, double cutoff)
    {
        outcome = EarlyStall.Find(descent.Region, outcome, point) ?? outcome;
        if (outcome is not { Status: SolveStatus.NotAttained, TendsToEnd: true })
        {
            return outcome;
        }

        bool isSameEnd = (outcome.Cause, outcome.Index) == (lastAsked.Cause, lastAsked.Index);
        if (isSameEnd && Math.Abs(outcome.Value - lastAsked.Value) <= outcome.Noise)
        {
            return lastAnswer;
        }

        // Past one decision's turning point, another may tend to an end.
        ref readonly var box = ref descent.Region.Box;
        var answer = outcome;
        box.Save(savedBox);
        for (int turn = 0, followed = -1; turn < point.Length && answer.TendsToEnd && answer.Index != followed; turn++)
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
        var path = new PathToEnd(descent.Region.Box, outcome.Index, outcome.Cause == Cause.TendsToUpperEnd, point[outcome.Index]);
        var samples = SamplePath(ref descent, path, Stride, outcome, point, cutoff);
        if (samples.Overflowed && !samples.Costs.IsConstant)
        {
            descent.Region.Box.Restore(savedBox);
            samples = SamplePath(ref descent, path, ShortStride, outcome, point, cutoff);
        }

        if (samples.MetPole)
        {
            return Outcome.Unbounded(outcome.Cause, outcome.Index);
        }

        if (samples.Outer is { } outer && samples.Costs.IsStarted)
        {
            var turning = Descend(ref descent, path.Decision, samples.Inner, outer);
            if (turning.TendsToEnd && turning.Index != path.Decision)
            {
                lowest.CopyTo(point);
            }

            if (!turning.IsOptimal || HasCurvature(lowest))
            {
                return turning.IsFeasible ? turning : outcome with { Status = SolveStatus.Failed };
            }
        }

        return Conclude(descent.Region, outcome, samples, path);
    }

    private static bool HasCurvature(ReadOnlySpan<double> point)
    {
        foreach (double value in point)
        {
            if (value != 0 && Math.Abs(value) is > LargestWithSquare or < 1 / LargestWithSquare)
            {
                return false;
            }
        }

        return true;
    }

    // Samples the path until it ends or the cost turns. The point with the last cost that did not rise is left in `lowest`.
    private readonly PathSamples SamplePath(
        scoped ref Descent descent,
        PathToEnd path,
        double stride,
        Outcome atCut,
        scoped ReadOnlySpan<double> point,
        double cutoff
    )
    {
        ref readonly var region = ref descent.Region;
        PathSamples samples = default;
        int i = path.Decision;
        point.CopyTo(trial);
        for (double distance = path.First; path.Has(distance); distance = path.Next(distance, stride))
        {
            double value = path.At(distance);
            var sample = Sample(ref descent, i, value);
            if (!samples.IsPastCut && path.IsPast(value, point[i]))
            {
                // The descent may have found a better valley than the one that leads here from everyday sizes.
                samples.IsPastCut = true;
                if (!(sample.Value <= atCut.Value + atCut.Noise + sample.Noise))
                {
                    point.CopyTo(trial);
                    sample = Sample(ref descent, i, value);
                }
            }

            if (!sample.IsFeasible && !samples.IsPastCut)
            {
                samples = default;
                point.CopyTo(trial);
                continue;
            }

            if (sample.Status == SolveStatus.Unbounded)
            {
                return samples with { MetPole = true };
            }

            if (!sample.IsFeasible || sample.Value <= Descent.LeastCost)
            {
                return sample.Cause == Cause.RowUnmet ? samples with { Outer = value } : samples with { Overflowed = true };
            }

            var before = samples;
            double rounding = samples.Costs.Differs(sample.Value, sample.Noise) ? RoundingError.Measure(region, trial, i, path.Origin) : 0;
            var change = samples.Costs.Add(sample.Value, sample.Noise, rounding);
            if (change == Change.LostInRounding)
            {
                break;
            }

            // The cost also rises where the other decisions cannot follow, or where a divisor overflows and leaves it no slope.
            if (change == Change.Rose && samples.IsPastCut)
            {
                double slope = sample.Status == SolveStatus.Failed && before.Costs.IsConstant ? 0 : path.Slope(region, trial);
                return slope > 0 || (slope < 0 && !before.Costs.IsConstant) ? samples with { Outer = value } : before with { Outer = null };
            }

            samples.Inner = change == Change.Fell ? path.At(samples.Last) : samples.Inner;
            (samples.Last, samples.Outer) = (distance, change == Change.Rose ? value : null);
            if (change != Change.Rose)
            {
                trial.CopyTo(lowest);
            }

            if (samples.IsPastCut && change == Change.Flat && samples.Costs.Cost - samples.Costs.Noise > cutoff)
            {
                break;
            }
        }

        return samples;
    }

    // The least cost with one decision at a value. The cuts move out ahead of the others.
    private readonly Outcome Sample(scoped ref Descent descent, int i, double value)
    {
        trial[i] = value;
        descent.Region.Box.Widen(trial, Room, alsoWhole: true);
        return descent.Profile(trial, i, rough: false);
    }

    // The optimum with one decision between two values, which is left in `lowest`.
    private readonly Outcome Descend(scoped ref Descent descent, int i, double? inner, double outer)
    {
        ref readonly var box = ref descent.Region.Box;
        (box.Lower[i], box.Upper[i]) = outer > lowest[i] ? (inner ?? box.Lower[i], outer) : (outer, inner ?? box.Upper[i]);
        var outcome = descent.Run(lowest, default).GetValueOrDefault();

        // Neither an end of the bracket nor a point where the cost is flat is a turning point.
        bool isStationary =
            lowest[i] != outer && lowest[i] != inner && outcome is not { Cause: Cause.Flat, Index: FlatDirection.EveryDecision };
        return !outcome.IsOptimal ? outcome
            : isStationary ? outcome with { Cause = Cause.None }
            : outcome with { Status = SolveStatus.Failed, Cause = Cause.NoConvergence };
    }

    private readonly Outcome Conclude(in Region region, Outcome outcome, in PathSamples samples, PathToEnd path)
    {
        var costs = samples.Costs;
        var convergence = costs.Classify(path.IsExact ? Tolerance : Singularity.Tolerance);

        // Falls that were lost in rounding early on, or that decelerate ever more, say nothing of what comes after them.
        bool goesOn =
            (samples.IsPastCut || samples.Overflowed || path.IsRemote(samples.Last)) && !(path.IsExact && costs.IsDecelerating(Tolerance));

        // At zero and infinity, floating point follows the rules for limits, and gives NaN for an indeterminate form. So the formula
        // itself often has the answer. A finite limit along one axis bounds nothing while other decisions are free to move.
        lowest.CopyTo(trial);
        trial[path.Decision] = path.End;
        double limit = path.IsExact && costs.IsStarted ? region.LimitAt(trial) : double.NaN;
        bool isUnsettled = convergence is Convergence.Unknown or Convergence.FallsWithoutLimit;
        if (isUnsettled && region.Box.FreeCount == 1 && double.IsFinite(limit) && limit <= costs.Cost + costs.Noise)
        {
            return outcome with { Value = limit, Noise = costs.Noise };
        }

        // A rounding residue over zero is infinite too, but it shows as noise on the way.
        if ((double.IsNegativeInfinity(limit) && !costs.IsLost) || (convergence == Convergence.FallsWithoutLimit && goesOn))
        {
            return Outcome.Unbounded(outcome.Cause, outcome.Index);
        }

        if (convergence == Convergence.Converges)
        {
            return outcome with { Value = costs.Limit, Noise = costs.LimitNoise };
        }

        // A range that is only a few doubles wide has no room for a path, nor for a surprise.
        return costs.IsStarted ? outcome with { Status = SolveStatus.Failed, Value = costs.Cost }
            : path.IsExact ? outcome with { Status = SolveStatus.Failed }
            : outcome;
    }

    /// <summary>What the samples along a path have shown.</summary>
    private struct PathSamples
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
