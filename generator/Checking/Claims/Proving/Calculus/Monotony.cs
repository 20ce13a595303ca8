using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// Proves how a value moves between any points of a region that differ in one variable only, and at which it has a value.
/// </summary>
internal sealed class Monotony(Prover prover)
{
    private Outline Outline => prover.Outline;

    /// <summary>Whether the value never falls, or if asked strictly always rises.</summary>
    public bool Rises(Region region, Expr value, Symbol x, bool strictly) =>
        !value.DependsOn(x)
            ? !strictly && Outline.Note($"it does not depend on {x.Name}") || prover.Holds(region, Truth.False)
            : InBranches(
                region,
                value,
                x,
                (part, own) =>
                    prover.Tries(() => BySlope(part, own, x, strictly)) || prover.Tries(() => ThroughRoot(part, own, x, strictly))
            );

    /// <summary>Whether the value first falls and then rises, where either part may be missing.</summary>
    public bool IsValley(Region region, Expr value, Symbol x, bool strictly) =>
        InBranches(
            region,
            value,
            x,
            (part, own) =>
                prover.Tries(() => ByOneTurn(part, own, x, strictly)) || Rises(part, own, x, strictly) || Rises(part, -own, x, strictly)
        );

    /// <summary>Whether the value is negative before any zero and positive after it. So it has one zero at most.</summary>
    public bool CrossesUpwards(Line line, Expr value) =>
        Outline.Aside(() =>
            prover.FormsOf(line.Whole, value, line.X).Any(form => Rises(line.Whole, form, line.X, strictly: true))
            || HasSignAtZeros(line.Whole, value, line.X, Sign.Positive)
        );

    /// <summary>
    /// The implicit function theorem. The region ties u to x by an equation, and the value is to rise with x along its solutions.
    /// </summary>
    public bool RisesAlong(Region region, Expr equation, Symbol u, Expr value, Symbol x, bool strictly)
    {
        // Two solutions span a rectangle. If the equation crosses zero one way in each direction, one smooth path joins them in it.
        var others = region.Where(condition => !condition.DependsOn(u) || !condition.DependsOn(x));
        var box = new Line(prover, new Line(prover, others, x).Whole, u).Whole;
        var tie = prover.Core(box, equation);
        if (tie.HasBranches || !prover.IsSmooth(box, tie, u, x) || !prover.IsSmooth(box, value, u, x))
            return false;
        var sign =
            HasSignAtZeros(box, tie, u, Sign.Positive) ? 1
            : HasSignAtZeros(box, tie, u, Sign.Negative) ? -1
            : 0;
        var total = sign * (value.Derivative(x) * tie.Derivative(u) - value.Derivative(u) * tie.Derivative(x));
        return sign != 0
            && (!tie.DependsOn(x) || HasSignAtZeros(box, tie, x, Sign.Positive) || HasSignAtZeros(box, tie, x, Sign.Negative))
            && Outline.Note(
                $"by the implicit function theorem the solution moves smoothly with {x.Name}, and the total derivative has the right sign"
            )
            && Outline.Aside(() =>
                prover.Shows(box.With(Comparison.Of(tie, Sign.Zero)), Comparison.Of(total, strictly ? Sign.Positive : Sign.NonNegative))
            );
    }

    /// <summary>Whether a smooth slope is positive but for isolated points, at which one of its next two derivatives is not zero.</summary>
    public bool IsMostlyPositive(Region open, Expr slope, Symbol x)
    {
        if (prover.Shows(open, Comparison.Of(slope, Sign.Positive)))
            return true;
        var (next, level) = (slope.Derivative(x), open.With(Comparison.Of(slope, Sign.Zero)));
        return prover.IsSmooth(open, slope, x)
            && prover.IsSmooth(open, next, x)
            && prover.Shows(open, Comparison.Of(slope, Sign.NonNegative))
            && prover.Holds(level, Comparison.Of(next.Derivative(x), Sign.NonZero));
    }

    // A condition that is free of x is the same at both points, and so is one that the value needs.
    private static bool InBranches(Region region, Expr value, Symbol x, Func<Region, Expr, bool> holds)
    {
        if (region.IsPlainlyEmpty || value.IsUndefined)
            return true;
        if (Definedness.AlwaysNeeded(value).OfType<Choice>().FirstOrDefault(choice => choice.IsGuard) is { } guard)
            return InBranches(
                region.With(guard.Condition),
                value.Rewrite((node, open) => node == guard ? guard.Then : node.Map(open)),
                x,
                holds
            );
        return Cases.OfChoice(region, value, condition => condition.DependsOn(x)) is { } cases
            ? cases.All(part => InBranches(part.Region, part.Resolve(value), x, holds))
            : holds(region.With(Definedness.Needs(value)), value);
    }

    private bool BySlope(Region region, Expr value, Symbol x, bool strictly) =>
        Pieces.Of(prover, new(prover, region, x), value) is { } pieces
        && Outline.Note($"the derivative in {x.Name} has the right sign{(pieces.Count > 1 ? " in each piece, and so has each jump" : "")}")
        && pieces.All(
            (_, open, piece) =>
                strictly
                    ? IsMostlyPositive(open, piece.Derivative(x), x)
                    : prover.Shows(open, Comparison.Of(piece.Derivative(x), Sign.NonNegative))
        )
        && pieces.Jump(Sign.NonNegative);

    private bool ThroughRoot(Region region, Expr value, Symbol x, bool strictly) =>
        Unknowns.OfRoot(region, value, root => root.DependsOn(x)) is var (part, u, equation)
        && RisesAlong(part.Region, Unguarded(equation), u, part.Resolve(value), x, strictly);

    private static Expr Unguarded(Expr value) => value is Choice { IsGuard: true } guard ? Unguarded(guard.Then) : value;

    private bool ByOneTurn(Region region, Expr value, Symbol x, bool strictly)
    {
        var line = new Line(prover, region, x);
        if (Pieces.Of(prover, line, value) is not { Count: 1 })
            return false;
        var (inside, slope) = (new Line(prover, line.Interior, x), value.Derivative(x));
        return Outline.Note($"the derivative in {x.Name} changes sign at most once, and the right way")
            && (CrossesUpwards(inside, slope) || (!strictly && Outline.Aside(() => Rises(inside.Whole, slope, x, strictly: false))));
    }

    private bool HasSignAtZeros(Region region, Expr value, Symbol x, Sign sign) =>
        prover.IsSmooth(region, value, x)
        && Comparison.Of(value.Derivative(x), sign) is var crosses
        && (prover.Holds(region, crosses) || Outline.Aside(() => prover.Shows(region.With(Comparison.Of(value, Sign.Zero)), crosses)));
}
