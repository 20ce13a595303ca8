using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>
/// Where doubles cut off an endless sum. Its terms are Poisson probabilities or powers of a ratio, times what a power of the index
/// bounds. The cut leaves out less than the rounding of the sum, for any such power that does not overflow.
/// </summary>
internal static class EndlessSums
{
    // The mass beyond this many deviations is below 1e-50. A factor k^130, about the highest that doubles hold, moves the peak by 130.
    private const int Deviations = 15;
    private const int PoissonMargin = 200;

    // A ratio's power has fallen by this exponent where k^170 times it has less than 1e-17 of its sum to come.
    private const int GeometricExponent = 350;

    /// <summary>The upper end to compute with. Intervals and balls keep an infinite one, and bound the tail.</summary>
    public static Expr End(Loop loop)
    {
        if (loop.Kind != LoopKind.Sum || !loop.To.IsInfinite)
            return loop.To;
        var cuts = loop
            .Body.Nodes(node => node is Sum or Product or Choice)
            .SelectMany(node => node.Operands)
            .Append(loop.Body)
            .Select(factor => Cut(factor, loop.Variable, loop.From))
            .OfType<Expr>()
            .Distinct()
            .ToList();
        return cuts.Count == 0 ? loop.To : Safeguard.Of(Truth.False, loop.To, cuts.Aggregate(Greater));
    }

    private static Expr? Cut(Expr factor, Symbol k, Expr first) =>
        factor switch
        {
            _ when !factor.DependsOn(k) => null,
            Call { Function: Function.GammaDensity } mass when !mass.Argument.DependsOn(k) && Greater(first, mass.Argument) is var peak =>
                peak + Deviations * peak.Sqrt() + PoissonMargin,
            Call { Function: Function.Exp } call when Terms.Linear(call.Argument, k) is var (_, rate) => first - GeometricExponent / rate,
            Power power when !power.Base.DependsOn(k) => first - 2 * GeometricExponent / Call.Ln(power.Base.Pow(2)) + 2,
            _ => null,
        };

    private static Expr Greater(Expr a, Expr b) => Safeguard.Pick(Comparison.Of(b, Sign.Positive, a), b, a);
}
