using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>That left - right has one of some signs.</summary>
internal sealed record Link(Expr Left, Sign Signs, Expr Right)
{
    public Expr Condition => Comparison.Of(Left, Signs, Right);
}

/// <summary>That a condition holds at every point of a region at which the sides of its comparisons have values.</summary>
internal sealed record Goal(Region Region, Expr Condition, IReadOnlyList<Link> Links)
{
    /// <summary>That all the comparisons hold.</summary>
    public Goal(Region region, IReadOnlyList<Link> links)
        : this(region, Junction.And(links.Select(link => link.Condition)), links) { }

    /// <summary>The same in stated formulas, for a second opinion on a counterexample.</summary>
    public Statement? Statement { get; init; }

    /// <summary>
    /// For a goal whose failure only suggests that of the claim: whether the claim does fail, given the exact value of each formula at
    /// the point.
    /// </summary>
    public Func<Func<Expr, Expr>, bool>? Confirms { get; init; }

    /// <summary>What a counterexample shows, where the two sides do not say.</summary>
    public string? Meaning { get; init; }

    public IReadOnlyList<Expr> Sides =>
        [.. Links.SelectMany(link => new[] { link.Left, link.Right }).Where(side => !side.IsInfinite).Distinct()];

    /// <summary>The same goal on a part of its region.</summary>
    public Goal On(Region part) =>
        this with
        {
            Region = part,
            Condition = part.Apply(Condition),
            Links = [.. Links.Select(link => new Link(part.Apply(link.Left), link.Signs, part.Apply(link.Right)))],
        };
}
