namespace ImperfectEpq.Numerics;

/// <summary>The tails of exp, log and the normal distribution on balls.</summary>
internal static class BallTails
{
    public static Ball ExpTail(int order, Ball x)
    {
        if (!x.IsFinite)
            return BallMaths.Exp(x);
        return Monotone(x, 2 * order, end =>
        {
            var inverseFactorial = Ball.FromRational(1, end.Precision);
            var useSeries = (end.Abs().Scale(1) - order).Sign <= 0;
            var tail = useSeries ? 0 : BallMaths.Exp(end);
            for (var k = 1; k <= order; inverseFactorial /= k++)
                tail = useSeries ? tail : (tail - inverseFactorial) / end;
            return useSeries ? BallMaths.Series(inverseFactorial, (term, j) => term * end / (order + j)) : tail;
        });
    }

    public static Ball LogTail(int order, Ball x)
    {
        const int SeriesBits = 6;
        if (!x.IsFinite)
            return x.Sign < 0 ? Ball.Undefined : 1 / x;
        return Monotone(x, SeriesBits * order, end =>
        {
            var one = Ball.FromRational(1, end.Precision);
            if (end.SizeBits <= -SeriesBits)
                return BallMaths.Series(one / order, (term, j) => term * end * (1 - order - j) / (order + j));
            var tail = BallMaths.Log(end + 1) / end;
            for (var k = 1; k < order; k++)
                tail = (one / k - tail) / end;
            return tail;
        });
    }

    public static Ball NormalCdf(Ball x) =>
        x.IsFinite ? Monotone(x, 0, end => end.Sign > 0 ? 1 - LowerTail(end) : LowerTail(-end))
        : x.Sign is { } sign ? Ball.FromTruth(sign > 0).EstimatedIf(x.IsEstimated)
        : x;

    /// <summary>NormalCdf(-x) for x >= 0.</summary>
    private static Ball LowerTail(Ball x)
    {
        // The density is 2^-vanishing: the bits that the series loses, and the bits that the asymptotic series can give.
        var vanishing = Math.Pow(x.ToDouble(), 2) / (2 * Math.Log(2));
        var asymptotic = vanishing > x.Precision + BallMaths.GuardBits;
        x = x.WithPrecision(x.Precision + (asymptotic ? 0 : (int)vanishing));
        var square = x * x;
        var density = BallMaths.Exp(-square.Scale(-1)) / BallMaths.Pi(x.Precision).Scale(1).Sqrt();

        // 1/x - 1/x^3 + 3/x^5 - ... diverges in the end, but its remainder is always less than its next term.
        if (asymptotic)
            return density * BallMaths.Series(1 / x, (term, j) => term * (1 - 2 * j) / square);

        // x + x^3/3 + x^5/15 + ...: term j = x^2 is still above the first, so by the time they are negligible they halve.
        return ((Ball)1).Scale(-1) - density * BallMaths.Series(x, (term, j) => term * square / (2 * j + 1));
    }

    /// <summary>Evaluates at the exact ends, where extra bits can pay for cancellation that would otherwise magnify the radius.</summary>
    private static Ball Monotone(Ball x, int lostBits, Func<Ball, Ball> function)
    {
        var precision = x.Precision + lostBits + BallMaths.GuardBits;
        var lower = function(x.Lower.WithPrecision(precision));
        var result = x.IsExact ? lower : Ball.Hull(lower, function(x.Upper.WithPrecision(precision)));
        return result.WithPrecision(x.Precision).EstimatedIf(x.IsEstimated);
    }
}
