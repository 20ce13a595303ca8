namespace ImperfectEpq.Runtime;

/// <summary>
/// A number held as the sum of two doubles, to about 31 digits. An exponent such as a*ln(x) - x - ln(gamma(a)) needs it, since its
/// terms may be a million times its size.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    // The series of atanh(s)/s runs in s^2 < 0.03. Its terms from the tenth on are below 1e-15, so doubles will do for them.
    private const int LongTerms = 10;
    private const int AllTerms = 21;

    private static readonly DoubleDouble Ln2 = new(0.6931471805599453, 2.3190468138462996e-17);

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var sum = a.High + b.High;
        var share = sum - a.High;
        return Joined(sum, a.High - (sum - share) + (b.High - share) + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.High * b.High;
        return Joined(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + a.High * b.Low + a.Low * b.High);
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        var quotient = a.High / b.High;
        return Joined(quotient, (a - quotient * b).High / b.High);
    }

    /// <summary>e to this power, as a double.</summary>
    public double Exp() => Math.Exp(High) is var power && power > 0 && double.IsFinite(power) ? power + power * Low : power;

    public DoubleDouble Log()
    {
        if (!(High > 0 && double.IsFinite(High)))
            return Math.Log(High);

        // ln(m) = 2 atanh((m - 1)/(m + 1)), for m between sqrt(1/2) and sqrt(2).
        var octaves = Math.ILogB(High);
        octaves += Math.ScaleB(High, -octaves) > Math.Sqrt(2) ? 1 : 0;
        DoubleDouble mantissa = new(Math.ScaleB(High, -octaves), Math.ScaleB(Low, -octaves));
        var s = (mantissa - 1) / (mantissa + 1);
        var square = s * s;
        double rest = 0;
        for (var j = AllTerms - 1; j >= LongTerms; j--)
            rest = rest * square.High + 1.0 / (2 * j + 1);
        DoubleDouble sum = rest;
        for (var j = LongTerms - 1; j >= 0; j--)
            sum = sum * square + Reciprocal(2 * j + 1);
        return octaves * Ln2 + 2 * s * sum;
    }

    private static DoubleDouble Reciprocal(double n) => new(1 / n, Math.FusedMultiplyAdd(-n, 1 / n, 1) / n);

    // An overflow leaves NaN in the low part.
    private static DoubleDouble Joined(double high, double low) =>
        high + low is var sum && double.IsFinite(sum) ? new DoubleDouble(sum, low - (sum - high)) : high;
}
