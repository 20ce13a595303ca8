namespace ImperfectEpq.Algebra;

internal sealed record GammaLaw(Expr Shape, Expr Scale) : Distribution
{
    // Up to this whole shape, the density times a cubic is still in the table of integrals.
    private const int MaxElementaryShape = 6;

    public override IEnumerable<Requirement> Requirements => [Positive("shape", Shape), Positive("scale", Scale)];

    public override Bounds Support => NotNegative;

    protected override Expr Moment(int k) => Scale.Pow(k) * GammaMeans.Rising(Shape, k);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Shape is Number { Value.AsInt: > 0 and <= MaxElementaryShape }
            ? Integration.Integrate(
                value.Substitute(x, Scale * x) * x.Pow(Shape - 1) * Call.Exp(-x) / Call.Gamma(Shape),
                x,
                0,
                Constant.Infinity,
                facts
            )
            : new GammaMeans(Shape, Scale, 1, facts).Of(value, x);
}
