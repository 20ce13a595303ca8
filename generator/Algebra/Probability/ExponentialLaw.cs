namespace ImperfectEpq.Algebra;

internal sealed record ExponentialLaw(Expr Rate) : Distribution
{
    public override Expr IsValid => Comparison.Of(Rate, Sign.Positive);

    public override Expr CanTake(Expr x) => Comparison.Of(x, Sign.NonNegative);

    public override Expr Moment(int k) => Combinatorics.Factorial(k) / Rate.Pow(k);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Integration.Integrate(value.Substitute(x, x / Rate) * Call.Exp(-x), x, 0, Constant.Infinity, facts);
}
