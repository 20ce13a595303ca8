using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;
using static System.FormattableString;

namespace ImperfectEpq.Analysis;

/// <summary>The state in which a search ended, and what may be claimed from it.</summary>
/// <param name="Incumbent">The answer.</param>
/// <param name="Coverage">The box and its bound.</param>
/// <param name="Axes">The decisions' values.</param>
/// <param name="Ends">The lower ends of the decisions' ranges in doubles, then the upper ends.</param>
/// <param name="AtAnswer">Encloses the objective at an optimal answer.</param>
/// <param name="CellCount">How many cells were examined.</param>
internal sealed record Proof(Incumbent Incumbent, Coverage Coverage, Axis[] Axes, double[] Ends, Interval AtAnswer, int CellCount)
{
    /// <summary>Whether the parameters were taken to be exactly their doubles.</summary>
    public bool IsForDoubles { get; init; }

    public bool IsStuck => Coverage.Result.IsStuck;

    public bool IsAnswerUncertain => AtAnswer.Width > Incumbent.Allowance;

    private SolveStatus Status => Incumbent.Report.Status;

    // An answer that is feasible only to rounding can be a little better than every feasible point.
    private double Bound => Math.Min(Coverage.Result.Bound, Incumbent.Cost);

    public Certificate ToCertificate(Model model)
    {
        CoveredRange[] box = [.. model.Decisions.Select((decision, i) => Covered(decision.Name, i))];
        var (reason, gap) = (Obstacle(), Bound == Incumbent.Cost ? 0 : (Incumbent.Cost - Bound) / Math.Abs(Incumbent.Cost));
        return new(reason is null, Finite(Incumbent.Sense * Bound), Status == SolveStatus.Optimal ? Finite(gap) : double.NaN, box)
        {
            Reason = reason,
            Notes = [.. Notes(box, reason is null && Status == SolveStatus.Optimal && gap > Incumbent.Tolerance)],
            Improved = Incumbent.Changes > 0,
            BoxCount = CellCount,
        };
    }

    private static double Finite(double value) => Math.Abs(value) < double.MaxValue ? value + 0.0 : double.NaN;

    private static bool IsCutShortOfInfinity((Axis Axis, Interval Covered) side) =>
        (side.Axis.Range.Upper == double.PositiveInfinity && double.IsFinite(side.Covered.Upper))
        || (side.Axis.Range.Lower == double.NegativeInfinity && double.IsFinite(side.Covered.Lower));

    private CoveredRange Covered(string name, int i)
    {
        var (covered, range) = (Coverage.Box[i], Axes[i].Range);
        var (isCutBelow, isCutAbove) = (covered.Lower > range.Lower, covered.Upper < range.Upper);
        return Axes[i].IsContinuous || covered.IsUndefined
            ? new(name, isCutBelow ? covered.Lower : Ends[i], isCutAbove ? covered.Upper : Ends[Axes.Length + i], isCutBelow, isCutAbove)
            : new(name, covered.Lower, covered.Upper, isCutBelow, isCutAbove);
    }

    private string? Obstacle()
    {
        if (Status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
            return "there is no optimum to prove";
        if (Coverage.Result.Open is { } open)
        {
            var place = Axis.Describe(Axes, open.Box);
            return !IsStuck ? Invariant($"the work limit was reached after {CellCount} boxes, with the weakest bound near {place}")
                : double.IsFinite(open.Bound)
                    ? $"intervals cannot rule out a {(Status == SolveStatus.Optimal ? "better" : "feasible")} point near {place}"
                : $"intervals cannot bound the objective near {place}";
        }

        // With no optimum to stand on, a cut is arbitrary, and the feasible points may all lie beyond it.
        if (Status == SolveStatus.Infeasible && Axes.Zip(Coverage.Box).Any(IsCutShortOfInfinity))
            return "intervals cannot rule out a feasible point beyond the box";
        if (Status == SolveStatus.Infeasible)
            return Coverage.Result.Bound == double.PositiveInfinity ? null : "the box may hold feasible points";
        if (Coverage.Box.Where((stretch, i) => !stretch.Contains(Incumbent.Report.Point[i])).Any())
            return "better points kept turning up beyond the box";

        // The claim must hold for the objective as reported, and for its exact value at the reported point.
        var exact = Incumbent.Sense * AtAnswer;
        return Rounding.AddUp(Math.Max(Incumbent.Cost, exact.Upper), -Math.Min(Bound, exact.Lower)) <= Incumbent.Allowance
            ? null
            : "rounding leaves the objective at the answer too uncertain";
    }

    private IEnumerable<string> Notes(CoveredRange[] box, bool isNearZero)
    {
        foreach (var range in box)
        {
            if (range.IsCutBelow)
                yield return Invariant($"{range.Decision} below {range.Lower} is not covered");
            if (range.IsCutAbove)
                yield return Invariant($"{range.Decision} above {range.Upper} is not covered");
        }

        if (isNearZero)
            yield return Invariant($"the objective is near zero, so the tolerance is {Incumbent.Allowance:G3} in its own units");
        if (IsForDoubles)
            yield return "the parameters are taken to be exactly their nearest doubles";
    }
}
