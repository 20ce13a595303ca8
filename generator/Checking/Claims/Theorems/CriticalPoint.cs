using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>A kind of point at which an optimum may lie.</summary>
/// <param name="Values">The decisions that have a formula, in terms of the parameters and the other decisions.</param>
/// <param name="Conditions">What the parameters and the other decisions meet, feasibility included.</param>
internal sealed record CriticalPoint(IReadOnlyList<(Symbol Decision, Expr Value)> Values, IReadOnlyList<Expr> Conditions)
{
    /// <summary>That it is no worse than certain other points. An optimum meets these too.</summary>
    public IReadOnlyList<Expr> Comparisons { get; init; } = [];

    public Expr At(Expr value) => value.Substitute(Values.ToDictionary(own => own.Decision, own => own.Value));

    public IReadOnlyList<Symbol> Unsolved(Problem problem) => [.. problem.Decisions.Except(Values.Select(own => own.Decision))];

    /// <summary>The part of a region in which some variables, standing for the decisions, are such a point.</summary>
    /// <param name="region">A region that has those variables.</param>
    /// <param name="names">What stands for each decision, and for any parameter that has another name there.</param>
    public Region In(Region region, IReadOnlyDictionary<Symbol, Expr> names) =>
        Values.Aggregate(
            region.With(Conditions.Concat(Comparisons).Select(condition => region.Apply(condition.Substitute(names)))),
            (rest, own) => rest.Solve((Symbol)names.GetValueOrDefault(own.Decision, own.Decision), rest.Apply(own.Value.Substitute(names)))
        );
}
