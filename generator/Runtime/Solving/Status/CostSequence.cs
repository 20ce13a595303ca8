namespace ImperfectEpq.Runtime;

/// <summary>How a cost compares with the one before it.</summary>
internal enum Change
{
    Flat,
    Fell,
    Rose,

    /// <summary>Rounding has grown until it hides the change, so neither this cost nor a later one means anything.</summary>
    LostInRounding,
}

/// <summary>Where a sequence of costs is going.</summary>
internal enum Convergence
{
    Unknown,
    Converges,
    FallsWithoutLimit,
    Rises,
}

/// <summary>
/// The costs at distances in geometric progression from a point, or towards infinity. Their falls are the terms of a series, and the
/// cost has a finite limit exactly when that series converges. A logarithm gives equal falls, and a power a geometric series.
/// </summary>
internal struct CostSequence
{
    /// <summary>A change counts when it is this many times the measured rounding error, of which a few samples can miss the most.</summary>
    public const double Significance = 100;

    /// <summary>Cancellation grows with each step by about the ratio of the distances. Steady rounding varies by less than this.</summary>
    private const double Growing = 8;

    /// <summary>Falls like 1/k^p converge for p above 1. Nearer to 1 than this, three terms cannot tell.</summary>
    private const double LeastPower = 1.25;

    /// <summary>Falls that at least halve are taken to converge with no further test, and rises that do so to have no pole ahead.</summary>
    private const double FastRatio = 0.5;

    /// <summary>Keeps the estimate of the remaining falls finite: it is at most ten times that of a geometric series.</summary>
    private const double MostInversePower = 0.9;

    // The last four changes of a run in one direction, with falls positive.
    private double first,
        earliest,
        earlier,
        latest;
    private double rounding;

    // What the cost has surely come down to since it last rose.
    private double ceiling;

    /// <summary>Whether the cost has stopped changing since that run.</summary>
    public bool IsConstant { get; private set; }

    public bool IsStarted { get; private set; }

    /// <summary>Whether the sequence ended in rounding.</summary>
    public bool IsLost { get; private set; }

    /// <summary>The last cost that meant anything.</summary>
    public double Cost { get; private set; }

    /// <summary>How far that may be off.</summary>
    public double Noise { get; private set; }

    /// <summary>The cost after all the falls still to come, if they converge.</summary>
    public readonly double Limit =>
        !IsConstant && earlier > latest && latest > 0
            ? Cost - (latest * Ratio / (1 - Ratio) / (1 - Math.Clamp(InversePower, 0, MostInversePower)))
            : Cost;

    /// <summary>How far the limit may be off. Noise that grows on the way takes nothing from what the earlier costs have shown.</summary>
    public readonly double LimitNoise => Math.Max(Math.Min(Noise, Math.Abs(ceiling - Limit)), Tolerances.EqualCost * Math.Abs(Limit));

    /// <summary>Whether the last rise was over half of the one before, as towards a pole.</summary>
    public readonly bool KeepsRising => earlier < 0 && Ratio > FastRatio;

    private readonly double Ratio => latest / earlier;

    // Raabe's test: this is 1/p for falls like 1/k^p, and 0 for a geometric series.
    private readonly double InversePower => earliest > earlier ? (1 / (1 - Ratio)) - (1 / (1 - (earlier / earliest))) : 0;

    /// <summary>
    /// Whether the ratio of the falls drops by more than a share, and ever faster, as it does long before a turning point or a
    /// saturation. For x*ln(x) it drops too, but ever more slowly.
    /// </summary>
    public readonly bool IsDecelerating(double share) =>
        first > 0 && (earlier / earliest) - Ratio > Math.Max((share + (Noise / latest)) * Ratio, (earliest / first) - (earlier / earliest));

    /// <summary>Whether a cost differs enough from the last for its rounding error to be worth measuring.</summary>
    public readonly bool Differs(double cost, double noise) => !IsStarted || Math.Abs(Cost - cost) > noise;

    /// <param name="cost">The next cost.</param>
    /// <param name="noise">How far it may be off even if nothing cancels.</param>
    /// <param name="measured">Its measured rounding error.</param>
    public Change Add(double cost, double noise, double measured)
    {
        noise += Significance * measured;
        double fall = IsStarted ? Cost - cost : 0;
        bool clear = Math.Abs(fall) > Noise + noise;
        if (clear)
        {
            (first, earliest, earlier) = !IsConstant && fall > 0 == latest > 0 ? (earliest, earlier, latest) : (0, 0, 0);
            (latest, IsConstant) = (fall, false);
        }
        else if (IsStarted && measured > Math.Max(Growing * rounding, Tolerances.InexactCost * Math.Max(Math.Abs(Cost), Math.Abs(latest))))
        {
            IsConstant |= Noise + noise < latest / 2;
            IsLost = true;
            return Change.LostInRounding;
        }
        else if (IsStarted)
        {
            IsConstant = true;
        }

        ceiling = !IsStarted || (clear && fall < 0) ? cost + noise : Math.Min(ceiling, cost + noise);
        (IsStarted, Cost, Noise, rounding) = (true, cost, noise, measured);
        return !clear ? Change.Flat
            : fall > 0 ? Change.Fell
            : Change.Rose;
    }

    /// <param name="tolerance">The share by which a fall may be short of the one before and still count as equal to it.</param>
    public readonly Convergence Classify(double tolerance) =>
        IsConstant ? Convergence.Converges
        : latest < 0 ? Convergence.Rises
        : earlier == 0 ? Convergence.Unknown
        : Ratio >= 1 - tolerance - (Noise / latest / Significance) ? (earliest > 0 ? Convergence.FallsWithoutLimit : Convergence.Unknown)
        : Ratio < FastRatio || (earliest > 0 && InversePower < 1 / LeastPower) ? Convergence.Converges
        : Convergence.Unknown;
}
