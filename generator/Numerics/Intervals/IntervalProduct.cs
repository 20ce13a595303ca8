namespace ImperfectEpq.Numerics;

/// <summary>Encloses the product of a body over from, from + 1, ... up to to, for every choice of the two ends.</summary>
internal static class IntervalProduct
{
    private const int MaxFactors = 4096;

    public static Interval Enclose(Func<Interval, Interval> body, Interval from, Interval to)
    {
        var (fewest, most, _) = IntervalSum.Count(from, to);
        if (!(most <= MaxFactors))
            return Interval.Unknown;

        // The product may stop after any factor beyond the fewest.
        Interval product = 1,
            result = 1;
        for (var i = 0; i < most; i++)
        {
            product *= body(from + i);
            result = i < fewest ? product : Interval.Hull(result, product).With(Doubts.MayJump);
        }

        return result;
    }
}
