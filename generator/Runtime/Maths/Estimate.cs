namespace ImperfectEpq.Runtime;

/// <summary>
/// An integral, its likely error, and what that error is judged by: the integral of the absolute value, and the further error that
/// the integrand's own rounding has been seen to cause.
/// </summary>
internal readonly record struct Estimate(double Value, double Error, double Magnitude, double Noise = 0)
{
    public const double Goal = 4e-12;
    private const double Tolerable = 2e-10;

    // Near underflow an integrand has too few digits for a relative test.
    private const double SmallestError = 1e-305;

    public static Estimate Failed => new(double.NaN, double.NaN, double.NaN);

    public bool IsTolerable => double.IsFinite(Magnitude) && Error <= Tolerable * Magnitude + Noise + SmallestError;

    public static Estimate operator +(Estimate a, Estimate b) =>
        new(a.Value + b.Value, a.Error + b.Error, a.Magnitude + b.Magnitude, a.Noise + b.Noise);

    /// <summary>Whether more work is pointless, given the magnitude of the other parts of the same integral.</summary>
    public bool MeetsGoal(double elsewhere) => Error <= Goal * (Magnitude + elsewhere) + Noise;
}
