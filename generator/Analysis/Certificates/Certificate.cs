namespace ImperfectEpq.Analysis;

/// <summary>The part of one decision's range that a certificate covers. An end may be infinite.</summary>
/// <param name="Decision">The decision's name.</param>
/// <param name="Lower">Where the part starts.</param>
/// <param name="Upper">Where it ends.</param>
/// <param name="IsCutBelow">Whether the range goes on below it.</param>
/// <param name="IsCutAbove">Whether the range goes on above it.</param>
internal sealed record CoveredRange(string Decision, double Lower, double Upper, bool IsCutBelow, bool IsCutAbove);

/// <summary>What interval branch and bound showed about a solve.</summary>
/// <param name="Proved">
/// Whether no feasible point in the box beats the optimum by more than the tolerance or, for an infeasible model, none exists there.
/// </param>
/// <param name="Bound">No feasible point in the box has a better objective, proved or not. NaN when there is no finite bound.</param>
/// <param name="Gap">How far the bound is from the optimum, as a share of it. NaN when that is no number.</param>
/// <param name="Box">What the certificate covers, in the order of the decisions.</param>
internal sealed record Certificate(bool Proved, double Bound, double Gap, IReadOnlyList<CoveredRange> Box)
{
    /// <summary>Why there is no proof, as a clause with no full stop; null when there is one.</summary>
    public string? Reason { get; init; }

    /// <summary>What else a reader must know, such as each side that was cut, as clauses with no full stop.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Whether the search found a better point than the fast solver's, which it replaced.</summary>
    public bool Improved { get; init; }

    /// <summary>How many boxes were examined.</summary>
    public int BoxCount { get; init; }
}
