namespace ImperfectEpq.Numerics;

/// <summary>Exp, log and powers on asymptotes.</summary>
internal static class AsymptoteMaths
{
    // ln(x)/x is at most 1/e.
    private static readonly Interval LogOverArgument = new(0, 0.37);

    public static Asymptote Exp(Asymptote x)
    {
        if (x.Through(JetMaths.Exp) is { } near)
            return near;

        // From its value at s = 1, the argument moves by factor*(growth - 1), and so at least as far as with any slower growth.
        var (factor, growth) = x.Rest;
        var start = IntervalMaths.Exp(x.Offset + factor);
        if ((growth / growth.Linear).Range is { Lower: 1 } overLinear)
            return new Term(start, new(factor * overLinear, 0, 0, growth.LogUnit));
        if ((growth / growth.Logarithmic).Range is { Lower: 1 } overLogarithmic)
            return new Term(start, new(0, factor * overLogarithmic / growth.LogUnit, 0, growth.LogUnit));
        return IntervalMaths.Exp(x.Range);
    }

    public static Asymptote Log(Asymptote x)
    {
        if (x.Through(JetMaths.Log) is { } near)
            return near;
        var (factor, growth) = x.Leading;
        if (!(factor.Lower > 0))
            return IntervalMaths.Log(x.Range);
        var power = growth.Power * growth.LogUnit;
        return new Asymptote(IntervalMaths.Log(factor) - growth.Rate, new(growth.Rate, growth.Linear))
            + new Asymptote(-power, new(power + growth.LogPower * LogOverArgument, growth.Logarithmic));
    }

    public static Asymptote Pow(Asymptote x, Asymptote y) =>
        y.Rest.IsZero ? ConstantPower(x, y.Offset)
        : x.Signs.Lower > 0 ? Exp(y * Log(x))
        : IntervalMaths.Pow(x.Range, y.Range);

    public static Asymptote ConstantPower(Asymptote x, Interval y)
    {
        if (x.Offset is not { Lower: 0, Upper: 0 } && x.Through(jet => JetMaths.ConstantPower(jet, y)) is { } near)
            return near;
        var (factor, growth) = x.Leading;
        var power = IntervalMaths.Pow(factor, y);
        return power.MayBeUndefined && !power.IsUndefined
            ? IntervalMaths.Pow(x.Range, y)
            : new Term(power, growth.Pow(y.Without(y.Doubts)));
    }
}
