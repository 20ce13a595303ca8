namespace ImperfectEpq.Algebra;

/// <summary>One thing that a law's arguments must meet.</summary>
/// <param name="Need">What the law needs, as in "a positive rate".</param>
/// <param name="Condition">That it has that.</param>
internal sealed record Requirement(string Need, Expr Condition)
{
    /// <summary>The condition, with room for the rounding of arguments that lie on its edge.</summary>
    public Expr InDoubles { get; init; } = Condition;

    public Requirement Map(Func<Expr, Expr> transform) => new(Need, transform(Condition)) { InDoubles = transform(InDoubles) };
}

/// <summary>The law of a random variable. Its arguments are expressions, and may depend on decisions and other random variables.</summary>
internal abstract record Distribution
{
    /// <summary>The symbols in its arguments.</summary>
    public IReadOnlyCollection<Symbol> Symbols { get; init; } = [];

    /// <summary>What makes the arguments describe a distribution.</summary>
    public abstract IEnumerable<Requirement> Requirements { get; }

    public Expr IsValid => Junction.And(Requirements.Select(requirement => requirement.Condition));

    /// <summary>A range that holds all its values.</summary>
    public virtual Bounds Support => Bounds.All;

    /// <summary>Whether its values are known to reach the top of that range.</summary>
    public virtual bool ReachesTop => true;

    /// <summary>Whether it takes whole values only.</summary>
    public virtual bool IsWhole => false;

    /// <summary>Its values with their probabilities, if it is given by a list of them.</summary>
    public virtual IReadOnlyList<(Expr Value, Expr Chance)>? Atoms => null;

    public bool IsContinuous => !IsWhole && Atoms is null;

    protected static Bounds NotNegative => new(0, false, Constant.Infinity, true);

    /// <summary>The condition that the variable can take a value, which is whole if the law is.</summary>
    public virtual Expr CanTake(Expr x) => Support.Contains(x);

    /// <summary>The quantile in closed form, for valid arguments and q in (0, 1]; null when it has none.</summary>
    public virtual Expr? Quantile(Expr q, Facts facts) => null;

    /// <summary>The mean of a value over x, for valid arguments.</summary>
    public Expr Expectation(Expr value, Symbol x, Facts facts)
    {
        if (!value.DependsOn(x))
            return value;
        if (Variance is { } variance && DeviationSlope(value, x) is { } slope)
            return slope.Pow(2) * variance;
        var terms = Terms
            .Polynomial(value, x)
            ?.Select(
                (c, k) =>
                    k == 0 || c.IsZero ? c
                    : Moment(k) is { } moment ? c * moment
                    : null
            )
            .ToList();
        return terms?.Contains(null) == false ? Sum.Of(terms.OfType<Expr>()) : Integrate(value, x, facts.Without(x).With(IsValid));
    }

    /// <summary>The probability of a condition on x.</summary>
    public Expr Chance(Expr condition, Symbol x, Facts facts) => Expectation(Choice.Of(condition, 1, 0), x, facts);

    /// <summary>The variance, where taking it from the moments would cancel its digits.</summary>
    protected virtual Expr? Variance => null;

    /// <summary>E[x^k], or null if that is found as any other mean is.</summary>
    protected abstract Expr? Moment(int k);

    /// <summary>The mean of a value that the moments do not give.</summary>
    protected abstract Expr Integrate(Expr value, Symbol x, Facts facts);

    protected static Requirement Positive(string name, Expr value) => new($"a positive {name}", Comparison.Of(value, Sign.Positive));

    protected static Requirement NotBelowZero(string name, Expr value) =>
        new($"a {name} that is not negative", Comparison.Of(value, Sign.NonNegative));

    /// <summary>The mean where x has one value. A factor that is zero there must not cancel what has no value.</summary>
    protected static Expr AtPoint(Expr value, Symbol x, Expr point, Facts facts) =>
        new Domain(facts).Restrict(value.Substitute(x, point), new Domain(facts).Of(value).Substitute(x, point));

    /// <summary>
    /// The integral of value * weight(u) over u in [0, 1] as x runs from one end to the other. It never divides by their
    /// distance, so a support of zero width gives the value at that point.
    /// </summary>
    protected static Expr Across(Expr value, Symbol x, Expr from, Expr to, Func<Expr, Expr> weight, Facts facts) =>
        Integration.Integrate(value.Substitute(x, from + (to - from) * x) * weight(x), x, 0, 1, facts);

    /// <summary>-ln(1 - q), the quantile of the standard exponential law, in a form that keeps its digits for a small q.</summary>
    protected static Expr Hazard(Expr q) => q * Call.LogTail(1, -q);

    /// <summary>The b for which a value is (b*(x - E[x]))^2, if there is one.</summary>
    private Expr? DeviationSlope(Expr value, Symbol x) =>
        value is Power { Exponent: Number { Value.AsInt: 2 } } square
        && Terms.Linear(square.Base, x) is var (a, b)
        && new ZeroTest(new()).IsZero(a + b * Moment(1)!)
            ? b
            : null;
}
