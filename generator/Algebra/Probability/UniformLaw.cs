namespace ImperfectEpq.Algebra;

internal sealed record UniformLaw(Expr Low, Expr High) : Distribution
{
    public override Expr IsValid => Comparison.Of(High, Sign.NonNegative, Low);

    public override Expr CanTake(Expr x) => new Bounds(Low, false, High, false).Contains(x);

    // (hi^(k + 1) - lo^(k + 1))/((k + 1)*(hi - lo)), with the division carried out
    public override Expr Moment(int k) => Sum.Of(Enumerable.Range(0, k + 1).Select(j => Low.Pow(j) * High.Pow(k - j))) / (k + 1);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => Across(value, x, Low, High, _ => 1, facts);
}
