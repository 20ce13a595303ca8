using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>Case splits that nothing forces, to try once a direct proof has failed.</summary>
internal static class Splits
{
    public static IReadOnlyList<Case>? Of(Region region, Expr value, SignProver prover)
    {
        // The normal form says nothing where one of its divisors is zero, as at a rate of zero.
        var related = Identities.Relations(value, region).Prepend(value).Concat(region.Conditions.OfType<Comparison>().Select(own => own.Value));
        var holes = related.SelectMany(own => prover.Factor(own)?.Factors ?? []).Where(part => part.Power < 0 && !prover.IsNonZero(part.Factor));
        if (holes.Select(part => part.Factor.ToExpr()).FirstOrDefault(hole => IsOpen(hole, Sign.Zero)) is { } divisor)
            return Cases.BySign(region, divisor, Sign.Zero);

        // Whole numbers are taken one at a time from the low end, or parted at zero.
        var (ranges, variables) = (new Ranges(region), region.Free.Where(variable => value.DependsOn(variable.Symbol)).ToList());
        if (variables.Find(variable => variable.IsInteger) is { Symbol: var whole })
        {
            var (low, high) = (ranges[whole].Lower, ranges[whole].Upper);
            var cut = double.IsFinite(low) ? Math.Ceiling(low) : double.IsFinite(high) ? Math.Floor(high) - 1 : 0;
            return Cases.BySign(region, whole - Rational.FromDouble(cut), Sign.NonPositive);
        }

        // Functions change their habits at e^0 and ln(1), and powers at zero.
        var turns = Definedness.AlwaysNeeded(value).OfType<Call>().Select(call => call.Function == Function.Ln ? call.Argument - 1 : call.Argument);
        return turns.Concat(variables.Select(variable => variable.Symbol)).FirstOrDefault(turn => prover.Samples.SignsOf(turn).HasFlag(Sign.NonZero)) is { } found
            ? Cases.BySign(region, found, Sign.NonNegative)
            : null;

        bool IsOpen(Expr test, Sign signs) => region.Facts.Decide(Comparison.Of(test, signs)) is not Truth;
    }
}
