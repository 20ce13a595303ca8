using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>The points of a box that lie in one regime.</summary>
/// <param name="Regime">The regime.</param>
/// <param name="Box">A stretch of each decision.</param>
/// <param name="Bound">No feasible point among them costs less. The cost is the objective, negated if it is maximised.</param>
/// <param name="Depth">How many partings led here.</param>
internal sealed record RegimeCell(int Regime, Interval[] Box, double Bound, int Depth)
{
    /// <summary>The decision to part next, or -1 if none can be parted.</summary>
    public int Widest { get; init; } = -1;

    /// <summary>The two parts, which have yet to be examined.</summary>
    public RegimeCell[] Halves(Axis[] axes) =>
        Array.ConvertAll(Boxes.Parted(Box, Widest, axes[Widest].Part(Box[Widest])), part => this with { Box = part, Depth = Depth + 1 });
}
