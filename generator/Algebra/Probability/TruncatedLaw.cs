namespace ImperfectEpq.Algebra;

/// <summary>A law, given that its value lies in a closed range.</summary>
internal sealed record TruncatedLaw(Distribution Inner, Expr Low, Expr High, Facts Known) : Distribution
{
    // The probability of a far tail underflows, so for a continuous law the ranges are compared instead.
    public override IEnumerable<Requirement> Requirements =>
        Inner.Requirements.Append(
            new(
                "a range that has some probability",
                Inner.IsContinuous
                    ? Junction.And(
                        Comparison.Of(High, Sign.Positive, Low),
                        Comparison.Of(High, Sign.Positive, Inner.Support.Lower),
                        Comparison.Of(Low, Sign.Negative, Inner.Support.Upper)
                    )
                    : Comparison.Of(Mass(Known), Sign.Positive)
            )
        );

    public override Bounds Support =>
        new(Narrower(Low, Sign.NonNegative, Inner.Support.Lower), false, Narrower(High, Sign.NonPositive, Inner.Support.Upper), false);

    public override bool ReachesTop => Inner.ReachesTop;

    public override bool IsWhole => Inner.IsWhole;

    public override IReadOnlyList<(Expr Value, Expr Chance)>? Atoms =>
        Inner.Atoms?.Select(atom => (atom.Value, Choice.Of(Known.Decide(Holds(atom.Value)), atom.Chance, 0) / Mass(Known))).ToList();

    public override Expr CanTake(Expr x) => Junction.And(Inner.CanTake(x), Holds(x));

    protected override Expr? Moment(int k) => null;

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Inner.Expectation(Choice.Of(Holds(x), value, 0), x, facts) / Mass(facts);

    private Expr Holds(Expr x) => new Bounds(Low, false, High, false).Contains(x);

    private Expr Mass(Facts facts) =>
        Symbol.Fresh([Low, High, .. Inner.Symbols, .. facts.Conditions]) is var x ? Inner.Chance(Holds(x), x, facts) : 0;

    private Expr Narrower(Expr own, Sign wins, Expr other) => Choice.Of(Known.Decide(Comparison.Of(own, wins, other)), own, other);
}
