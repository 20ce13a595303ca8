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

    public IReadOnlyList<Expr> Sides =>
        [.. Links.SelectMany(link => new[] { link.Left, link.Right }).Where(side => !side.IsInfinite).Distinct()];

    /// <summary>The same goal on a part of its region.</summary>
    public Goal On(Region part) =>
        new(part, part.Apply(Condition), [.. Links.Select(link => new Link(part.Apply(link.Left), link.Signs, part.Apply(link.Right)))]);
}
