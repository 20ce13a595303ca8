namespace ImperfectEpq.Algebra;

/// <summary>A law given by its density on a range.</summary>
internal sealed record DensityLaw(Expr Density, Symbol Variable, Expr Low, Expr High, Facts Known) : Distribution
{
    // Well above the error of quadrature, and well below that of a constant printed with a few digits.
    private static readonly Rational Slack = Rational.Parse("1e-9");

    private IReadOnlyList<Requirement>? _requirements;

    public override IEnumerable<Requirement> Requirements =>
        _requirements ??= [new("its lower end first", Comparison.Of(High, Sign.Positive, Low)), IsNotNegative(), AddsUp()];

    public override Bounds Support => new(Low, false, High, false);

    // A density with cases may be zero on a stretch.
    public override bool ReachesTop => !Density.HasBranches;

    private Facts Ordered => Known.Without(Variable).With(Comparison.Of(High, Sign.Positive, Low));

    public override Expr CanTake(Expr x) =>
        Junction.And(Support.Contains(x), Comparison.Of(Density.Substitute(Variable, x), Sign.Positive));

    protected override Expr? Moment(int k) => null;

    protected override Expr Integrate(Expr value, Symbol x, Facts facts) =>
        Integration.Integrate(value * Density.Substitute(Variable, x), x, Low, High, facts);

    private Requirement IsNotNegative()
    {
        var inside = Ordered.With(new Bounds(Low, true, High, true).Contains(Variable));
        return new("a density that is not negative", Ordered.Decide(NotNegativeOn(Density, inside) ?? ByQuadrature()));

        // A square root has no integral across a stretch where its argument is negative.
        Expr ByQuadrature()
        {
            var weight = Low.IsInfinite || High.IsInfinite ? 1 / (1 + Variable.Pow(2)) : 1;
            return Comparison.HasValue(Loop.Of(LoopKind.Integral, Density.Sqrt() * weight, Variable, Low, High));
        }
    }

    /// <summary>That a value is nowhere negative inside, where that is plain or the value is linear; otherwise null.</summary>
    private Expr? NotNegativeOn(Expr value, Facts inside)
    {
        if (inside.SignOf(value).Within(Sign.NonNegative))
            return Truth.True;
        if (value is Choice choice)
        {
            var arms = new[] { (choice.Then, choice.Condition), (choice.Else, Junction.Not(choice.Condition)) };
            return Array.TrueForAll(arms, arm => NotNegativeOn(arm.Item1, inside.With(arm.Item2)) == Truth.True) ? Truth.True : null;
        }

        var open = Product.Of(Product.FactorsOf(value).Where(factor => inside.SignOf(factor) != Sign.Positive));
        return Integration.Throughout(Comparison.Of(open, Sign.NonNegative), Variable, Low, High);
    }

    private Requirement AddsUp()
    {
        const string need = "a density that integrates to 1";
        Expr total;
        try
        {
            total = Tidy.Quotient(Integration.Integrate(Density, Variable, Low, High, Ordered), 1);
        }
        catch (CalculusException refusal) when (refusal.Fault == CalculusFault.Divergent)
        {
            return new(need, Truth.False);
        }

        // Quadrature cannot show an equation.
        var excess = new ZeroTest(Ordered).IsZero(total - 1) ? 0 : total - 1;
        var isNear = excess.IsUndefined ? Truth.False : new Bounds(-Slack, false, Slack, false).Contains(excess);
        return new(
            need + (total is Number && !excess.IsZero ? $", not {total}" : ""),
            excess.LoopDepth > 0 || excess is Number ? isNear : Comparison.Of(excess, Sign.Zero)
        )
        {
            InDoubles = isNear,
        };
    }
}
