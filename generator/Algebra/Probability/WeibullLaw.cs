namespace ImperfectEpq.Algebra;

/// <summary>The law whose survival function is exp(-(x/scale)^shape).</summary>
internal sealed record WeibullLaw(Expr Shape, Expr Scale) : Distribution
{
    public override IEnumerable<Requirement> Requirements => [Positive("shape", Shape), Positive("scale", Scale)];

    public override Bounds Support => NotNegative;

    public override Expr Quantile(Expr q, Facts facts) => Scale * Hazard(q).Pow(1 / Shape);

    protected override Expr Moment(int k) => Scale.Pow(k) * Call.Gamma(1 + k / Shape);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => new GammaMeans(1, Scale, Shape, facts).Of(value, x);
}
