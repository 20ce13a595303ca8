namespace ImperfectEpq.Runtime;

/// <summary>An equation's value and slope at one point.</summary>
internal readonly record struct RootSample(double At, double Value, double Slope)
{
    /// <summary>A value below this may be on its way to underflow.</summary>
    public const double Faded = 1e-250;

    /// <summary>So far out, a value that settles at zero has only fallen below its own rounding, as u/(u - 1) - 1 does.</summary>
    public const double Far = 1e12;

    private const double Subnormal = 1e-306;
    private const double FewUlps = 4e-16;
    private const double ShortStep = 1e-10;

    public bool IsDefined => !double.IsNaN(Value);
    public bool IsFlatZero => Value == 0 && !(Math.Abs(Slope) > 0);

    /// <summary>On the way to underflow, the terms of a tail lose their digits and their difference its sign.</summary>
    public bool IsNoise => Value != 0 && Math.Abs(Value) < Subnormal && Math.Abs(Slope) < Subnormal;

    public double NewtonStep => -Value / Slope;

    /// <summary>Whether Newton's step is within rounding of nothing. That is so beside a pole as well as beside a root.</summary>
    public bool IsSettled => double.IsFinite(Slope) && Math.Abs(NewtonStep) <= FewUlps * Math.Abs(At);

    public static RootSample Of<T>(ref T body, double x)
        where T : struct, IEquation
    {
        var (value, slope) = body.Evaluate(x);
        return new(x, value, slope);
    }

    /// <summary>
    /// A point that halves the range, or its count of doubles where it spans many scales. An end if there is none between.
    /// </summary>
    public static double Between(double low, double high)
    {
        if (low < 0 && high > 0)
            return 0;
        double small = Math.Min(Math.Abs(low), Math.Abs(high)),
            large = Math.Max(Math.Abs(low), Math.Abs(high));
        if (large <= 16 * small)
            return low + (high - low) / 2;
        var middle = small == 0 ? Math.Min(large / 16, Math.Max(large * large, large * 1e-16)) : Math.Sqrt(small) * Math.Sqrt(large);
        return high > 0 ? middle : -middle;
    }

    /// <summary>Whether one more Newton step lands within rounding of the root, as the slope has all but stopped changing.</summary>
    public bool IsOneStepAway(RootSample previous) =>
        IsSettled
        || (
            double.IsFinite(Slope)
            && Math.Abs(NewtonStep) <= ShortStep * Math.Abs(At)
            && Math.Abs((previous.Slope / Slope - 1) * NewtonStep) <= FewUlps / 4 * Math.Abs(At)
        );

    /// <summary>Whether the cubic through this sample and a later one is monotone, by Fritsch and Carlson's test.</summary>
    public bool LooksMonotone(RootSample later)
    {
        var secant = (later.Value - Value) / (later.At - At);
        return secant == 0 || !double.IsFinite(secant) || (Slope / secant is >= 0 and <= 3 && later.Slope / secant is >= 0 and <= 3);
    }

    public bool Opposes(RootSample other) => (Value < 0 && other.Value > 0) || (Value > 0 && other.Value < 0);

    /// <summary>Whether the value is zero in its own right, and not because the function has faded below rounding or underflowed.</summary>
    public bool IsTrueZero<T>(ref T body)
        where T : struct, IEquation
    {
        if (Value != 0)
            return false;
        var step = 1e-3 * Math.Max(Math.Abs(At), 1);
        double before = Math.Abs(body.Evaluate(At - step).Value),
            after = Math.Abs(body.Evaluate(At + step).Value);

        // A stretch of zeros counts only where it starts.
        var meetsStretch = after == 0 && before / (Math.Abs(Slope) * step) is > 0.5 and < 2;
        if ((IsFlatZero || meetsStretch) && Math.Abs(At) < Far)
            return !(before < Faded) && (after > Faded || FlatStretch<T>.IsZero(ref body, At));
        return !(before < Faded || after < Faded);
    }
}
