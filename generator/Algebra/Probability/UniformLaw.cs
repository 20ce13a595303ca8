namespace ImperfectEpq.Algebra;

internal sealed record UniformLaw(Expr Low, Expr High) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [new("its lower end first", Comparison.Of(High, Sign.NonNegative, Low))];

    public override Bounds Support => new(Low, false, High, false);

    public override Expr Quantile(Expr q, Facts facts) => Low + q * (High - Low);

    protected override Expr Variance => (High - Low).Pow(2) / 12;

    // (hi^(k + 1) - lo^(k + 1))/((k + 1)*(hi - lo)), with the division carried out
    protected override Expr Moment(int k) => Sum.Of(Enumerable.Range(0, k + 1).Select(j => Low.Pow(j) * High.Pow(k - j))) / (k + 1);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => Across(value, x, Low, High, _ => 1, facts);
}
