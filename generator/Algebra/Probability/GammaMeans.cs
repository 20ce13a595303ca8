namespace ImperfectEpq.Algebra;

/// <summary>
/// Means over scale*u^(1/power), where u has the gamma law with the given shape and the scale 1. That covers the gamma and Weibull laws.
/// Between kinks, powers have closed forms in incomplete gamma functions, and so do exponentials when the power is 1.
/// </summary>
internal sealed class GammaMeans(Expr shape, Expr scale, Expr power, Facts facts)
{
    private const int MostFactors = 32;

    /// <summary>gamma(a + s)/gamma(a).</summary>
    public static Expr Rising(Expr a, Expr s) =>
        s is Number { Value.AsInt: >= -MostFactors and <= MostFactors and { } n }
            ? n >= 0
                ? Product.Of(Enumerable.Range(0, n).Select(j => a + j))
                : 1 / Rising(a + s, -s)
            : Call.Gamma(a + s) / Call.Gamma(a);

    public Expr Of(Expr value, Symbol x)
    {
        // Against a weight that no rule knows, integration only parts the range, and leaves a loop for each smooth piece.
        var mark = Symbol.Fresh([value, x, shape, scale, power, .. facts.Conditions]);
        var marked = facts.With(Comparison.Of(mark, Sign.Positive));
        var parted = Integration.Integrate(value * Call.GammaDensity(mark, x), x, 0, Constant.Infinity, marked);
        return parted.Rewrite(
            (node, inner) =>
                !node.DependsOn(mark) ? node
                : node is Loop { Kind: LoopKind.Integral } piece ? Between(Unweighted(piece), piece.Variable, piece.From, piece.To)
                : node.Map(inner)
        );

        Expr Unweighted(Loop piece) =>
            piece.Body.Rewrite(
                (node, inner) =>
                    node is Call call && call.Parameter == mark ? 1
                    : node.DependsOn(mark) ? node.Map(inner)
                    : node
            );
    }

    private Expr Between(Expr value, Symbol x, Expr from, Expr to)
    {
        var u = Symbol.Fresh([value, x, from, to, shape, scale, power, .. facts.Conditions]);
        var (low, high) = ((from / scale).Pow(power), to.IsInfinite ? to : (to / scale).Pow(power));
        (low, high) = (from.IsZero ? 0 : low, to.IsZero ? 0 : high);
        var terms = Terms.Of(value, x).All.Select(term => (term.Coefficient, Factors: Factors(term.Basis, x))).ToList();
        var domain = new Domain(facts.Without(x).With(Comparison.Of(x, Sign.Positive)));
        if (terms.Exists(term => term.Factors is null) || domain.Of(value).DependsOn(x))
            return to.IsInfinite
                ? facts.Branch(Outgrowing.MayConverge(value, x, power, scale, domain.Facts), _ => Quadrature(), _ => Constant.Undefined)
                : Quadrature();

        // An exponential that outgrows the density is cancelled by nothing. A pole at zero may be, by another term.
        var parts = terms.ConvertAll(term => (term.Coefficient, term.Factors!.Value.Power, term.Factors.Value.Rate));
        var isRegular = Junction.And(parts.Select(part => Comparison.Of(shape + part.Power / power, Sign.Positive)));
        var decays = Junction.And(parts.Select(part => Comparison.Of(1 - part.Rate * scale, Sign.Positive)));
        return facts.Branch(
            decays,
            there =>
                there.Branch(
                    isRegular,
                    _ => Sum.Of(parts.Select(part => part.Coefficient * Moment(part.Power, part.Rate, low, high))),
                    _ => from.IsZero && parts.Count == 1 ? Constant.Undefined : Quadrature()
                ),
            _ => to.IsInfinite ? Constant.Undefined : Quadrature()
        );

        Expr Quadrature()
        {
            var density = shape == Expr.One ? Call.Exp(-u) : Call.GammaDensity(shape, u);
            return Loop.Of(LoopKind.Integral, value.Substitute(x, scale * u.Pow(1 / power)) * density, u, low, high);
        }
    }

    /// <summary>The s and r of a basis x^s * e^(r*x), or null if it has no closed form.</summary>
    private (Expr Power, Expr Rate)? Factors(Expr basis, Symbol x)
    {
        var s = Sum.Of(Product.FactorsOf(basis).Select(Power.Split).Where(factor => factor.Base == x).Select(factor => factor.Exponent));
        return (basis / x.Pow(s)) switch
        {
            _ when s.DependsOn(x) => null,
            Number => (s, 0),
            Call { Function: Function.Exp } call when power == Expr.One && Terms.Linear(call.Argument, x) is ({ IsZero: true }, var rate) =>
                (s, rate),
            _ => null,
        };
    }

    // Both factors only change the shape and the scale of u's law.
    private Expr Moment(Expr s, Expr rate, Expr low, Expr high)
    {
        var (a, slowed) = (shape + s / power, 1 - rate * scale);
        return scale.Pow(s) * Rising(shape, s / power) * slowed.Pow(-a) * Chance(a, slowed * low, high.IsInfinite ? high : slowed * high);
    }

    // Of two ways to write a difference, the one with the smaller terms keeps its digits.
    private Expr Chance(Expr a, Expr low, Expr high) =>
        high.IsInfinite ? Above(a, low)
        : low.IsZero ? Below(a, high)
        : facts.Branch(Comparison.Of(low, Sign.Positive, a), _ => Above(a, low) - Above(a, high), _ => Below(a, high) - Below(a, low));

    private static Expr Above(Expr a, Expr x) => a == Expr.One ? Call.Exp(-x) : Call.UpperGamma(a, x);

    private static Expr Below(Expr a, Expr x) => a == Expr.One ? x * Call.ExpTail(1, -x) : Call.LowerGamma(a, x);
}
