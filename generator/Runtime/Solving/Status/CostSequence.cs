namespace ImperfectEpq.Runtime;

/// <summary>How a cost compares with the one before it.</summary>
internal enum Change
{
    Level,
    Fell,
    Rose,

    /// <summary>Rounding has grown until it hides the change, so neither this cost nor a later one means anything.</summary>
    LostInRounding,
}

/// <summary>Where a sequence of costs is going.</summary>
internal enum Tendency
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

    /// <summary>Rounding matters above this share of the cost, which is well above the error of quadrature.</summary>
    private const double Coarse = 1e-9;

    /// <summary>Cancellation grows with each step by about the ratio of the distances. Steady rounding varies by less than this.</summary>
    private const double Growing = 8;

    /// <summary>Falls like 1/k^p converge for p above 1. Nearer to 1 than this, three terms cannot tell.</summary>
    private const double LeastPower = 1.25;

    // The last four changes of a run in one direction, with falls positive.
    private double first,
        earliest,
        earlier,
        latest;
    private double rounding;

    /// <summary>Whether the cost has stopped changing since that run.</summary>
    public bool HasLevelled { get; private set; }

    public bool IsStarted { get; private set; }

    /// <summary>Whether the sequence ended in rounding.</summary>
    public bool IsLost { get; private set; }

    /// <summary>The last cost that meant anything.</summary>
    public double Cost { get; private set; }

    /// <summary>How far that may be off.</summary>
    public double Noise { get; private set; }

    /// <summary>The cost after all the falls still to come, if they converge.</summary>
    public readonly double Limit =>
        !HasLevelled && earlier > latest && latest > 0 ? Cost - (latest * Ratio / (1 - Ratio) / (1 - Math.Clamp(Slowing, 0, 0.9))) : Cost;

    /// <summary>Whether the last rise was no smaller than the one before, as towards a pole.</summary>
    public readonly bool RisesEverFaster => earlier < 0 && Ratio > 0.5;

    private readonly double Ratio => latest / earlier;

    // Raabe's test: this is 1/p for falls like 1/k^p, and 0 for a geometric series.
    private readonly double Slowing => earliest > earlier ? (1 / (1 - Ratio)) - (1 / (1 - (earlier / earliest))) : 0;

    /// <summary>
    /// Whether the ratio of the falls drops by more than a share, and ever faster, as it does long before a turning point or a
    /// saturation. For x*ln(x) it drops too, but ever more slowly.
    /// </summary>
    public readonly bool IsBending(double share) =>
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
            (first, earliest, earlier) = !HasLevelled && fall > 0 == latest > 0 ? (earliest, earlier, latest) : (0, 0, 0);
            (latest, HasLevelled) = (fall, false);
        }
        else if (IsStarted && measured > Math.Max(Growing * rounding, Coarse * Math.Max(Math.Abs(Cost), Math.Abs(latest))))
        {
            HasLevelled |= Noise + noise < latest / 2;
            IsLost = true;
            return Change.LostInRounding;
        }
        else if (IsStarted)
        {
            HasLevelled = true;
        }

        (IsStarted, Cost, Noise, rounding) = (true, cost, noise, measured);
        return !clear ? Change.Level
            : fall > 0 ? Change.Fell
            : Change.Rose;
    }

    /// <param name="tolerance">The share by which a fall may be short of the one before and still count as equal to it.</param>
    public readonly Tendency Judge(double tolerance) =>
        HasLevelled ? Tendency.Converges
        : latest < 0 ? Tendency.Rises
        : earlier == 0 ? Tendency.Unknown
        : Ratio >= 1 - tolerance - (Noise / latest / Significance) ? (earliest > 0 ? Tendency.FallsWithoutLimit : Tendency.Unknown)
        : Ratio < 0.5 || (earliest > 0 && Slowing < 1 / LeastPower) ? Tendency.Converges
        : Tendency.Unknown;
}
