namespace ImperfectEpq.Algebra;

internal sealed record ExponentialLaw(Expr Rate) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [Positive("rate", Rate)];

    public override Bounds Support => NotNegative;

    public override Expr Quantile(Expr q, Facts facts) => Hazard(q) / Rate;

    protected override Expr Moment(int k) => Combinatorics.Factorial(k) / Rate.Pow(k);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Integration.Integrate(value.Substitute(x, x / Rate) * Call.Exp(-x), x, 0, Constant.Infinity, facts);
}
