using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>
/// No random point meets an equation, so a search solves each for a variable. The slices may miss a part of the region, or stray
/// outside it: they suggest points and prove nothing.
/// </summary>
internal static class Slices
{
    private const int MaxSlices = 8;
    private const long Budget = 100_000;

    public static IReadOnlyList<Region> Of(Region region) => [.. Cut(region).Take(MaxSlices)];

    private static IEnumerable<Region> Cut(Region region)
    {
        if (region.IsPlainlyEmpty)
            return [];
        if (
            region.Conditions.Where(own => MeritFunction.Comparisons(own).Any(part => part.Signs == Sign.Zero)).MinBy(Tidy.Size)
            is not { } condition
        )
            return [region];
        var rest = region.Without(condition);
        if (condition is Junction)
            return condition.Operands.SelectMany(option => Cut(rest.With(option)));

        var value = ((Comparison)condition).Value;
        if (Cases.OfChoice(rest.With(condition), value) is { } branches)
            return branches.SelectMany(branch => Cut(branch.Region));
        var factored = Work.Try(Budget, () => Factoring.Of(value, rest.Facts), value);
        if (factored.IsZero)
            return Cut(rest);
        var zeros = Product.FactorsOf(factored).Select(Power.Split).Where(factor => factor.Exponent is not Number { Value.Sign: < 0 });
        return zeros
            .Select(factor => factor.Base)
            .Where(factor => rest.Facts.SignOf(factor).HasFlag(Sign.Zero))
            .SelectMany(factor => Solutions(rest, factor))
            .SelectMany(Cut);
    }

    // Parameters are solved for last, so that they can keep their defaults.
    private static IEnumerable<Region> Solutions(Region region, Expr value)
    {
        var unknowns = region
            .Free.Where(variable => value.DependsOn(variable.Symbol))
            .Reverse()
            .OrderBy(variable => variable.IsInteger)
            .ToList();
        foreach (var x in unknowns.Select(variable => variable.Symbol))
        {
            if (Work.Try(Budget, () => Isolation.Candidates(value, x, region.Facts), null) is { } roots)
                return roots.Select(root => region.Solve(x, root));
        }

        var ranges = new Ranges(region);
        return unknowns
            .Take(2)
            .Select(variable => variable.Symbol)
            .Select(x => region.Solve(x, Loop.Of(LoopKind.Root, value, x, End(ranges[x].Lower), End(ranges[x].Upper))));

        static Expr End(double end) =>
            double.IsFinite(end) ? Decimals.Exact(end)
            : end > 0 ? Constant.Infinity
            : Constant.NegativeInfinity;
    }
}
