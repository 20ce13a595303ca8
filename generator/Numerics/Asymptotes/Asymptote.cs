namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses a function of s on the whole of [1, inf) as an interval plus a term that grows or decays. It says what an interval
/// cannot: that t e^-t has a small tail, or that 1/t^2 - 1/t is positive near zero.
/// </summary>
internal readonly record struct Asymptote
{
    public Asymptote(Interval offset, Term rest) =>
        (Offset, Rest) =
            rest.IsZero || rest.Growth.IsLevel || rest.Factor.IsUndefined || offset.IsUndefined
                ? (offset + rest.Factor, default(Term))
                : (offset.With(rest.Factor.Doubts), rest with { Factor = rest.Factor.Without(rest.Factor.Doubts) });

    /// <summary>It is kept apart so that it can cancel, as in 1 - e^(-1/s). It carries all the doubts.</summary>
    public Interval Offset { get; }
    public Term Rest { get; }

    /// <summary>The whole as one term.</summary>
    public Term Leading => Offset + Rest;
    public Interval Range => Offset + Rest.Range;

    /// <summary>
    /// An interval with every sign that the function takes. Unlike the range, it leaves out a zero that is only approached.
    /// </summary>
    public Interval Signs => Range.Contains(0) ? Leading.Factor : Range;

    public static implicit operator Asymptote(Interval values) => new(values, default);

    public static implicit operator Asymptote(Term term) => new(0, term);

    public static Asymptote operator -(Asymptote a) => new(-a.Offset, a.Rest with { Factor = -a.Rest.Factor });

    public static Asymptote operator +(Asymptote a, Asymptote b) => new(a.Offset + b.Offset, a.Rest + b.Rest);

    public static Asymptote operator -(Asymptote a, Asymptote b) => a + -b;

    // A product may not grow at all, and then it belongs to the offset.
    public static Asymptote operator *(Asymptote a, Asymptote b) =>
        new Asymptote(a.Offset * b.Offset, a.Rest * b.Rest) + new Asymptote(0, a.Offset * b.Rest + b.Offset * a.Rest);

    public static Asymptote operator /(Asymptote a, Asymptote b) => a * AsymptoteMaths.ConstantPower(b, -1);

    /// <summary>A point that leaves a nonzero start for infinity: start times s.</summary>
    public static Asymptote Leaving(double start) => new Term(start, new(0, 1, 0, LogUnitOf(start)));

    /// <summary>A point that closes in on an end from a start, and never reaches it: end + (start - end)/s.</summary>
    public static Asymptote Nearing(double end, double start) =>
        new(end, new((Interval)start - end, new(0, -1, 0, LogUnitOf(start - end))));

    /// <summary>f of this by the mean value theorem, or null unless this stays within bounds inside which f has a slope.</summary>
    public Asymptote? Through(Func<Jet, Jet> function)
    {
        if (Rest.IsZero)
            return function(Offset)[0];
        if (!Rest.Growth.IsBounded)
            return null;
        var along = function(Jet.Variable(Range));
        return along[0].IsContinuous && along[1] is { IsContinuous: true, IsBounded: true }
            ? new(function(Offset)[0], along[1] * Rest)
            : null;
    }

    /// <summary>The integral over s from 1 to infinity. It is undefined where it is shown to diverge.</summary>
    public Interval Integral()
    {
        // In u = ln(s), the integrand is s times as large, and lies between two exponentials.
        var (factor, growth) = Leading;
        growth *= growth.Linear;
        var decay = -growth.Exponent;
        if (factor is { IsUndefined: true } or { Lower: 0, Upper: 0 })
            return factor;
        if (decay.Lower > 0)
            return factor / decay;
        if (growth.LogPower.Upper < -1 && growth with { LogPower = 0 } is { IsBounded: true } others)
            return factor * others.Range * growth.LogUnit / (-growth.LogPower - 1);
        var diverges = (growth * growth.Logarithmic).Exponent.Lower >= 0;
        return diverges && !factor.Contains(0) ? Interval.Undefined : Interval.Unknown;
    }

    // With this unit, the logarithm of size*s or size/s is a multiple of the logarithmic growth.
    private static double LogUnitOf(double size) => Math.Clamp(Math.Abs(Math.Log(Math.Abs(size))), 1, 1000);
}
