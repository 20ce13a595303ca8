namespace ImperfectEpq.Algebra;

/// <summary>A law given as values, each followed by its probability.</summary>
internal sealed record DiscreteLaw(IReadOnlyList<Expr> Pairs) : Distribution
{
    // 0.1 + 0.2 + 0.7 is not 1 in doubles, and 1 - 0.9 - 0.1 is below 0.
    private static readonly Rational Slack = Rational.Parse("1e-12");

    public override IReadOnlyList<(Expr Value, Expr Chance)> Atoms =>
        [.. Enumerable.Range(0, Pairs.Count / 2).Select(i => (Pairs[2 * i], Pairs[2 * i + 1]))];

    public override IEnumerable<Requirement> Requirements
    {
        get
        {
            var chances = Atoms.Select(atom => atom.Chance).ToList();
            var total = Tidy.Quotient(Sum.Of(chances), 1);
            var excess = new ZeroTest(new()).IsZero(total - 1) ? 0 : total - 1;
            yield return new("probabilities that are not negative", Junction.And(chances.Select(p => Comparison.Of(p, Sign.NonNegative))))
            {
                InDoubles = Junction.And(chances.Select(p => Comparison.Of(p is Sum ? p + Slack : p, Sign.NonNegative))),
            };
            yield return new(
                "probabilities that add up to 1" + (total is Number && !excess.IsZero ? $", not {total}" : ""),
                Comparison.Of(excess, Sign.Zero)
            )
            {
                InDoubles = excess is Number ? Truth.Of(excess.IsZero) : new Bounds(-Slack, false, Slack, false).Contains(excess),
            };
        }
    }

    public override Expr CanTake(Expr x) =>
        Junction.Or(Atoms.Select(atom => Junction.And(Comparison.Of(x, Sign.Zero, atom.Value), Comparison.Of(atom.Chance, Sign.Positive))));

    protected override Expr? Moment(int k) => null;

    // A value that cannot occur needs no result.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Sum.Of(
            from atom in Atoms
            let there = AtPoint(value, x, atom.Value, facts) is { IsUndefined: false } plain ? plain : AtLimit(value, x, atom.Value, facts)
            let isTotal = !there.IsUndefined
                && (there.Symbols.Count == 0 || there.Symbols.All(symbol => Domain.IsBounded(there, symbol, facts)))
            select isTotal ? atom.Chance * there : facts.Branch(Comparison.Of(atom.Chance, Sign.Positive), _ => atom.Chance * there, _ => 0)
        );

    private static Expr AtLimit(Expr value, Symbol x, Expr point, Facts facts) =>
        new Domain(facts).Restrict(Singularities.Substitute(value, x, point, facts), new Domain(facts).Of(value).Substitute(x, point));
}
