using ImperfectEpq.Algebra;

namespace ImperfectEpq.Analysis;

/// <summary>The reference evaluator's means over 0, 1, 2, ..., with each probability found from the one before it.</summary>
internal static class ReferenceCounts
{
    private const int MostTerms = 40_000;
    private const int TermCost = 8;

    // An endless sum is cut where the probabilities are this small, and a few terms in a row no longer count.
    private const int RareBits = 160;
    private const int NegligibleBits = 100;
    private const int NegligibleTerms = 8;

    /// <param name="function">What is averaged.</param>
    /// <param name="first">The probability of 0.</param>
    /// <param name="ratio">That of k + 1 over that of k. It never rises.</param>
    public static Real Mean(Func<Real, Sample> function, Real first, Func<int, Real> ratio)
    {
        var (total, mass, largest, negligible) = ((Real)0, first, long.MinValue / 2, 0);
        for (var k = 0; k < MostTerms && total.IsFinite; mass *= ratio(k++))
        {
            if (mass.Sign == 0)
                return total;
            Work.Spend(TermCost);
            var term = function(k).Value * mass;
            total += term;
            if (!total.IsFinite)
                break;
            largest = term.Sign == 0 ? largest : Math.Max(largest, term.Ball.SizeBits);
            var isRare = mass.Ball.SizeBits < -RareBits && (1 - ratio(k)).Sign > 0;
            var hasEnded =
                term.Sign == 0
                    ? largest > long.MinValue / 2 || mass.Ball.SizeBits < -8 * RareBits
                    : term.Ball.SizeBits < largest - NegligibleBits;
            negligible = isRare && hasEnded ? negligible + 1 : 0;
            if (negligible > NegligibleTerms)
                return total.Widen(term.Scale(30));
        }

        return total.IsUndefined ? total : Real.Unknown;
    }
}
