namespace ImperfectEpq.Algebra;

/// <summary>A variable of which only E[x], E[x^2], ... are known.</summary>
internal sealed record MomentsLaw(IReadOnlyList<Expr> Moments) : Distribution
{
    // Moments(0.1, 0.01) is a constant, and its variance in doubles may round to either side of zero.
    private static readonly Rational Slack = Rational.Parse("1e-12");

    public override IEnumerable<Requirement> Requirements =>
        [new("the moments of some distribution", Exists) { InDoubles = ExistsInDoubles }];

    // Hamburger: the Hankel determinants are positive, or else they are up to some k, and the law has only k values.
    private Expr Exists => Junction.Or(Enumerable.Range(1, Order).Select(HasOnly).Append(HasMoreThan(Order)));

    private Expr ExistsInDoubles =>
        Junction.And(
            Enumerable
                .Range(1, Order)
                .Select(k =>
                    Comparison.Of(
                        Mean(Orthogonal(k), k) + Slack * Product.Of(Enumerable.Range(1, k).Select(j => Raw(2 * j))),
                        Sign.NonNegative
                    )
                )
        );

    // The determinants grow as a factorial, and four of them cover eight moments.
    private int Order => Math.Min(Moments.Count / 2, 4);

    // With only k values, those are the zeros of the k-th orthogonal polynomial.
    public override Expr CanTake(Expr x) =>
        Junction.And(
            Enumerable
                .Range(1, Order)
                .Select(k =>
                    Junction.Or(
                        Comparison.Of(Mean(Orthogonal(k), k), Sign.Positive),
                        Comparison.Of(Sum.Of(Orthogonal(k).Select((c, j) => c * x.Pow(j))), Sign.Zero)
                    )
                )
        );

    protected override Expr Moment(int k) =>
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

    private Expr Raw(int k) => k == 0 ? 1 : Moments[k - 1];

    private Expr HasMoreThan(int k) =>
        Junction.And(Enumerable.Range(1, k).Select(j => Comparison.Of(Mean(Orthogonal(j), j), Sign.Positive)));

    private Expr HasOnly(int k) =>
        Junction.And(
            Enumerable
                .Range(k, Moments.Count - 2 * k + 1)
                .Select(j => Comparison.Of(Mean(Orthogonal(k), j), Sign.Zero))
                .Append(HasMoreThan(k - 1))
        );

    /// <summary>
    /// The mean of x^power times a polynomial. For the k-th orthogonal one and the power k, it is the Hankel determinant.
    /// </summary>
    private Expr Mean(List<Expr> polynomial, int power) => Sum.Of(polynomial.Select((c, j) => c * Raw(j + power)));

    /// <summary>The coefficients of the k-th orthogonal polynomial: the cofactors of the Hankel matrix's last row.</summary>
    private List<Expr> Orthogonal(int k) =>
        [.. Enumerable.Range(0, k + 1).Select(j => Power.Of(-1, k + j) * Minor(0, [.. Enumerable.Range(0, k + 1).Except([j])]))];

    private Expr Minor(int row, List<int> columns) =>
        columns.Count == 0
            ? 1
            : Sum.Of(columns.Select((column, i) => Power.Of(-1, i) * Raw(row + column) * Minor(row + 1, [.. columns.Except([column])])));
}
