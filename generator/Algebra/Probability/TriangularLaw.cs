namespace ImperfectEpq.Algebra;

internal sealed record TriangularLaw(Expr Low, Expr Mode, Expr High) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [new("its mode between its ends", Support.Contains(Mode))];

    public override Bounds Support => new(Low, false, High, false);

    public override Expr Quantile(Expr q, Facts facts) =>
        facts.Branch(
            Comparison.Of(q * (High - Low), Sign.NonPositive, Mode - Low),
            _ => Low + (q * (High - Low) * (Mode - Low)).Sqrt(),
            _ => High - ((1 - q) * (High - Low) * (High - Mode)).Sqrt()
        );

    protected override Expr Variance => ((High - Low).Pow(2) + (High - Mode).Pow(2) + (Mode - Low).Pow(2)) / 36;

    // 2/((k + 1)*(k + 2)) times the sum of all monomials of degree k in the three corners
    protected override Expr Moment(int k) =>
        new Rational(2, (k + 1) * (k + 2))
        * Sum.Of(
            from i in Enumerable.Range(0, k + 1)
            from j in Enumerable.Range(0, k + 1 - i)
            select Low.Pow(i) * Mode.Pow(j) * High.Pow(k - i - j)
        );

    // A mixture of two ramps, each rising from an end to the mode.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts)
    {
        return facts.Branch(Comparison.Of(High, Sign.Positive, Low), Mixture, there => AtPoint(value, x, Low, there));

        Expr Mixture(Facts wide) => (Ramp(Low, Mode - Low, wide) + Ramp(High, High - Mode, wide)) / (High - Low);

        // A ramp of no width does not count, even where the value has none at its end.
        Expr Ramp(Expr end, Expr width, Facts wide) =>
            wide.Branch(
                Comparison.Of(width.IsZero || value.Substitute(x, end).IsUndefined ? width : 1, Sign.Zero),
                _ => 0,
                there => width * Across(value, x, end, Mode, u => 2 * u, there)
            );
    }
}
