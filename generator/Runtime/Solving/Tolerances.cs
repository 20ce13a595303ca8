namespace ImperfectEpq.Runtime;

/// <summary>
/// The thresholds that several stages of the solver share. One rounding is up to 1.1e-16 of a number. Here and in the stages, a
/// reason fixes a threshold's order of magnitude; its exact value is a choice.
/// </summary>
internal static class Tolerances
{
    /// <summary>A decision within this share of its size from a bound is on it: a step that aims there misses by a few roundings.</summary>
    public const double OnBound = 1e-15;

    /// <summary>A sum below this share of its terms is zero, since a dot product of up to 64 terms may lose that much.</summary>
    public const double SumRounding = 1e-14;

    /// <summary>Costs within this share are equal. It allows for a formula of several hundred rounded operations.</summary>
    public const double EqualCost = 1e-13;

    /// <summary>Changes in the cost below this count as none. At a cost of zero, no relative tolerance allows for anything.</summary>
    public const double LeastCostChange = 1e-20;

    /// <summary>The relative error allowed in a cost that comes from quadrature, which is good to fewer digits than a formula.</summary>
    public const double InexactCost = 1e-9;

    /// <summary>A real change in the cost is this many times its estimated rounding error, as the estimate sees no cancellation.</summary>
    public const double NoiseMargin = 1e3;

    /// <summary>A relative step this short ends a search, since it changes a decision only beyond its tenth digit.</summary>
    public const double NegligibleStep = 1e-11;
}
