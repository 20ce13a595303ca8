using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Case splits that nothing forces, but that may bring a proof within reach.</summary>
internal static class Splits
{
    /// <summary>The normal form of a value says nothing where one of its divisors is zero, as at a rate of zero.</summary>
    public static IReadOnlyList<Case>? AtHole(Region region, IEnumerable<Expr> values, SignProver prover)
    {
        var holes = values
            .SelectMany(value => prover.Factor(value)?.Factors ?? [])
            .Where(part => part.Power < 0 && !prover.IsNonZero(part.Factor));
        return
            holes
                .Select(part => part.Factor.ToExpr())
                .FirstOrDefault(hole => region.Facts.Decide(Comparison.Of(hole, Sign.Zero)) is not Truth)
                is { } divisor
            ? Cases.BySign(region, divisor, Sign.Zero)
            : null;
    }

    /// <summary>The same value, with every minimum and maximum taking the same side at a tie, where its two arms are equal.</summary>
    public static Expr WithFewerTies(Expr value) =>
        value.Rewrite(
            (node, settle) =>
                !node.HasBranches || node is Loop ? node
                : node.Map(settle) is var mapped
                && mapped is Choice { IsGuard: false, Condition: Comparison { Signs: Sign.NonPositive or Sign.Positive } test } choice
                && (choice.Then - choice.Else == test.Value || choice.Else - choice.Then == test.Value)
                    ? Choice.Of(Comparison.Of(test.Value, test.Signs ^ Sign.Zero), choice.Then, choice.Else)
                : mapped
        );

    /// <summary>A variable that may be zero at an end of its range is zero, or is not.</summary>
    public static IReadOnlyList<Case>? AtZero(Region region, Expr value, Func<Expr, bool> mattersThere) =>
        region
            .Free.Select(variable => variable.Symbol)
            .FirstOrDefault(x =>
                value.DependsOn(x) && region.Facts.SignOf(x) is Sign.NonNegative or Sign.NonPositive && mattersThere(value.Substitute(x, 0))
            )
            is { } found
            ? Cases.BySign(region, found, Sign.Zero)
            : null;

    public static IReadOnlyList<Case>? LastResort(Region region, Expr value, SignProver prover)
    {
        if (AtHole(region, region.Conditions.OfType<Comparison>().Select(own => own.Value), prover) is { } cases)
            return cases;

        // Whole numbers are taken one at a time from the low end, or parted at zero.
        var (ranges, variables) = (new Ranges(region), region.Free.Where(variable => value.DependsOn(variable.Symbol)).ToList());
        if (variables.Find(variable => variable.IsInteger) is { Symbol: var whole })
        {
            var (low, high) = (ranges[whole].Lower, ranges[whole].Upper);
            var cut =
                double.IsFinite(low) ? Math.Ceiling(low)
                : double.IsFinite(high) ? Math.Floor(high) - 1
                : 0;
            return Cases.BySign(region, whole - Rational.FromDouble(cut), Sign.NonPositive);
        }

        // Functions change their habits at e^0 and ln(1), and powers at zero.
        var turns = Definedness
            .AlwaysNeeded(value)
            .OfType<Call>()
            .Select(call => call.Function == Function.Ln ? call.Argument - 1 : call.Argument);
        return
            turns
                .Concat(variables.Select(variable => variable.Symbol))
                .FirstOrDefault(turn => prover.Samples.SignsOf(turn).HasFlag(Sign.NonZero))
                is { } found
            ? Cases.BySign(region, found, Sign.NonNegative)
            : null;
    }
}
