namespace ImperfectEpq.Algebra;

internal sealed record ExponentialLaw(Expr Rate) : Distribution("Exponential", [Rate])
{
    public override Bounds Support => new(0, false, Constant.Infinity, true);
    public override Expr IsValid => Comparison.Of(Rate, Sign.Positive);

    public override Expr Moment(int k) => Combinatorics.Factorial(k) / Rate.Pow(k);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Integration.Integrate(value.Substitute(x, x / Rate) * Call.Exp(-x), x, 0, Constant.Infinity, facts);
}
