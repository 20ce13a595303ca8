using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>A function's value at a point, and those of the parts of its formula whose zeros are its features.</summary>
internal sealed record Sample(Real At, Real Value, List<Real> Marks)
{
    // Far enough for a singular end to leave nothing in the sliver, and near enough for the balls to tell its sides apart.
    private const int ZeroBits = 160;
    private const int MostSteps = 2 * ZeroBits;

    /// <summary>A point between two samples at which a mark changes sign, or null.</summary>
    public static Real? Feature(Func<Real, Sample> function, Sample a, Sample b)
    {
        var i = Enumerable.Range(0, a.Marks.Count).FirstOrDefault(i => a.Marks[i].Sign * b.Marks[i].Sign < 0, -1);
        return i < 0 ? (Real?)null : Zero(x => function(x).Marks[i], (a.At, a.Marks[i]), (b.At, b.Marks[i])).At;
    }

    /// <summary>Where a function changes sign, and its value there, by secants with a bisection whenever they are slow.</summary>
    public static (Real At, Real Value) Zero(Func<Real, Real> function, (Real At, Real Value) a, (Real At, Real Value) b)
    {
        var (previous, last) = (a, b);
        for (var i = 0; i < MostSteps && (b.At - a.At).Ball.SizeBits > Math.Max(a.At.Ball.SizeBits, b.At.Ball.SizeBits) - ZeroBits; i++)
        {
            var slope = (last.Value - previous.Value) / (last.At - previous.At);
            var secant = last.At - last.Value / slope;
            var isInside = secant.IsFinite && ((secant.Ball.Middle - a.At) * (b.At - secant.Ball.Middle)).Sign > 0;
            Real x = (isInside && i % 4 != 3 ? secant : (a.At + b.At).Scale(-1)).Ball.Middle;
            var value = function(x);
            if (value.Sign is null or 0)
                return (value.IsFinite ? x.Widen((value * (b.At - a.At) / (b.Value - a.Value)).Scale(8)) : x, value);
            (a, b) = value.Sign == a.Value.Sign ? ((x, value), b) : (a, (x, value));
            (previous, last) = (last, (x, value));
        }

        return (Ball.Hull(a.At.Ball, b.At.Ball), last.Value);
    }
}
