namespace ImperfectEpq.Algebra;

internal sealed record UniformLaw(Expr Low, Expr High) : Distribution("Uniform", [Low, High])
{
    public override Bounds Support => new(Low, false, High, false);
    public override Expr IsValid => Comparison.Of(High, Sign.NonNegative, Low);

    // (hi^(k + 1) - lo^(k + 1))/((k + 1)*(hi - lo)), with the division carried out
    public override Expr Moment(int k) => Sum.Of(Enumerable.Range(0, k + 1).Select(j => Low.Pow(j) * High.Pow(k - j))) / (k + 1);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) => Across(value, x, Low, High, _ => 1, facts);
}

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

internal sealed record NormalLaw(Expr Mean, Expr Deviation) : Distribution("Normal", [Mean, Deviation])
{
    public override Bounds Support => Bounds.All;
    public override Expr IsValid => Comparison.Of(Deviation, Sign.NonNegative);

    // E[z^(2*j)] = (2*j)!/(j! * 2^j) for a standard normal z
    public override Expr Moment(int k) =>
        Sum.Of(
            Enumerable
                .Range(0, k / 2 + 1)
                .Select(j =>
                    Combinatorics.Binomial(k, 2 * j)
                    * Combinatorics.Factorial(2 * j)
                    / Combinatorics.Factorial(j)
                    * (Deviation.Pow(2) / 2).Pow(j)
                    * Mean.Pow(k - 2 * j)
                )
        );

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        facts.Branch(
            Comparison.Of(Deviation, Sign.Positive),
            spread =>
                Integration.Integrate(
                    value.Substitute(x, Mean + Deviation * x) * Call.NormalDensity(x),
                    x,
                    Constant.NegativeInfinity,
                    Constant.Infinity,
                    spread
                ),
            _ => value.Substitute(x, Mean)
        );
}

/// <summary>A variable whose logarithm is normal, with the given mean and deviation.</summary>
internal sealed record LogNormalLaw(Expr Mean, Expr Deviation) : Distribution("LogNormal", [Mean, Deviation])
{
    public override Bounds Support => new(0, true, Constant.Infinity, true);
    public override Expr IsValid => Comparison.Of(Deviation, Sign.NonNegative);

    public override Expr Moment(int k) => Call.Exp(k * Mean + (k * Deviation).Pow(2) / 2);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        new NormalLaw(Mean, Deviation).Expectation(value.Substitute(x, Call.Exp(x)), x, facts);
}

internal sealed record ExponentialLaw(Expr Rate) : Distribution("Exponential", [Rate])
{
    public override Bounds Support => new(0, false, Constant.Infinity, true);
    public override Expr IsValid => Comparison.Of(Rate, Sign.Positive);

    public override Expr Moment(int k) => Combinatorics.Factorial(k) / Rate.Pow(k);

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Integration.Integrate(value.Substitute(x, x / Rate) * Call.Exp(-x), x, 0, Constant.Infinity, facts);
}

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
