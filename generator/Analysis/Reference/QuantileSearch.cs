using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>The reference evaluator's quantiles, by bisection on the distribution function.</summary>
internal static class QuantileSearch
{
    private const int MostDoublings = 40;
    private const int Bisections = 60;

    // A value on which the function jumps is tried as a decimal with this many places.
    private const int Scale = 1_000_000;

    public static Real Find(Func<Real, Real> below, Real q)
    {
        if (!q.IsFinite || q.Sign <= 0 || (1 - q).Sign < 0)
            return q.IsFinite ? Real.Undefined : q;
        var (low, high) = ((Real)(-1), (Real)1);
        if (below(high) is { IsFinite: false } none)
            return none;
        for (var i = 0; i < MostDoublings && Reaches(high) != true; i++)
            high = high.Scale(2);
        for (var i = 0; i < MostDoublings && Reaches(low) != false; i++)
            low = low.Scale(2);
        if (Reaches(high) != true || Reaches(low) != false)
            return Real.Unknown;

        for (var i = 0; i < Bisections; i++)
        {
            // Off the exact middle, so that a point which is the quantile of a continuous law is not met early.
            Real middle = (low + (high - low) * Real.Near(0.4999)).Ball.Middle;
            if (Reaches(middle) is not { } reaches)
                return (high - low).Ball.SizeBits < middle.Ball.SizeBits - Bisections / 3 ? Ball.Hull(low.Ball, high.Ball) : Real.Unknown;
            (low, high) = reaches ? (low, middle) : (middle, high);
        }

        var round = Real.Of(new Rational((high * Scale).Ball.Floor(), Scale));
        return Reaches(round) == true && Reaches(round - ((Real)1).Scale(-2 * Bisections)) == false
            ? round
            : Ball.Hull(low.Ball, high.Ball);

        bool? Reaches(Real x) => (below(x) - q).Sign is { } sign ? sign >= 0 : null;
    }
}
