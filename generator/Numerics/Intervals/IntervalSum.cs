namespace ImperfectEpq.Numerics;

/// <summary>Encloses the sum of a body over from, from + 1, ... up to to, for every choice of the two ends.</summary>
internal static class IntervalSum
{
    // Longer sums are taken in blocks, each bounded by its length times the body's range on it.
    private const int MaxBlocks = 4096;
    private const double MaxTerms = 1e15;

    /// <summary>The number of terms. Where rounding leaves it open whether the last is one, this covers both.</summary>
    public static Interval Count(Interval from, Interval to)
    {
        var span = to - from;
        return new(Math.Max(Math.Floor(span.Lower) + 1, 0), Math.Max(Math.Floor(span.Upper) + 1, 0), span.Doubts);
    }

    public static Interval Enclose(Func<Interval, Interval> body, Interval from, Interval to)
    {
        var (fewest, most, _) = Count(from, to);
        if (!(most <= MaxTerms))
            return Interval.Unknown;

        Interval sum = 0;
        foreach (var (first, length) in Blocks(0, fewest))
            sum += length * body(from + new Interval(first, first + length - 1));

        // The sum may stop after any of the remaining terms.
        var result = sum;
        foreach (var (first, length) in Blocks(fewest, most))
        {
            var term = body(from + new Interval(first, first + length - 1));
            result = Interval.Hull(result, sum + new Interval(1, length) * term).With(Doubts.MayJump);
            sum += length * term;
        }

        return result;
    }

    private static IEnumerable<(double First, double Length)> Blocks(double start, double end)
    {
        var length = Math.Ceiling((end - start) / MaxBlocks);
        for (var first = start; first < end; first += length)
            yield return (first, Math.Min(length, end - first));
    }
}
