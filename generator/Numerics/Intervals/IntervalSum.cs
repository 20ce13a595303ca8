namespace ImperfectEpq.Numerics;

/// <summary>Encloses the sum of a body over from, from + 1, ... up to to, for every choice of the two ends.</summary>
internal static class IntervalSum
{
    // Longer sums are taken in blocks, each bounded by its length times the body's range on it.
    private const int MaxBlocks = 4096;
    private const double MaxTerms = 1e15;
    private const double FirstTerms = 32;
    private const double MostEndlessTerms = 1 << 16;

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

    /// <summary>The sum without end. Terms are added until the body's asymptote bounds the rest by less than their own width.</summary>
    public static Interval Endless(ILoopBody body, Interval from)
    {
        Interval sum = 0;
        for (var (done, next) = (0.0, FirstTerms); ; (done, next) = (next, next + Math.Min(next, MaxBlocks)))
        {
            sum += Enclose(k => body.At(from + k), done, next - 1);

            // Beyond the term n, a body that is at most c*(k/n)^p adds less than its integral from n on.
            var last = next - 1;
            var (factor, growth) = body.At(from + Asymptote.Leaving(last)).Leading;
            var decay = -growth.Exponent - 1;
            var rest = decay.Lower > 0 ? new Interval(0, 1) * factor * last / decay.Lower : Interval.Unknown;
            var isSmall = !rest.MayBeUndefined && rest.Width <= Math.Max(sum.Width, double.Epsilon * next);
            if (sum.IsUndefined || isSmall || next >= MostEndlessTerms)
                return sum + rest;
        }
    }

    private static IEnumerable<(double First, double Length)> Blocks(double start, double end)
    {
        var length = Math.Ceiling((end - start) / MaxBlocks);
        for (var first = start; first < end; first += length)
            yield return (first, Math.Min(length, end - first));
    }
}
