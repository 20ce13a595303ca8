namespace ImperfectEpq.Algebra;

internal sealed record PoissonLaw(Expr Mean) : EndlessCountLaw
{
    public override IEnumerable<Requirement> Requirements => [NotBelowZero("mean", Mean)];

    public override Expr CanTake(Expr x) =>
        Junction.And(Support.Contains(x), Junction.Or(Comparison.Of(Mean, Sign.Positive), Comparison.Of(x, Sign.Zero)));

    public override Expr Mass(Expr k) => k.IsZero ? Call.Exp(-Mean) : Call.GammaDensity(k + 1, Mean);

    public override (Expr Factor, Expr Weight) Tilted(Expr k, Expr ratio) =>
        (FallingMoment(0, ratio), new PoissonLaw(Mean * ratio).Mass(k));

    public override Expr Beyond(Expr last, int degree, Expr ratio) =>
        Partial(
            last,
            degree,
            ratio,
            last.IsZero ? Mean * ratio * Call.ExpTail(1, -Mean * ratio) : Call.LowerGamma(last + 1, Mean * ratio),
            1
        );

    // Far below the mean the closed form cancels, and by more with each degree.
    public override Expr? UpTo(Expr last, int degree, Expr ratio) =>
        degree > 2 ? null : Partial(last, degree, ratio, Call.UpperGamma(last + 1, Mean * ratio), -1);

    protected override Expr FallingMoment(int order, Expr ratio) => (Mean * ratio).Pow(order) * Call.Exp(Mean * Excess(ratio));

    // k*Mass(k) = mean*Mass(k - 1), so each power follows from the lower ones, and from one term that crosses the cut.
    private Expr Partial(Expr last, int degree, Expr ratio, Expr chance, int side)
    {
        var (factor, edge) = Tilted(last, ratio);
        List<Expr> sums = [chance];
        for (var j = 0; j < degree; j++)
        {
            var lower = Sum.Of(sums.Select((sum, i) => Combinatorics.Binomial(j, i) * sum));
            sums.Add(Mean * ratio * (lower + side * (last + 1).Pow(j) * edge));
        }

        return factor * sums[degree];
    }
}
