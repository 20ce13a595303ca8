namespace ImperfectEpq.Algebra;

internal sealed record BinomialLaw(Expr Trials, Expr Success) : CountLaw
{
    // Up to here a sum is written out, and its terms are exact.
    private const int MostExactTrials = 63;

    // The first few probabilities are polynomials in the trials, as a sampling plan prints them.
    private const int MostPrintedCounts = 8;

    public override IEnumerable<Requirement> Requirements =>
        [
            new("a whole number of trials", Junction.And(Comparison.IsWhole(Trials), Comparison.Of(Trials, Sign.NonNegative))),
            new("a probability between 0 and 1", new Bounds(0, false, 1, false).Contains(Success)),
        ];

    public override Bounds Support => new(0, false, Trials, false);

    public override Expr CanTake(Expr x) =>
        Junction.And(
            Support.Contains(x),
            Junction.Or(Comparison.Of(Success, Sign.Positive), Comparison.Of(x, Sign.Zero)),
            Junction.Or(Comparison.Of(Success, Sign.Negative, 1), Comparison.Of(x, Sign.Zero, Trials))
        );

    // Two Poisson counts, given their total, are binomial. In that form nothing overflows or cancels, however many the trials are.
    public override Expr Mass(Expr k) =>
        Trials is Number { Value.AsInt: <= MostExactTrials }
            ? AsPrinted(k)
            : Call.GammaDensity(k + 1, Trials * Success)
                * Call.GammaDensity(Trials - k + 1, Trials * (1 - Success))
                / Call.GammaDensity(Trials + 1, Trials);

    public override Expr Mass(Expr k, Expr last) => last is Number { Value.AsInt: <= MostPrintedCounts } ? AsPrinted(k) : Mass(k);

    protected override Expr Variance => Trials * Success * (1 - Success);

    protected override Expr FallingMoment(int order, Expr ratio) =>
        Product.Of(Enumerable.Range(0, order).Select(i => Trials - i)) is { IsZero: false } falling
            ? falling * (Success * ratio).Pow(order) * (1 + Success * Excess(ratio)).Pow(Trials - order)
            : 0;

    // A sum that is written out keeps its conditions as they are, and needs no floor to part it.
    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Trials is Number { Value.AsInt: <= MostExactTrials } && value.HasBranches
            ? Summation.Of(value * Mass(x), x, 0, Trials, facts)
            : base.Integrate(value, x, facts);

    private Expr AsPrinted(Expr k) => Call.Choose(Trials, k) * Success.Pow(k) * (1 - Success).Pow(Trials - k);
}
