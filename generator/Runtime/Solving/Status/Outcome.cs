namespace ImperfectEpq.Runtime;

/// <summary>Why a search did not end at a strict optimum.</summary>
internal enum Cause
{
    None,
    Flat,
    Kink,
    EmptyRange,
    HeldOutsideRange,
    RowUnmet,
    Undefined,
    NoWholePoint,
    TendsToLowerEnd,
    TendsToUpperEnd,
    StrictEdge,
    Pole,
    NoConvergence,
    Rounding,
    Overflow,
    WholeTooLarge,
}

/// <summary>How a search ended.</summary>
/// <param name="Status">The verdict.</param>
/// <param name="Value">The least cost reached, where cost is the objective, negated if it is maximised.</param>
/// <param name="Noise">How far rounding may have moved the value.</param>
/// <param name="Cause">Why the status is not optimal.</param>
/// <param name="Index">The decision or row that the cause speaks of.</param>
internal readonly record struct Outcome(SolveStatus Status, double Value, double Noise = 0, Cause Cause = Cause.None, int Index = 0)
{
    /// <summary>
    /// Rounding above this share of the cost, or of 1, makes it imprecise. Along a constraint on which a large term cancels, as in
    /// m*(1 - x) with x at most 1, it grows with m until the floor of the valley seems to lie anywhere.
    /// </summary>
    private const double MostNoise = 1e-7;

    /// <summary>Far less rounding is enough to explain why a cost looks flat.</summary>
    private const double MostFlatNoise = 1e-10;

    public bool IsNoisy => Noise > MostNoise * (1 + Math.Abs(Value));

    public bool IsOptimal => Status == SolveStatus.Optimal;

    public bool IsFeasible => Status != SolveStatus.Infeasible;

    public bool TendsToEnd => Cause is Cause.TendsToLowerEnd or Cause.TendsToUpperEnd;

    private bool IsImprecise => IsNoisy || (Cause == Cause.Flat && Noise > MostFlatNoise * (1 + Math.Abs(Value)));

    private int Uncertainty =>
        IsOptimal ? (Cause == Cause.Kink ? 1 : 0)
        : Status == SolveStatus.Failed ? 3
        : 2;

    public static Outcome Infeasible(Cause cause, int index = 0) => new(SolveStatus.Infeasible, double.PositiveInfinity, 0, cause, index);

    public static Outcome Unbounded(Cause cause, int index = 0) => new(SolveStatus.Unbounded, double.NegativeInfinity, 0, cause, index);

    public static Cause TendsTo(bool upperEnd) => upperEnd ? Cause.TendsToUpperEnd : Cause.TendsToLowerEnd;

    /// <summary>The same cost, taken as a step on one decision's way to an end of its range.</summary>
    public Outcome TendingToEnd(int decision, bool upwards) =>
        this with
        {
            Status = SolveStatus.NotAttained,
            Cause = TendsTo(upwards),
            Index = decision,
        };

    /// <summary>The lower cost wins. Within rounding the surer status does, so a kink beats the open edge that leads to it.</summary>
    public bool Beats(in Outcome other)
    {
        if (!other.IsFeasible)
        {
            return IsFeasible || other.Cause == Cause.None;
        }

        // An imprecise point that ties with a clear limit lies on the way to it.
        bool tied = Math.Abs(Value - other.Value) <= Math.Max(Noise, other.Noise);
        if (tied && IsImprecise != other.IsImprecise && (IsImprecise ? other : this).TendsToEnd)
        {
            return other.IsImprecise;
        }

        return tied && Uncertainty != other.Uncertainty ? Uncertainty < other.Uncertainty : Value < other.Value;
    }
}
