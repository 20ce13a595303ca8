namespace ImperfectEpq.Algebra;

/// <summary>Prepares an expression for a series in h: settles its conditions, roots and vanishing exponentials for all small h.</summary>
/// <param name="h">The step.</param>
/// <param name="near">What is known, including that the step is positive, or only that it is not zero.</param>
internal sealed class SmallStep(Symbol h, Facts near)
{
    private const int TermsTried = 3;

    private readonly LaurentForm _laurent = new(h, near);
    private readonly bool _isOneSided = near.SignOf(h) == Sign.Positive;

    public Expr Settle(Expr value) =>
        WithoutVanishing(
            value.Rewrite(
                (node, settle) =>
                    node.DependsOn(h)
                        ? node.Map(settle) switch
                        {
                            Comparison comparison when comparison.DependsOn(h) && comparison.Symbols.All(value.DependsOn) => Decide(
                                comparison
                            ),

                            // (h^n * g)^(1/2) = h^(n/2) * g^(1/2) for h > 0
                            Power { Exponent: Number { Value.IsInteger: false } n } power
                                when _isOneSided && _laurent.Of(power.Base) is { Order: not 0 } form => h.Pow(form.Order * n.Value)
                                * form.Regular.Pow(n),

                            // c^f = e^(f*ln(c)) for c > 0
                            Power power
                                when !power.Base.DependsOn(h) && HasPole(power.Exponent) && near.SignOf(power.Base) == Sign.Positive =>
                                Call.Exp(power.Exponent * Call.Ln(power.Base)),
                            Call { IsTail: true } tail when HasPole(tail.Argument) => settle(tail.Written()),
                            var other => other,
                        }
                        : node
            )
        );

    private bool HasPole(Expr value) => _laurent.Of(value).Order < 0;

    /// <summary>A comparison goes by the first term of its series that is not zero.</summary>
    private Expr Decide(Comparison comparison)
    {
        if (near.Decide(comparison) is Truth known)
            return known;
        var zero = new ZeroTest(near);
        var terms = Series.Coefficients(comparison.Value, h, 0, TermsTried, near);
        var (power, coefficient) = terms.FirstOrDefault(term => !zero.IsZero(term.Coefficient));
        if (coefficient is null || (power % 2 != 0 && !_isOneSided && comparison.Signs is not (Sign.Zero or Sign.NonZero)))
            throw new CalculusException(CalculusFault.NoLimit, "a condition in it changes there, and the assumptions allow both sides");
        return near.Decide(Comparison.Of(coefficient, comparison.Signs));
    }

    // e^(-1/h) is smaller than every power of h, so it counts as zero, unless something as large as e^(1/h) stands beside it.
    private Expr WithoutVanishing(Expr value)
    {
        if (!value.Nodes().Any(Vanishes))
            return value;
        var merged = Terms.Of(value, h).ToExpr();
        var rivals = merged
            .Nodes(node => node.DependsOn(h))
            .Where(node =>
                node switch
                {
                    Call { Function: Function.Exp } call => HasPole(call.Argument) && !Vanishes(call),
                    Power power => power.Exponent.DependsOn(h) && (HasPole(power.Exponent) || power.Base.Nodes().Any(Vanishes)),
                    _ => false,
                }
            );
        return rivals.Any()
            ? throw new CalculusException(CalculusFault.NoLimit, "an exponential in it may grow without bound there")
            : merged.Rewrite((node, drop) => Vanishes(node) ? 0 : node.Map(drop));
    }

    private bool Vanishes(Expr node) =>
        _isOneSided
        && node is Call { Function: Function.Exp } call
        && _laurent.Of(call.Argument) is { Order: < 0 } form
        && near.SignOf(form.Regular.Substitute(h, 0)) == Sign.Negative;
}
