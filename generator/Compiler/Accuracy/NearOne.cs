using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>Careful forms for what is made of a value 1 + u, in which the 1 rounds a small u away.</summary>
/// <param name="canVanish">Whether a value can be vanishingly small at inputs of everyday size.</param>
internal sealed class NearOne(Func<Expr, bool> canVanish)
{
    /// <summary>For ln(1 + u), and for (1 + u)^n, which multiplies the rounding by n.</summary>
    public Forms? OfFunction(Expr node) =>
        node switch
        {
            Call { Function: Function.Ln } log when Step(log.Argument) is { } u => new(IsLarge(u), node, apply => apply(Logarithm(u))),
            Power power when StepOfFactor(power) is { } u && Extremes.IsHighPower(power) => new(
                IsLarge(u),
                node,
                apply => apply(Call.Exp(power.Exponent * Logarithm(u)))
            ),
            _ => null,
        };

    /// <summary>c*p - c, for a product p of factors near 1 as in 1 - normcdf(x)^n, is c*(e^ln(p) - 1).</summary>
    public Forms? OfComplement(Expr sum)
    {
        foreach (var term in sum.Operands)
        {
            var nearOne = Product.FactorsOf(term).Where(factor => factor is not Sum && StepOfFactor(factor) is not null).ToList();
            var rest = Product.Of(Product.FactorsOf(term).Except(nearOne));
            if (nearOne.Count == 0 || !sum.Operands.Contains(-rest))
                continue;
            var log = Sum.Of(nearOne.Select(factor => Power.Split(factor).Exponent * Logarithm(StepOfFactor(factor)!)));
            var isOrdinary = Junction.Or(nearOne.Select(factor => IsLarge(StepOfFactor(factor)!)));
            return new(isOrdinary, term - rest, apply => apply(rest * log * Call.ExpTail(1, log)));
        }

        return null;
    }

    private static Expr IsLarge(Expr u) => Junction.Not(new Bounds(-Forms.SmallShare, true, Forms.SmallShare, true).Contains(u));

    private static Expr Logarithm(Expr u) => u * Call.LogTail(1, u);

    // Under a high power any step may be small, as the chance of a defect is in (1 - p)^Q.
    private Expr? StepOfFactor(Expr factor) =>
        Power.Split(factor).Base is var @base && Extremes.IsHighPower(factor) && @base is Sum && @base.Operands.Contains(Expr.One)
            ? @base - 1
            : Step(@base);

    /// <summary>The u of a value 1 + u, if that can be vanishingly small.</summary>
    private Expr? Step(Expr value)
    {
        var step = value switch
        {
            Call { Function: Function.NormalCdf } cdf => -Call.NormalCdf(-cdf.Argument),
            Call { Function: Function.Exp } exp when canVanish(exp.Argument) => exp.Argument * Call.ExpTail(1, exp.Argument),
            Sum when value.Operands.Contains(Expr.One) => value - 1,
            _ => null,
        };
        return step is not null && canVanish(step) ? step : null;
    }
}
