using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Checking;

/// <summary>That Slope*w + Rest is positive or at least zero, where w is an atom to the power Step and the slope's sign is known.</summary>
internal sealed record Bound(bool IsLower, Polynomial Slope, Polynomial Rest, Rational Step, bool IsStrict)
{
    public int Size => Slope.Count + Rest.Count;
    public Expr End => -Rest.ToExpr() / Slope.ToExpr();

    /// <summary>
    /// Positive multiples of a polynomial's Bernstein coefficients between two bounds, from the lower end to the upper. With one
    /// bound they are its Taylor coefficients there. The polynomial is a sum of them with weights that are not negative.
    /// </summary>
    public static IReadOnlyList<Polynomial> Coefficients(
        IReadOnlyList<(Rational Power, Polynomial Coefficient)> powers,
        Bound? lower,
        Bound? upper
    )
    {
        // w = (-d1*u + d2*v)/(c1*u + c2*v) for weights u, v >= 0, between the ends -d1/c1 and d2/c2; a missing end is 1/0
        var step = (lower ?? upper)!.Step;
        Polynomial[] above = [(lower?.Rest ?? Polynomial.One).Negated(), upper?.Rest ?? Polynomial.One];
        Polynomial[] below = [lower?.Slope ?? Polynomial.Zero, upper?.Slope.Negated() ?? Polynomial.Zero];
        var byDegree = powers.ToDictionary(part => (part.Power / step).AsInt!.Value, part => part.Coefficient);
        Polynomial[] result = [powers[^1].Coefficient],
            belowPower = [Polynomial.One];
        for (var degree = byDegree.Keys.Max() - 1; degree >= 0; degree--)
        {
            (result, belowPower) = (Times(result, above), Times(belowPower, below));
            if (byDegree.TryGetValue(degree, out var coefficient))
                result = [.. result.Zip(belowPower, (sum, weight) => sum + coefficient * weight)];
        }

        return result;
    }

    public Expr ConditionOn(Symbol x) => Comparison.Of(Slope.ToExpr() * x + Rest.ToExpr(), IsStrict ? Sign.Positive : Sign.NonNegative);

    private static Polynomial[] Times(Polynomial[] form, Polynomial[] linear) =>
        [
            .. Enumerable
                .Range(0, form.Length + 1)
                .Select(k =>
                    (k < form.Length ? form[k] * linear[0] : Polynomial.Zero) + (k > 0 ? form[k - 1] * linear[1] : Polynomial.Zero)
                ),
        ];
}
