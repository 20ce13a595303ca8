using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Solves an equation in closed form, and misses no solution in the region.</summary>
internal static class Zeros
{
    private const long Budget = 60_000;
    private const int MostZeros = 4;

    /// <summary>Formulas of which x equals one wherever the value is zero; null when none are found. Some may have no value.</summary>
    public static IReadOnlyList<Expr>? ZerosOf(this Prover prover, Region region, Expr value, Symbol x)
    {
        // Writing a tail out would lose the points at which its rate is zero.
        if (!value.DependsOn(x) || value.HasBranches || Loop.Outermost(value, x).Any())
            return null;
        var core = prover.Core(region, value);
        var byFactors = Product
            .FactorsOf(core)
            .Where(factor => factor is not Number)
            .Select(factor => Isolated(Power.Split(factor) is (var @base, Number { Value.Sign: > 0 }) ? @base : factor))
            .ToList();
        var zeros = byFactors.Contains(null) ? Isolated(value) : [.. byFactors.SelectMany(own => own!).Distinct()];
        return zeros?.Count <= MostZeros ? zeros : null;

        IReadOnlyList<Expr>? Isolated(Expr equation) =>
            equation.DependsOn(x)
            && !equation.Nodes().Any(node => node is Call { IsTail: true })
            && Work.Try(Budget, () => Isolation.Roots(equation, x, region.Facts), null) is var (precondition, roots)
            && prover.Holds(region, precondition)
                ? [.. roots.Where(root => !root.IsUndefined)]
                : null;
    }
}
