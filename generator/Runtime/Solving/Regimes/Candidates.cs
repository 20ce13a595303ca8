namespace ImperfectEpq.Runtime;

/// <summary>Solves for the continuous decisions at given whole and listed values, and keeps the best result of all regimes.</summary>
internal ref struct Candidates
{
    public Region Region;
    public Span<double> BestPoint,
        BestSides;
    public Multistart Continuous;

    /// <summary>A warm start cannot see a new local minimum, so one in this many neighbouring candidates gets a global search.</summary>
    private const int RefreshInterval = 32;

    private SolveOptions? options;
    private Span<double> warm;
    private int followed;
    private bool isWarm,
        hasOtherShape;

    public void Init(scoped in Region region, SolveOptions? options, scoped ref Arena arena)
    {
        Region = region;
        this.options = options;
        Continuous.Init(region, ref arena);
        BestPoint = arena.Take(region.Size);
        BestSides = arena.Take(region.Shape.SideCount);
        warm = arena.Take(region.Size);
        Best = Outcome.Infeasible(Cause.None);
    }

    public Outcome Best { get; set; }

    public int Regime { get; private set; }

    public int BestRegime { get; private set; }

    public readonly bool IsUnbounded => Best.Status == SolveStatus.Unbounded;

    /// <summary>Whether every regime so far has one valley, and every search in them reached its floor.</summary>
    public readonly bool AreAllExact => !hasOtherShape && !Continuous.HasMissedValley;

    /// <summary>Whether the bounds in this regime are exact, so that no other values need a try. An observer is still shown some.</summary>
    public readonly bool NeedsNoOthers => options?.Observer is null && Continuous is { HasOneValley: true, HasMissedValley: false };

    public void Enter(int index)
    {
        Region.Enter(index, options?.Relaxed);
        (Regime, isWarm, Continuous.IsMultimodal, Continuous.HasOneValley) = (index, false, false, Region.HasOneValley(index));
        hasOtherShape |= !Continuous.HasOneValley;
    }

    /// <summary>Whether nothing with this bound can be the answer. An observer is shown even those.</summary>
    public readonly bool RulesOut(Outcome bound) => options?.Observer is null && bound.Value - bound.Noise > Best.Value + Best.Noise;

    /// <summary>Makes the next solve start from this point.</summary>
    public void StartFrom(scoped ReadOnlySpan<double> point)
    {
        point.CopyTo(warm);
        isWarm = true;
    }

    /// <summary>Solves in the present box, with whole decisions that are still free taken as continuous.</summary>
    /// <returns>Null if the result would clearly cost more than the cutoff. An observer is shown every result, so it lifts that.</returns>
    public Outcome? Relax(bool afresh, double cutoff)
    {
        afresh |= !isWarm || ++followed % RefreshInterval == 0;
        cutoff = options?.Observer is null ? cutoff : double.PositiveInfinity;
        var outcome = afresh ? Continuous.Search(isWarm ? warm : options?.Start) : Continuous.Follow(warm, cutoff);
        if (outcome is { IsOptimal: true })
        {
            StartFrom(Continuous.Point);
        }

        return outcome;
    }

    public Outcome Solve() => Offer(Relax(afresh: false, double.PositiveInfinity).GetValueOrDefault());

    /// <summary>Compares an outcome at the point last solved for, whose whole decisions must be whole.</summary>
    public Outcome Offer(Outcome outcome)
    {
        if (options?.Observer is { } observer)
        {
            observer(Explainer.Candidate(Region, Regime, outcome, Continuous.Point));
        }

        if (outcome.Beats(Best))
        {
            (Best, BestRegime) = (outcome, Regime);
            Continuous.Point.CopyTo(BestPoint);
            Region.Sides.CopyTo(BestSides);
        }

        return outcome;
    }
}
