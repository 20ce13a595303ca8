namespace ImperfectEpq.Algebra;

/// <summary>A variable of which only E[x], E[x^2], ... are known.</summary>
internal sealed record MomentsLaw(IReadOnlyList<Expr> Moments) : Distribution("Moments", Moments)
{
    public override Bounds Support => Bounds.All;

    // Moments(0.1, 0.01) is a constant, and a test of its variance would turn on rounding.
    public override Expr IsValid => Truth.True;

    public override Expr Moment(int k) =>
        k <= Moments.Count
            ? Moments[k - 1]
            : throw new CalculusException(
                CalculusFault.MissingMoment,
                FormattableString.Invariant($"it needs moment {k}, and Moments gives only {Moments.Count}")
            );

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        throw new CalculusException(
            CalculusFault.MissingMoment,
            $"it is not a polynomial in {x.Name}, of which Moments gives only the powers"
        );
}
