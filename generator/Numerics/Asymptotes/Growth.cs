namespace ImperfectEpq.Numerics;

/// <summary>
/// How something positive grows from its value of 1 at s = 1, as s runs to infinity:
/// e^(Rate (s - 1)) s^Power (1 + ln(s)/LogUnit)^LogPower. Each exponent may move about in its interval as s does.
/// </summary>
/// <param name="Rate">The exponential rate.</param>
/// <param name="Power">The power of s.</param>
/// <param name="LogPower">The power of the logarithm.</param>
/// <param name="LogUnit">The same for all that depends on one s, and zero in what does not grow at all.</param>
internal readonly record struct Growth(Interval Rate, Interval Power, Interval LogPower, double LogUnit)
{
    public bool IsLevel => Rate == 0 && Power == 0 && LogPower == 0;

    /// <summary>At every s, this is s to a power in here, since (s - 1)/ln(s) is at least 1 and ln(1 + x)/x at most 1.</summary>
    public Interval Exponent =>
        Rate * new Interval(1, double.PositiveInfinity) + Power + (LogPower == 0 ? 0 : LogPower * new Interval(0, 1) / LogUnit);

    public Interval Range => new(Exponent.Lower >= 0 ? 1 : 0, IsBounded ? 1 : double.PositiveInfinity);
    public bool IsBounded => Exponent.Upper <= 0;

    /// <summary>s itself.</summary>
    public Growth Linear => new(0, 1, 0, LogUnit);
    public Growth Logarithmic => new(0, 0, 1, LogUnit);

    public static Growth operator *(Growth a, Growth b) =>
        new(a.Rate + b.Rate, a.Power + b.Power, a.LogPower + b.LogPower, Math.Max(a.LogUnit, b.LogUnit));

    public static Growth operator /(Growth a, Growth b) => a * b.Pow(-1);

    /// <summary>Covers everything between the two.</summary>
    public static Growth Hull(Growth a, Growth b) =>
        new(
            Interval.Hull(a.Rate, b.Rate),
            Interval.Hull(a.Power, b.Power),
            Interval.Hull(a.LogPower, b.LogPower),
            Math.Max(a.LogUnit, b.LogUnit)
        );

    public Growth Pow(Interval y) => new(Rate * y, Power * y, LogPower * y, LogUnit);
}
