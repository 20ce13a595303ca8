namespace ImperfectEpq.Algebra;

internal sealed record BetaLaw(Expr A, Expr B) : Distribution
{
    // Multiplying out (1 - x)^(b - 1) cancels more than quadrature does beyond this.
    private const int MaxPolynomialShape = 8;

    public override IEnumerable<Requirement> Requirements =>
        [new("positive shapes", Junction.And(Comparison.Of(A, Sign.Positive), Comparison.Of(B, Sign.Positive)))];

    public override Bounds Support => new(0, false, 1, false);

    protected override Expr Variance => A * B / ((A + B).Pow(2) * (A + B + 1));

    protected override Expr Moment(int k) => Product.Of(Enumerable.Range(0, k).Select(j => (A + j) / (A + B + j)));

    // Dividing by the integral of the density's shape needs no gamma function, and differentiates like the rest.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => Weighted(value, x, facts) / Weighted(1, x, facts);

    private Expr Weighted(Expr value, Symbol x, Facts facts)
    {
        if (A is Number { Value.AsInt: <= MaxPolynomialShape } && B is Number { Value.AsInt: <= MaxPolynomialShape })
            return Integration.Integrate(value * x.Pow(A - 1) * (1 - x).Pow(B - 1), x, 0, 1, facts);

        // As symbols, the exponents cannot be multiplied out.
        var a = Symbol.Fresh([value, x, A, B, .. facts.Conditions]);
        var b = Symbol.Fresh(a);
        var shapes = facts.With(Comparison.Of(a, Sign.Positive), Comparison.Of(b, Sign.Positive));
        return Integration
            .Integrate(value * x.Pow(a - 1) * (1 - x).Pow(b - 1), x, 0, 1, shapes)
            .Substitute(new Dictionary<Symbol, Expr> { [a] = A, [b] = B });
    }
}
