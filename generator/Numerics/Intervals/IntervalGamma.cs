using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>The gamma function on intervals and jets: by monotony for a positive argument, and by reflection for a negative one.</summary>
internal static class IntervalGamma
{
    // The function is convex for a positive argument, and has its least value in here.
    private const double LeastValue = 0.8856031944108886;
    private const double LeastLogarithm = -0.12148629053584963;
    private static readonly Interval Bottom = new(1.46163214, 1.46163215);

    public static Interval Gamma(Interval x) =>
        AtPoles(x)
        ?? (
            x.Lower > 0 || x.IsPoint
                ? Convex(x, end => Around(Maths.Gamma(end), SpecialError), LeastValue)
                : (1 / Reciprocal(x)).Without(Doubts.MayBeUndefined).With(x.Doubts)
        );

    /// <summary>1/gamma(x), which has a value everywhere.</summary>
    public static Interval Reciprocal(Interval x)
    {
        if (x.IsUndefined || x.Lower > 0)
            return 1 / Gamma(x);
        var below = x with { Upper = Math.Min(x.Upper, 0.5) };
        var whole = double.IsFinite(below.Lower) ? Math.Round(below.Middle) : 0;
        var sine = (double.IsEvenInteger(whole) ? 1 : -1) * SineValues.Sine(Interval.Pi * (below - whole), 0);
        var reflected = sine * Gamma(1 - below) / Interval.Pi;
        return x.Upper > 0.5 ? Interval.Hull(reflected, Reciprocal(x with { Lower = 0.5 })) : reflected;
    }

    public static Interval Log(Interval x) =>
        NotBelow(x, 0, closed: false) is { IsUndefined: false } inside
            ? Convex(inside, end => end == 0 ? double.PositiveInfinity : NearZero(Maths.LogGamma(end)), LeastLogarithm)
            : Interval.Undefined;

    public static Interval Polygamma(int order, Interval x)
    {
        if (AtPoles(x) is { } doubtful)
            return doubtful;
        if (x.Lower > 0)
            return Interval.Hull(At(x.Lower), At(x.Upper)).With(x.Doubts);

        // By reflection, the value differs from that at 1 - x by a function of period 1. Each part is computed from 1 up.
        var fraction = x - Math.Floor(x.Lower);
        var (sign, factorial) = (order % 2 == 0 ? 1 : -1, Around(Maths.Gamma(order + 1), SpecialError));
        var poles = factorial * (Pow(Math.Floor(x.Lower) + 1 - x, -order - 1) - sign * Pow(fraction, -order - 1));
        return sign * (Polygamma(order, 1 - x) - Polygamma(order, 2 - fraction)) + Polygamma(order, 1 + fraction) + poles;

        Interval At(double end) => order == 0 ? NearZero(Maths.Polygamma(0, end)) : Around(Maths.Polygamma(order, end), SpecialError);
    }

    /// <summary>The logarithm of the gamma function's size for the order -1, less its value, and then its derivatives.</summary>
    public static Jet Polygamma(int order, Jet x) =>
        x.Compose(n => order + n < 0 ? new(0, 0, x[0].Doubts) : Polygamma(order + n, x[0]) / JetMaths.Factorials[n]);

    public static Jet Log(Jet x) => Polygamma(-1, x).With(0, Log(x[0]));

    private static Interval? AtPoles(Interval x) =>
        x.IsUndefined ? x
        : x.Lower > 0 || Math.Floor(Math.Min(x.Upper, 0)) < x.Lower ? null
        : x.IsPoint ? Interval.Undefined
        : Interval.Unknown;

    // Beside a zero of the function the error is absolute.
    private static Interval NearZero(double value) => Around(value, SpecialError) + new Interval(-SpecialError, SpecialError);

    private static Interval Convex(Interval x, Func<double, Interval> at, double least)
    {
        var ends = Interval.Hull(at(x.Lower), at(x.Upper)).With(x.Doubts);
        return x.Lower < Bottom.Upper && x.Upper > Bottom.Lower ? ends with { Lower = least } : ends;
    }
}
