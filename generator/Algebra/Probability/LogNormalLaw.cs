namespace ImperfectEpq.Algebra;

/// <summary>A variable whose logarithm is normal, with the given mean and deviation.</summary>
internal sealed record LogNormalLaw(Expr Mean, Expr Deviation) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [NotBelowZero("sigma", Deviation)];

    public override Bounds Support => Bounds.Above(0);

    public override Expr Quantile(Expr q, Facts facts) => Call.Exp(Mean + Deviation * Call.NormalQuantile(q));

    public override Expr CanTake(Expr x) =>
        Junction.And(
            Comparison.Of(x, Sign.Positive),
            Junction.Or(Comparison.Of(Deviation, Sign.Positive), Comparison.Of(x, Sign.Zero, Call.Exp(Mean)))
        );

    protected override Expr Variance => Call.Exp(2 * Mean + Deviation.Pow(2)) * Deviation.Pow(2) * Call.ExpTail(1, Deviation.Pow(2));

    protected override Expr Moment(int k) => Call.Exp(k * Mean + (k * Deviation).Pow(2) / 2);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        new NormalLaw(Mean, Deviation).Expectation(value.Substitute(x, Call.Exp(x)), x, facts);
}
