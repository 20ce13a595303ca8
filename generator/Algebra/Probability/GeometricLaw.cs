namespace ImperfectEpq.Algebra;

/// <summary>The number of failures before the first success.</summary>
internal sealed record GeometricLaw(Expr Success) : EndlessCountLaw
{
    public override IEnumerable<Requirement> Requirements =>
        [new("a probability above 0 and at most 1", new Bounds(0, true, 1, false).Contains(Success))];

    private Expr Failure => 1 - Success;

    public override Expr CanTake(Expr x) =>
        Junction.And(Support.Contains(x), Junction.Or(Comparison.Of(Failure, Sign.Positive), Comparison.Of(x, Sign.Zero)));

    public override Expr Mass(Expr k) => Success * Failure.Pow(k);

    public override Expr Converges(Expr ratio) => ratio == Expr.One ? Truth.True : new Bounds(-1, true, 1, true).Contains(Failure * ratio);

    public override (Expr Factor, Expr Weight) Tilted(Expr k, Expr ratio) => (Success, (Failure * ratio).Pow(k));

    // The law has no memory: beyond a count it starts again.
    public override Expr Beyond(Expr last, int degree, Expr ratio) =>
        (Failure * ratio).Pow(last + 1)
        * Sum.Of(
            Enumerable
                .Range(0, degree + 1)
                .Select(j => Combinatorics.Binomial(degree, j) * (last + 1).Pow(degree - j) * Moment(j, ratio).Result)
        );

    // Taking the tail from the whole would cancel when success is rare.
    public override Expr? UpTo(Expr last, int degree, Expr ratio) => degree == 0 && ratio == Expr.One ? 1 - Failure.Pow(last + 1) : null;

    protected override Expr FallingMoment(int order, Expr ratio) =>
        Combinatorics.Factorial(order) * Success * (Failure * ratio).Pow(order) / (Success - Failure * Excess(ratio)).Pow(order + 1);
}
