using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>A bound on a variable, which is free of that variable.</summary>
internal sealed record End(Expr At, bool IsLower, bool IsOpen)
{
    /// <summary>The side of the end on which the variable lies.</summary>
    public Sign Inward => IsLower ? Sign.Positive : Sign.Negative;

    public static End Infinite(bool isLower) => new(isLower ? Constant.NegativeInfinity : Constant.Infinity, isLower, true);

    public Expr Admits(Expr value) => Comparison.Of(value, Inward | (IsOpen ? Sign.None : Sign.Zero), At);
}

/// <summary>
/// A region seen along one variable. Whatever lies between two of its points, whole or not, meets the conditions that are free of the
/// variable and those that bound it. It may break the others.
/// </summary>
internal sealed class Line
{
    private readonly List<End> _ends = [];

    public Line(Prover prover, Region region, Symbol x)
    {
        X = x;
        Rest = region.Where(condition => !condition.DependsOn(x)).WithReal(x);
        foreach (var condition in region.Conditions.Where(condition => condition.DependsOn(x)))
        {
            var test = condition is Comparison { Signs: not (Sign.NonZero or Sign.Any), Value.HasBranches: false } own ? own : null;
            var bounds = test is null ? null : EndsOf(prover, test);
            IsExact &= bounds is not null;
            bounds ??= test is null ? null : EndsOf(prover, prover.Plainer(region.Without(test), test));
            _ends.AddRange(bounds ?? []);
        }
    }

    public Symbol X { get; }

    /// <summary>What is known of the other variables.</summary>
    public Region Rest { get; }

    public IReadOnlyList<End> Ends => _ends;

    /// <summary>Whether the ends say all that the region says of the variable.</summary>
    public bool IsExact { get; } = true;

    public Region Whole => Within(_ends);
    public Region Interior => Inside(_ends);

    public Region Within(IEnumerable<End> ends) => Rest.With(ends.Select(end => end.Admits(X)));

    public Region Inside(IEnumerable<End> ends) => Within(ends.Select(end => end with { IsOpen = true }));

    /// <summary>The ends on one side, or the infinite one if it has none.</summary>
    public IReadOnlyList<End> Side(bool isLower) => [.. _ends.Where(end => end.IsLower == isLower).DefaultIfEmpty(End.Infinite(isLower))];

    private End[]? EndsOf(Prover prover, Expr condition)
    {
        if (condition is not Comparison test || Terms.Linear(test.Value, X) is not var (constant, slope))
            return null;
        var signs =
            prover.Holds(Rest, Comparison.Of(slope, Sign.Positive)) ? test.Signs
            : prover.Holds(Rest, Comparison.Of(slope, Sign.Negative)) ? test.Signs.Mirrored()
            : Sign.Any;
        var at = Tidy.Quotient(-constant, slope);
        return signs.HasFlag(Sign.NonZero) ? null
            : signs == Sign.Zero ? [new(at, true, false), new(at, false, false)]
            : [new(at, signs.HasFlag(Sign.Positive), !signs.HasFlag(Sign.Zero))];
    }
}
