using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Shows that a smooth formula is convex or concave on the ranges of the decisions, term by term and by the rules of composition. A
/// <c>bend</c> is 1 for convex and -1 for concave.
/// </summary>
/// <param name="signs">The ranges.</param>
/// <param name="logarithmic">Decisions that are positive, and whose logarithms serve as coordinates.</param>
internal sealed class Curvatures(RangeSigns signs, IReadOnlyCollection<Symbol> logarithmic)
{
    private readonly Summands _terms = signs.Terms;
    private readonly Dictionary<(Expr, int), When> _known = [];

    public When Convex(Expr value) => Bent(value, 1);

    public When Concave(Expr value) => Bent(value, -1);

    private When Bent(Expr value, int bend) => When.All(_terms.Of(value), term => OfTerm(term, bend));

    private When OfTerm(Summand term, int bend)
    {
        var (same, opposite) = (OfFactors(term.Factors, bend), OfFactors(term.Factors, -bend));
        return (same && opposite) || (same && signs.NonNegative(term.Coefficient)) || (opposite && signs.NonNegative(-term.Coefficient));
    }

    private When OfFactors(Expr factors, int bend) =>
        _known.TryGetValue((factors, bend), out var known)
            ? known
            : _known[(factors, bend)] = factors switch
            {
                Number => true,
                Symbol symbol => bend > 0 || !logarithmic.Contains(symbol),
                Sum => Bent(factors, bend),
                Call { Function: Function.Ln } log => LogBent(log.Argument, bend),
                Product or Power when bend < 0 => ConcavePowers([.. Product.FactorsOf(factors).Select(Power.Split)]),
                Product or Power => LogBent(factors, 1) || ConvexPowers([.. Product.FactorsOf(factors).Select(Power.Split)]),
                _ => bend > 0 && LogBent(factors, 1),
            };

    // x^a * y^b with a, b >= 0 and a + b <= 1 is concave and rises in each.
    private When ConcavePowers(List<(Expr Base, Expr Exponent)> powers) =>
        powers.TrueForAll(power => !_terms.Varies(power.Exponent))
        && signs.NonNegative(1 - Sum.Of(powers.Select(power => power.Exponent)))
        && When.All(powers, power => signs.NonNegative(power.Exponent) && signs.NonNegative(power.Base) && Concave(power.Base));

    // x^a / y^b with b >= 0 and a - b >= 1 is convex, rises in x and falls in y. With an even a it is the same in |x|.
    private When ConvexPowers(List<(Expr Base, Expr Exponent)> powers)
    {
        return powers.TrueForAll(power => !_terms.Varies(power.Exponent))
            && signs.NonNegative(Sum.Of(powers.Select(power => power.Exponent)) - 1)
            && When.Any(powers, top => When.All(powers.Where(other => other != top), Divides) && Rises(top.Base, top.Exponent));

        When Divides((Expr Base, Expr Exponent) power) =>
            signs.NonNegative(-power.Exponent) && signs.Positive(power.Base) && Concave(power.Base);

        When Rises(Expr @base, Expr exponent) =>
            exponent is Number { Value: { IsInteger: true, Numerator.IsEven: true } }
                ? (Convex(@base) && (Concave(@base) || signs.NonNegative(@base))) || (Concave(@base) && signs.NonNegative(-@base))
                : Convex(@base) && signs.NonNegative(@base);
    }

    /// <summary>That a formula is positive, and its logarithm has the bend.</summary>
    private When LogBent(Expr value, int bend) =>
        value switch
        {
            _ when !_terms.Varies(value) => signs.Positive(value),
            Symbol symbol => logarithmic.Contains(symbol) || (bend < 0 && signs.Positive(value)),
            Product when _terms.Split(value) is var (constant, factors) => signs.Positive(constant)
                && When.All(Product.FactorsOf(factors), factor => LogBent(factor, bend)),
            Power power when !_terms.Varies(power.Exponent) => OfPower(power, bend),
            Power power when !_terms.Varies(power.Base) => signs.Positive(power.Base) && Bent(power.Exponent * Call.Ln(power.Base), bend),
            Call { Function: Function.Exp } call => Bent(call.Argument, bend),

            // A tail of exp(z) is a mean of exp(s*z) over s in [0, 1], so it is log-convex and rises.
            Call { Function: Function.ExpTail } tail => bend > 0 && Convex(tail.Argument),
            Sum or Choice when bend < 0 => signs.Positive(value) && Concave(value),
            Sum or Choice => signs.Positive(value)
                && When.All(_terms.Of(value), term => signs.NonNegative(term.Coefficient) && LogBent(term.Factors, 1)),
            _ => false,
        };

    private When OfPower(Power power, int bend)
    {
        var (same, opposite) = (LogBent(power.Base, bend), LogBent(power.Base, -bend));
        return (same && opposite) || (same && signs.NonNegative(power.Exponent)) || (opposite && signs.NonNegative(-power.Exponent));
    }
}
