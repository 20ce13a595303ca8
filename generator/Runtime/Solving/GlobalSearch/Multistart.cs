namespace ImperfectEpq.Runtime;

/// <summary>
/// The best point of a region with every free decision continuous: descents from the best well-separated samples of a scan, then
/// from each other dip along the axes through the best point. A second local optimum, or none, brings a much denser round.
/// </summary>
internal ref struct Multistart
{
    /// <summary>Ticks between samples along an axis.</summary>
    private const int AxisStride = 10,
        DenseAxisStride = 2,
        ProfileStride = 7;

    /// <summary>With more decisions than this, profiles cost too much.</summary>
    private const int MostProfiled = 6;

    /// <summary>The relative fall that marks the way into a dip.</summary>
    private const double ClearFall = 1e-11;

    /// <summary>Two units in the last place: a cost that rises by no more is level.</summary>
    private const double LastDigits = 5e-16;

    /// <summary>A climb has eased when its slope drops to this share from one sample to the next.</summary>
    private const double Easing = 0.9;

    /// <summary>A profile this many times beyond the best value of its decision may take double steps.</summary>
    private const double Remote = 30;

    /// <summary>The relative error of an accurate prediction.</summary>
    private const double Accurate = 0.05;

    private const int MostAxisRounds = 4;

    public Span<double> Point;
    public Descent Descent;

    private Span<double> start,
        center,
        walker;
    private Trend trend;
    private Samples samples;
    private AsymptoticSearch asymptote;
    private Outcome best;
    private int freeCount;

    // Whether the best point lies on a bound or a row. Any slope makes an optimum there, so it earns a wider search.
    private bool isConfined;

    // A way from the best point to a cut, on which no sample cost more.
    private (int Decision, bool Upwards)? levelWay;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Descent.Init(region, ref arena);
        Point = arena.Take(region.Size);
        start = arena.Take(region.Size);
        center = arena.Take(region.Size);
        walker = arena.Take(region.Size);
        trend = new Trend(arena.Take(region.Size));
        samples = new Samples(region.Size, ref arena);
        asymptote.Init(region.Size, ref arena);
    }

    /// <summary>Whether descents have ended at different costs since this was last cleared.</summary>
    public bool IsRugged { get; set; }

    /// <summary>Whether the last search ended at a strict optimum, clear of all limits, and no search has met another.</summary>
    public readonly bool IsPlain => best is { IsOptimal: true, Cause: Cause.None } && !isConfined && !IsRugged;

    /// <summary>Searches the whole box, and also from a hint unless it is empty. Leaves the result in <see cref="Point"/>.</summary>
    public Outcome Search(scoped ReadOnlySpan<double> hint)
    {
        Begin(hint, double.PositiveInfinity);
        return Widen(insist: true);
    }

    /// <summary>Follows the optimum of a neighbouring box, and searches afresh only if that is in doubt.</summary>
    /// <returns>Null if the optimum followed costs clearly more than the cutoff.</returns>
    public Outcome? Follow(scoped ReadOnlySpan<double> neighbour, double cutoff)
    {
        if (!Begin(neighbour, IsRugged ? double.PositiveInfinity : cutoff))
        {
            return null;
        }

        return best is { IsOptimal: true, Cause: Cause.None } && !IsRugged ? best : Widen(insist: false);
    }

    // False if the descent from the hint was given up at the cutoff.
    private bool Begin(scoped ReadOnlySpan<double> hint, double cutoff)
    {
        ref readonly var box = ref Descent.Region.Box;
        best = Outcome.Infeasible(Cause.None);
        (freeCount, levelWay) = (0, null);
        asymptote.Forget();
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = hint.IsEmpty ? box.Lower[i] : hint[i];
            freeCount += box.IsFree(i) ? 1 : 0;
        }

        return (hint.IsEmpty && freeCount > 0) || Descend(cutoff);
    }

    private Outcome Widen(bool insist)
    {
        if (freeCount == 0)
        {
            return best;
        }

        if (!IsRugged)
        {
            Scan(dense: false, starts: 3, constrainedStarts: 4 + Math.Min(freeCount, 6), separation: Ladder.Ticks / 5);
            ScanAxes(AxisStride, profiles: false);
        }

        if (best.Status != SolveStatus.Unbounded && (IsRugged || (insist && !best.IsOptimal && best.Cause != Cause.StrictEdge)))
        {
            int starts = Math.Min(10 + (6 * freeCount), Samples.MostTaken);
            Scan(dense: true, starts, starts, separation: Ladder.Ticks * Math.Min(freeCount, 6) / 32);
            ScanAxes(DenseAxisStride, profiles: true);
        }

        // Far out on a plateau, as that of exp(x)/(1 + exp(x)), underflow can fake the derivatives of a strict optimum.
        if (best.IsOptimal && levelWay is var (i, upwards) && Plateau.Reaches(Descent.Region, Point, i, upwards))
        {
            return best = asymptote.Resolve(ref Descent, best.RunningOff(i, upwards), Point, double.PositiveInfinity);
        }

        return best.Cause == Cause.Level
            ? asymptote.Resolve(ref Descent, Plateau.AlongValleys(ref Descent, best, Point, start), Point, double.PositiveInfinity)
            : best;
    }

    private void Scan(bool dense, int starts, int constrainedStarts, int separation)
    {
        samples.Scan(Descent.Region, start, dense);
        for (int count = 0; count < starts && best.Status != SolveStatus.Unbounded && samples.Take(start, separation); count++)
        {
            Descend();
            if (!best.IsFeasible && count == 0 && Descent.ReduceViolations(start))
            {
                Descend();
            }

            starts = !best.IsFeasible || isConfined ? constrainedStarts : starts;
        }
    }

    private void ScanAxes(int stride, bool profiles)
    {
        ref readonly var box = ref Descent.Region.Box;
        for (int round = 0; round < MostAxisRounds && double.IsFinite(best.Value); round++)
        {
            var before = best;
            levelWay = null;
            Point.CopyTo(center);
            for (int side = 0; side < 2 * center.Length; side++)
            {
                int i = side / 2,
                    sign = side % 2 == 0 ? 1 : -1;
                if (!box.IsFree(i))
                {
                    continue;
                }

                // A count is usually tied to a lot size, so its dips show only when that adjusts.
                bool canProfile = freeCount is > 1 and <= MostProfiled,
                    profileAlone = canProfile && box.IsWhole(i) && !profiles && !isConfined;
                bool shoulder = !profileAlone && Walk(i, sign * stride, before.Value, profile: false);
                if (canProfile && (profiles || isConfined || shoulder || box.IsWhole(i)))
                {
                    Walk(i, sign * ProfileStride, before.Value, profile: true);
                }
            }

            if (!Differ(before, best))
            {
                return;
            }
        }
    }

    // Walks along the ladder away from the centre, and descends from each dip. A profile lets the other decisions adjust on the way.
    // Returns whether the climb eased and then steepened again: such a shoulder may be a dip once the others adjust.
    private bool Walk(int i, int stride, double centerCost, bool profile)
    {
        ref readonly var region = ref Descent.Region;
        double last = centerCost,
            lastAt = center[i],
            lastClimb = 0;
        bool falling = false,
            accurate = false,
            eased = false,
            shoulder = false,
            level = !profile;
        bool isWhole = region.Box.IsWhole(i),
            predicts = profile && isWhole;
        double sign = Math.Sign(stride),
            leastMove = isWhole ? 0.5 : 0;
        var ladder = new Ladder(region.Box, i);
        center.CopyTo(walker);
        trend.StartAt(center);
        for (int tick = stride > 0 ? 0 : Ladder.Ticks - 1; Ladder.Has(tick); tick += stride)
        {
            double at = ladder[tick];
            if ((at - lastAt) * sign <= leastMove)
            {
                continue;
            }

            if (predicts)
            {
                trend.Extend(region.Box, walker, i, at);
            }

            // After an accurate prediction the next is taken as it is, provided that the climb goes on.
            walker[i] = at;
            double cost = !profile || accurate ? region.CostIfFeasible(walker) : double.NaN;
            level = level && !(cost > centerCost + (LastDigits * Math.Abs(centerCost))) && !(region.Violation() > 0);
            bool adjusts = profile && !(cost > last);
            cost = adjusts ? Descent.Profile(walker, i, rough: true).Value : cost;
            accurate = predicts && adjusts && cost > last && Descent.FirstStep < Accurate;
            bool blocked = !profile && double.IsNaN(cost) && double.IsFinite(last) && region.MissesConstraint();
            cost = double.IsNaN(cost) ? double.PositiveInfinity : cost;
            if (falling && cost >= last)
            {
                Descend();
            }

            if (blocked)
            {
                DescendFromEdge(i);
            }

            falling = cost + (ClearFall * Math.Abs(cost)) < last || (falling && cost < last);
            double climb = (cost - last) / Math.Abs(at - lastAt);
            if (double.IsFinite(climb) && Math.Abs(cost - last) > ClearFall * Math.Abs(cost))
            {
                shoulder |= eased && climb > lastClimb;
                eased |= climb < Easing * lastClimb;
                lastClimb = climb;
            }

            // Far above the best cost and still climbing, a profile has a long way to fall before it matters.
            bool remote = profile && double.IsFinite(cost) && cost > last && Math.Abs(at) > Remote * Math.Abs(center[i]);
            tick += remote && cost - centerCost > Math.Abs(centerCost) && Ladder.Has(tick + (2 * stride)) ? stride : 0;
            (last, lastAt) = (cost, at);
            if (falling)
            {
                walker.CopyTo(start);
            }
            else if (profile && double.IsInfinity(cost))
            {
                center.CopyTo(walker);
                trend.StartAt(center);
            }
        }

        if (falling)
        {
            Descend();
        }

        levelWay = level && region.Box.CanRunOff(i, stride > 0) ? (i, stride > 0) : levelWay;
        return shoulder;
    }

    // A valley can hug a constraint, and show only once the other decisions have adjusted to it. A problem of only
    // two decisions leaves that to its scan, which covers a plane far better than a space.
    private void DescendFromEdge(int i)
    {
        walker.CopyTo(start);
        bool worthwhile = freeCount > 1 && start.Length > 2;
        if (worthwhile && Descent.Restore(start) && Descent.Profile(start, i, rough: true).Value is var cost && !double.IsNaN(cost))
        {
            Descend();
        }
    }

    private static bool Differ(in Outcome one, in Outcome other) =>
        Math.Abs(one.Value - other.Value) > (1e3 * Math.Max(one.Noise, other.Noise)) + 1e-20;

    private bool Descend(double cutoff = double.PositiveInfinity)
    {
        if (Descent.Run(start, best.IsOptimal ? Point : default, cutoff) is not { } outcome)
        {
            return false;
        }

        // A start that was restored onto a singular edge has been moved clear of it.
        outcome = outcome.Cause == Cause.Rounding ? Descent.Run(start, default).GetValueOrDefault() : outcome;
        bool confined = Descent.Line.Step.Frame.Faces.Count > 0;
        outcome = asymptote.Resolve(ref Descent, outcome, start, best.Value);
        IsRugged |= outcome.IsFeasible && best.IsFeasible && Differ(outcome, best);
        if (outcome.Beats(best))
        {
            (best, isConfined) = (outcome, confined);
            start.CopyTo(Point);
        }

        return true;
    }
}
