namespace ImperfectEpq.Algebra;

internal sealed record NormalLaw(Expr Mean, Expr Deviation) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [NotBelowZero("standard deviation", Deviation)];

    public override Expr Quantile(Expr q, Facts facts) => Mean + Deviation * Call.NormalQuantile(q);

    public override Expr CanTake(Expr x) => Junction.Or(Comparison.Of(Deviation, Sign.Positive), Comparison.Of(x, Sign.Zero, Mean));

    // E[z^(2*j)] = (2*j)!/(j! * 2^j) for a standard normal z
    protected override Expr Moment(int k) =>
        Sum.Of(
            Enumerable
                .Range(0, k / 2 + 1)
                .Select(j =>
                    Combinatorics.Binomial(k, 2 * j)
                    * Combinatorics.Factorial(2 * j)
                    / Combinatorics.Factorial(j)
                    * (Deviation.Pow(2) / 2).Pow(j)
                    * Mean.Pow(k - 2 * j)
                )
        );

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        facts.Branch(
            Comparison.Of(Deviation, Sign.Positive),
            spread =>
                Integration.Integrate(
                    value.Substitute(x, Mean + Deviation * x) * Call.NormalDensity(x),
                    x,
                    Constant.NegativeInfinity,
                    Constant.Infinity,
                    spread
                ),
            there => AtPoint(value, x, Mean, there)
        );
}
