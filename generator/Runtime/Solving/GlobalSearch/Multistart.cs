namespace ImperfectEpq.Runtime;

/// <summary>
/// The best point of a region with every free decision continuous: descents from the best well-separated samples of a scan, then
/// from each other local minimum along the axes through the best point. A second local optimum, or none, brings a much denser round.
/// A profile is the cost along one axis with the other decisions optimised at each value. A region with one valley needs only a descent,
/// and one with an <see cref="ExactProfile"/> only a pass along that. The full search follows if either leaves any doubt.
/// </summary>
internal ref partial struct Multistart
{
    /// <summary>The relative fall that marks the way to a local minimum: a hundred times <see cref="Tolerances.EqualCost"/>.</summary>
    public const double ClearFall = 1e-11;

    /// <summary>
    /// Grid points between samples along an axis: about two samples a decade at everyday sizes, and ten in the dense round.
    /// </summary>
    private const int AxisStride = 10,
        DenseAxisStride = 2;

    /// <summary>Descents in the first round. Few are needed, since two that disagree bring the dense round.</summary>
    private const int FirstStarts = 3;

    /// <summary>
    /// The same, before one more for each decision, when a limit is active or nothing is feasible: each corner may be a minimum.
    /// </summary>
    private const int ConstrainedStarts = 4;

    /// <summary>Descents in the dense round: a base, and more for each free decision, as there is more room for minima.</summary>
    private const int DenseStarts = 10,
        DenseStartsEach = 6;

    /// <summary>
    /// Grid points between starts, so that they lie in different basins: in the first round, and for each decision in the dense one.
    /// </summary>
    private const int Separation = SampleGrid.Length / 5,
        DenseSeparationEach = SampleGrid.Length / 32;

    /// <summary>
    /// The effort grows with the number of free decisions up to this many. With more, profiles cost too much and are left out.
    /// </summary>
    private const int MostProfiled = 6;

    public Span<double> Point;
    public Descent Descent;

    private Span<double> start,
        center,
        trial;
    private ProfilePredictor predictor;
    private Samples samples;
    private PointBatch batch;
    private ExactProfile exactProfile;
    private AsymptoticStatus asymptotics;
    private Outcome best;
    private int freeCount;

    // Whether the best point lies on a bound or a row. Any slope makes an optimum there, so it earns a wider search.
    private bool hasActiveLimit;

    // Whether the descent that found the best point ended where the optimality conditions hold.
    private bool isStationary;

    // A ray from the best point to a cut, on which no sample cost more.
    private (int Decision, bool Upwards)? flatRay;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Descent.Init(region, ref arena);
        Point = arena.Take(region.Size);
        start = arena.Take(region.Size);
        center = arena.Take(region.Size);
        trial = arena.Take(region.Size);
        predictor = new ProfilePredictor(arena.Take(region.Size));
        samples = new Samples(region.Size, ref arena);
        batch.Init(region, ref arena);
        exactProfile.Init(ref arena);
        asymptotics.Init(region.Size, ref arena);
    }

    /// <summary>Whether the present regime is proved to have one valley.</summary>
    public bool HasOneValley { get; set; }

    /// <summary>Whether a descent in such a regime has ever failed to reach the floor of its valley.</summary>
    public bool HasMissedValley { get; private set; }

    /// <summary>Whether the last global search was settled by a valley or an exact profile, with one optimum.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether descents have ended at different costs since this was last cleared.</summary>
    public bool IsMultimodal { get; set; }

    /// <summary>Whether the last search ended at a strict optimum, clear of all limits, and no search has met another.</summary>
    public readonly bool IsUnimodal => best is { IsOptimal: true, Cause: Cause.None } && !hasActiveLimit && !IsMultimodal;

    // The least cost nearby is reached at a strict optimum, or on a strict row. Anything else may hide a fall towards an end or a pole.
    private readonly bool IsClean =>
        isStationary
        && !best.IsNoisy
        && best is { IsOptimal: true, Cause: Cause.None } or { Status: SolveStatus.NotAttained, Cause: Cause.StrictEdge };

    /// <summary>Searches the whole box, and also from a hint unless it is empty. Leaves the result in <see cref="Point"/>.</summary>
    public Outcome Search(scoped ReadOnlySpan<double> hint)
    {
        Begin(hint, double.PositiveInfinity);
        return SearchGlobally(verifyFailure: true);
    }

    /// <summary>Follows the optimum of a neighbouring box, and searches afresh only if that is in doubt.</summary>
    /// <returns>Null if the optimum followed costs clearly more than the cutoff.</returns>
    public Outcome? Follow(scoped ReadOnlySpan<double> neighbour, double cutoff)
    {
        // Giving up at the cutoff rests on an estimate, which has no place in a proof.
        if (!Begin(neighbour, IsMultimodal || HasOneValley ? double.PositiveInfinity : cutoff))
        {
            return null;
        }

        return !HasOneValley && best is { IsOptimal: true, Cause: Cause.None } && !IsMultimodal
            ? best
            : SearchGlobally(verifyFailure: false);
    }

    // False if the descent from the hint was given up at the cutoff.
    private bool Begin(scoped ReadOnlySpan<double> hint, double cutoff)
    {
        ref readonly var box = ref Descent.Region.Box;
        best = Outcome.Infeasible(Cause.None);
        (freeCount, flatRay, IsSettled) = (0, null, false);
        asymptotics.Forget();
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = hint.IsEmpty ? box.Lower[i] : box.Clamp(i, hint[i]);
            freeCount += box.IsFree(i) ? 1 : 0;
        }

        if (hint.IsEmpty && freeCount > 0)
        {
            return true;
        }

        Replies.Apply(Descent.Region, start, Replies.CountIn(Descent.Region));
        return Descend(cutoff);
    }

    private Outcome SearchGlobally(bool verifyFailure)
    {
        if (freeCount == 0)
        {
            return best;
        }

        IsSettled = !IsMultimodal && (HasOneValley ? DescendValley() : SearchExactProfile()) && !IsMultimodal;
        HasMissedValley |= HasOneValley && !IsSettled;
        if (IsSettled)
        {
            return best;
        }

        if (!IsMultimodal)
        {
            Scan(dense: false, FirstStarts, ConstrainedStarts + Math.Min(freeCount, MostProfiled), Separation);
            ScanAxes(AxisStride, profiles: false);
        }

        if (best.Status != SolveStatus.Unbounded && (IsMultimodal || (verifyFailure && !best.IsOptimal && best.Cause != Cause.StrictEdge)))
        {
            int starts = Math.Min(DenseStarts + (DenseStartsEach * freeCount), Samples.MostTaken);
            Scan(dense: true, starts, starts, DenseSeparationEach * Math.Min(freeCount, MostProfiled));
            ScanAxes(DenseAxisStride, profiles: true);
        }

        // Far out on a flat tail, as that of exp(x)/(1 + exp(x)), underflow can fake the derivatives of a strict optimum.
        if (best.IsOptimal && flatRay is var (i, upwards) && FlatDirection.ExtendsToEnd(Descent.Region, Point, i, upwards))
        {
            return best = asymptotics.Resolve(ref Descent, best.TendingToEnd(i, upwards), Point, double.PositiveInfinity);
        }

        return best.Cause == Cause.Flat
            ? asymptotics.Resolve(ref Descent, FlatDirection.AlongValleys(ref Descent, best, Point, start), Point, double.PositiveInfinity)
            : best;
    }

    private bool DescendValley()
    {
        if (!best.IsFeasible && samples.BestOfDiagonal(Descent.Region, ref batch, start))
        {
            Descend();
        }

        // Far out on a flat tail, rounding can fake the derivatives of a floor. The values do not rise beyond it.
        ref readonly var region = ref Descent.Region;
        bool isFloor = IsClean;
        for (int side = 0; isFloor && side < 2 * Point.Length; side++)
        {
            var (i, upwards) = (side / 2, side % 2 == 0);
            isFloor = !(region.Box.CanTendToEnd(i, upwards) && FlatDirection.ExtendsToEnd(region, Point, i, upwards));
        }

        return isFloor;
    }

    private bool SearchExactProfile()
    {
        // Where every free decision has a reply, the profile is a single point.
        ref readonly var region = ref Descent.Region;
        if (Replies.CountIn(region) == freeCount)
        {
            region.Box.Lower.CopyTo(start);
            return Replies.Apply(region, start, freeCount) && (!Descend() || Descent.IsStationary) && IsClean;
        }

        if (!exactProfile.Scan(ref Descent, ref batch, start))
        {
            return false;
        }

        bool reachesAll = true;
        while (best.Status != SolveStatus.Unbounded && exactProfile.NextMinimum(Descent.Region, start))
        {
            reachesAll &= !Descend() || Descent.IsStationary;
        }

        return reachesAll && IsClean && !exactProfile.HasOpenEdge && !exactProfile.ReachesAtCut(Descent.Region, best.Value);
    }

    private void Scan(bool dense, int starts, int constrainedStarts, int separation)
    {
        ref readonly var region = ref Descent.Region;
        samples.Scan(region, ref batch, start, dense);
        for (int count = 0; count < starts && best.Status != SolveStatus.Unbounded && samples.Take(region, start, separation); count++)
        {
            Descend();
            if (!best.IsFeasible && count == 0 && Descent.ReduceViolations(start))
            {
                Descend();
            }

            starts = !best.IsFeasible || hasActiveLimit ? constrainedStarts : starts;
        }
    }

    private static bool Differ(in Outcome one, in Outcome other) =>
        Math.Abs(one.Value - other.Value) > (Tolerances.NoiseMargin * Math.Max(one.Noise, other.Noise)) + Tolerances.LeastCostChange;

    private bool Descend(double cutoff = double.PositiveInfinity)
    {
        if (Descent.Run(start, best.IsOptimal ? Point : default, cutoff) is not { } outcome)
        {
            return false;
        }

        // A start that was restored onto a singular edge has been moved clear of it.
        outcome = outcome.Cause == Cause.Rounding ? Descent.Run(start, default).GetValueOrDefault() : outcome;
        bool onLimit = Descent.Line.Step.Frame.Faces.Count > 0;
        outcome = asymptotics.Resolve(ref Descent, outcome, start, best.Value);
        IsMultimodal |= outcome.IsFeasible && best.IsFeasible && Differ(outcome, best);
        if (outcome.Beats(best))
        {
            (best, hasActiveLimit, isStationary) = (outcome, onLimit, Descent.IsStationary);
            start.CopyTo(Point);
        }

        return true;
    }
}
