namespace ImperfectEpq.Algebra;

/// <summary>
/// Finds poles at a single point of several continuous variables, such as that of (U - V)/(U + V)^3. No integral over one variable meets
/// such a pole, and its two signs may cancel in each of them although there is no mean.
/// </summary>
internal sealed class SharedPoles(JointLaw laws)
{
    private const int MostVariables = 4;

    /// <summary>The absolute value of the terms that have such a pole; null when there is none, or they keep one sign.</summary>
    public Expr? SizeOf(Expr value)
    {
        if (Continuous(value).Count < 2)
            return null;
        var body = value is Choice { IsGuard: true } guard ? guard.Then : value;
        var singular = Sum.Of(Sum.TermsOf(body).Where(term => OrderOf(term) > 1));
        if (singular.IsZero)
            return null;
        var inside = Inside(singular);
        var factors = Product
            .FactorsOf(singular is Sum ? Factoring.Of(singular, inside) : singular)
            .ToLookup(factor => Continuous(factor).Count > 0 && inside.SignOf(factor).HasFlag(Sign.NonZero));
        return factors[true].Any() ? Product.Of([.. factors[false], .. factors[true].Select(Choice.Abs)]) : null;
    }

    private List<Symbol> Continuous(Expr value) => [.. laws.Symbols.Where(x => value.DependsOn(x) && laws[x].IsContinuous)];

    private Facts Inside(Expr value) => laws.WithAncestors(value.Symbols).Aggregate(laws.Facts, (known, x) => laws.Within(x, known));

    // A numerator that changes sign at the point is zero there, so it makes up for a pole of the first order.
    private Rational OrderOf(Expr term)
    {
        var poles = term.Nodes(node => node is not Loop)
            .OfType<Power>()
            .Where(power => power.Exponent is not Number { Value.Sign: > 0 } && Continuous(power.Base).Count > 0 && Vanishes(power.Base))
            .ToList();
        return poles.Exists(pole => Continuous(pole.Base).Count > 1)
            ? poles.Aggregate(Rational.Zero, (order, pole) => order + OrderOf(pole))
            : 0;
    }

    private Rational OrderOf(Power pole) =>
        pole.Exponent is Number n && Continuous(pole.Base).TrueForAll(x => Terms.Linear(pole.Base, x) is not null) ? -n.Value : 2;

    /// <summary>Whether a divisor is zero at a corner of the ranges, or may touch zero inside, as a sum of squares does.</summary>
    private bool Vanishes(Expr divisor)
    {
        var variables = Continuous(divisor);
        var corners = variables
            .Take(MostVariables)
            .Aggregate<Symbol, IEnumerable<Expr>>(
                [divisor],
                (values, x) =>
                    from value in values
                    from end in new[] { laws[x].Support.Lower, laws[x].Support.Upper }
                    where !end.IsInfinite
                    select value.Substitute(x, end)
            );
        return corners.Any(corner => corner.IsZero) || Inside(divisor).SignOf(divisor) is Sign.NonNegative or Sign.NonPositive;
    }
}
