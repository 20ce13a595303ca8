namespace ImperfectEpq.Algebra;

/// <summary>The law of a random variable. Its arguments are expressions, and may depend on decisions.</summary>
internal abstract record Distribution(string Name, IReadOnlyList<Expr> Arguments)
{
    /// <summary>Every law: its name, its arguments (none listed means any number), and how it is built.</summary>
    public static IReadOnlyList<(string Name, string[] Parameters, Func<IReadOnlyList<Expr>, Distribution> Create)> Catalogue { get; } =
    [
        ("Uniform", ["lo", "hi"], a => new UniformLaw(a[0], a[1])),
        ("Triangular", ["lo", "mode", "hi"], a => new TriangularLaw(a[0], a[1], a[2])),
        ("Beta", ["a", "b"], a => new BetaLaw(a[0], a[1])),
        ("Normal", ["mean", "sd"], a => new NormalLaw(a[0], a[1])),
        ("LogNormal", ["mu", "sigma"], a => new LogNormalLaw(a[0], a[1])),
        ("Exponential", ["rate"], a => new ExponentialLaw(a[0])),
        ("Moments", [], a => new MomentsLaw(a)),
    ];

    /// <summary>The values that the variable can take.</summary>
    public abstract Bounds Support { get; }

    /// <summary>The condition that the arguments describe a distribution.</summary>
    public abstract Expr IsValid { get; }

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

    /// <summary>
    /// The integral of value * weight(u) over u in [0, 1] as x runs from one end to the other. It never divides by their
    /// distance, so a support of zero width gives the value at that point.
    /// </summary>
    protected static Expr Across(Expr value, Symbol x, Expr from, Expr to, Func<Expr, Expr> weight, Facts facts) =>
        Integration.Integrate(value.Substitute(x, from + (to - from) * x) * weight(x), x, 0, 1, facts);
}
