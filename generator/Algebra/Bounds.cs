namespace ImperfectEpq.Algebra;

/// <summary>A range whose ends may be open or infinite.</summary>
internal sealed record Bounds(Expr Lower, bool LowerOpen, Expr Upper, bool UpperOpen)
{
    public static Bounds All { get; } = new(Constant.NegativeInfinity, true, Constant.Infinity, true);

    public bool IsAll => Lower.IsInfinite && Upper.IsInfinite;

    public static Bounds Above(Expr lower) => new(lower, true, Constant.Infinity, true);

    public Expr Contains(Expr value) =>
        Junction.And(
            Comparison.Of(value, LowerOpen ? Sign.Positive : Sign.NonNegative, Lower),
            Comparison.Of(value, UpperOpen ? Sign.Negative : Sign.NonPositive, Upper)
        );

    public Bounds Map(Func<Expr, Expr> transform) => this with { Lower = transform(Lower), Upper = transform(Upper) };
}
