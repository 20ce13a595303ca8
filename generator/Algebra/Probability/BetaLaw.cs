namespace ImperfectEpq.Algebra;

internal sealed record BetaLaw(Expr A, Expr B) : Distribution("Beta", [A, B])
{
    // Multiplying out (1 - x)^(b - 1) cancels more than quadrature does beyond this.
    private const int MaxPolynomialShape = 8;

    public override Bounds Support => new(0, false, 1, false);
    public override Expr IsValid => Junction.And(Comparison.Of(A, Sign.Positive), Comparison.Of(B, Sign.Positive));

    public override Expr Moment(int k) => Product.Of(Enumerable.Range(0, k).Select(j => (A + j) / (A + B + j)));

    // Dividing by the integral of the density's shape needs no gamma function, and differentiates like the rest.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => Weighted(value, x, facts) / Weighted(1, x, facts);

    private Expr Weighted(Expr value, Symbol x, Facts facts)
    {
        var weighted = value * x.Pow(A - 1) * (1 - x).Pow(B - 1);
        if (A is Number { Value.AsInt: <= MaxPolynomialShape } && B is Number { Value.AsInt: <= MaxPolynomialShape })
            return Integration.Integrate(weighted, x, 0, 1, facts);

        // The upper half is mirrored, because floating point resolves a singularity at 0 but not one at 1.
        return Integration.Integrate(weighted, x, 0, Rational.Half, facts)
            + Integration.Integrate(weighted.Substitute(x, 1 - x), x, 0, Rational.Half, facts);
    }
}
