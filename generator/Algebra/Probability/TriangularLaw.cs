namespace ImperfectEpq.Algebra;

internal sealed record TriangularLaw(Expr Low, Expr Mode, Expr High) : Distribution("Triangular", [Low, Mode, High])
{
    public override Bounds Support => new(Low, false, High, false);
    public override Expr IsValid => Support.Contains(Mode);

    // 2/((k + 1)*(k + 2)) times the sum of all monomials of degree k in the three corners
    public override Expr Moment(int k) =>
        new Rational(2, (k + 1) * (k + 2))
        * Sum.Of(
            from i in Enumerable.Range(0, k + 1)
            from j in Enumerable.Range(0, k + 1 - i)
            select Low.Pow(i) * Mode.Pow(j) * High.Pow(k - i - j)
        );

    // A mixture of two ramps, each rising from an end to the mode.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts)
    {
        return facts.Branch(Comparison.Of(High, Sign.Positive, Low), Mixture, _ => value.Substitute(x, Low));

        Expr Mixture(Facts wide) => ((Mode - Low) * Ramp(Low, wide) + (High - Mode) * Ramp(High, wide)) / (High - Low);

        Expr Ramp(Expr end, Facts wide) => Across(value, x, end, Mode, u => 2 * u, wide);
    }
}
