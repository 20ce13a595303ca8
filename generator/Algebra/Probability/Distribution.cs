namespace ImperfectEpq.Algebra;

/// <summary>The law of a random variable. Its arguments are expressions, and may depend on decisions.</summary>
internal abstract record Distribution
{
    /// <summary>The condition that the variable can take a value.</summary>
    public abstract Expr CanTake(Expr x);

    /// <summary>The condition that the arguments describe a distribution.</summary>
    public abstract Expr IsValid { get; }

    /// <summary>As <see cref="IsValid"/>, with room for the rounding of arguments that lie on its edge.</summary>
    public virtual Expr IsValidInDoubles => IsValid;

    /// <summary>E[x^k].</summary>
    public abstract Expr Moment(int k);

    /// <summary>The mean of a value over x, for valid arguments.</summary>
    public Expr Expectation(Expr value, Symbol x, Facts facts)
    {
        if (!value.DependsOn(x))
            return value;
        return Terms.Polynomial(value, x) is { } coefficients
            ? Sum.Of(coefficients.Select((coefficient, k) => k == 0 || coefficient.IsZero ? coefficient : coefficient * Moment(k)))
            : Integrate(value, x, facts.Without(x).With(IsValid));
    }

    /// <summary>The mean of a value that is not a polynomial in x.</summary>
    protected abstract Expr Integrate(Expr value, Symbol x, Facts facts);

    /// <summary>The mean where x has one value. A factor that is zero there must not cancel what has no value.</summary>
    protected static Expr AtPoint(Expr value, Symbol x, Expr point, Facts facts) =>
        new Domain(facts).Restrict(value.Substitute(x, point), new Domain(facts).Of(value).Substitute(x, point));

    /// <summary>
    /// The integral of value * weight(u) over u in [0, 1] as x runs from one end to the other. It never divides by their
    /// distance, so a support of zero width gives the value at that point.
    /// </summary>
    protected static Expr Across(Expr value, Symbol x, Expr from, Expr to, Func<Expr, Expr> weight, Facts facts) =>
        Integration.Integrate(value.Substitute(x, from + (to - from) * x) * weight(x), x, 0, 1, facts);
}
