namespace ImperfectEpq.Numerics;

/// <summary>A function of s >= 1 that is its growth times a factor, which may move about in its interval as s does.</summary>
internal readonly record struct Term(Interval Factor, Growth Growth)
{
    public bool IsZero => Factor is { Lower: 0, Upper: 0 };
    public Interval Range => Factor * Growth.Range;

    public static implicit operator Term(Interval factor) => new(factor, default);

    public static Term operator *(Term a, Term b) => new(a.Factor * b.Factor, a.Growth * b.Growth);

    /// <summary>The one that grows faster takes the other into its factor.</summary>
    public static Term operator +(Term a, Term b)
    {
        if (a.IsZero || b.IsZero)
            return new(a.Factor + b.Factor, a.IsZero ? b.Growth : a.Growth);
        if ((b.Growth / a.Growth).IsBounded)
            return a with { Factor = a.Factor + b.Over(a.Growth) };
        if ((a.Growth / b.Growth).IsBounded)
            return b with { Factor = b.Factor + a.Over(b.Growth) };

        // Terms of one sign add up to a weighted mean of their growths. Others may cancel, which leaves only a bound on the size.
        var between = Growth.Hull(a.Growth, b.Growth);
        return (a.Factor * b.Factor).Lower >= 0
            ? new(a.Factor + b.Factor, between)
            : new(a.Factor * new Interval(0, 1) + b.Factor * new Interval(0, 1), between);
    }

    private Interval Over(Growth growth) => Factor * (Growth / growth).Range;
}
