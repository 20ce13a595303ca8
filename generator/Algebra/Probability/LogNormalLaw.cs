namespace ImperfectEpq.Algebra;

/// <summary>A variable whose logarithm is normal, with the given mean and deviation.</summary>
internal sealed record LogNormalLaw(Expr Mean, Expr Deviation) : Distribution
{
    public override Expr IsValid => Comparison.Of(Deviation, Sign.NonNegative);

    public override Expr CanTake(Expr x) =>
        Junction.And(
            Comparison.Of(x, Sign.Positive),
            Junction.Or(Comparison.Of(Deviation, Sign.Positive), Comparison.Of(x, Sign.Zero, Call.Exp(Mean)))
        );

    public override Expr Moment(int k) => Call.Exp(k * Mean + (k * Deviation).Pow(2) / 2);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        new NormalLaw(Mean, Deviation).Expectation(value.Substitute(x, Call.Exp(x)), x, facts);
}
