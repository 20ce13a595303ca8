namespace ImperfectEpq.Algebra;

/// <summary>A variable whose logarithm is normal, with the given mean and deviation.</summary>
internal sealed record LogNormalLaw(Expr Mean, Expr Deviation) : Distribution("LogNormal", [Mean, Deviation])
{
    public override Bounds Support => new(0, true, Constant.Infinity, true);
    public override Expr IsValid => Comparison.Of(Deviation, Sign.NonNegative);

    public override Expr Moment(int k) => Call.Exp(k * Mean + (k * Deviation).Pow(2) / 2);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        new NormalLaw(Mean, Deviation).Expectation(value.Substitute(x, Call.Exp(x)), x, facts);
}
