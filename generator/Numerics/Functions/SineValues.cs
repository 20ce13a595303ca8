using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;
using static ImperfectEpq.Numerics.IntervalMaths;

namespace ImperfectEpq.Numerics;

/// <summary>The sine of an angle that is advanced by some right angles: none for the sine itself, and one for the cosine.</summary>
internal sealed class SineValues(Function function, int rightAngles) : FunctionValues(function)
{
    // Reducing a larger angle would take more digits of pi than any formula is worth.
    private const int LargestAngleBits = 1100;

    public override double Double(int order, double x) => rightAngles == 0 ? Maths.Sin(x) : Maths.Cos(x);

    public override Interval Interval(int order, Interval x) => Sine(x, rightAngles);

    public override Jet Jet(int order, Jet x) => x.Compose(n => Sine(x[0], rightAngles + n) / JetMaths.Factorials[n]);

    public override Ball Ball(int order, Ball x) => Sine(x, rightAngles);

    public static Interval Sine(Interval x, int rightAngles)
    {
        if (x.IsUndefined || rightAngles >= 2)
            return x.IsUndefined ? x : -Sine(x, rightAngles - 2);
        if (!(x.Width < 2 * Math.PI))
            return new(-1, 1, x.Doubts);

        // The peaks are a quarter of a turn past each whole turn, and the troughs three quarters.
        var ends = Numerics.Interval.Hull(At(x.Lower), At(x.Upper));
        var turns = x / (2 * Numerics.Interval.Pi) + rightAngles / 4.0;
        return new(Passes(0.75) ? -1 : Math.Max(ends.Lower, -1), Passes(0.25) ? 1 : Math.Min(ends.Upper, 1), x.Doubts);

        Interval At(double end) => end == 0 ? rightAngles : Around(rightAngles == 0 ? Math.Sin(end) : Math.Cos(end), LibraryError);
        bool Passes(double phase) => !x.IsPoint && turns - phase is var past && Math.Floor(past.Upper) >= past.Lower;
    }

    public static Ball Sine(Ball x, int rightAngles)
    {
        if (!x.IsFinite)
            return x.Kind == BallKind.Infinite ? Numerics.Ball.Undefined : x;
        if (x.SizeBits > LargestAngleBits || x.Radius.SizeBits > 0)
            return Numerics.Ball.Hull(-1, 1).EstimatedIf(x.IsEstimated);

        var precision = x.Precision + (int)Math.Max(x.SizeBits, 0) + BallMaths.GuardBits;
        var rightAngle = BallMaths.Pi(precision).Scale(-1);
        var count = (x.Middle / rightAngle + ((Ball)1).Scale(-1)).Floor();
        var rest = x.Middle.WithPrecision(precision) - Numerics.Ball.FromInteger(count, precision) * rightAngle;
        var quadrant = (int)((count + rightAngles) & 3);
        var (square, odd) = (-(rest * rest), 1 - quadrant % 2);
        var value = BallMaths.Series(
            odd == 1 ? rest : Numerics.Ball.FromRational(1, precision),
            (term, j) => term * square / ((2 * j + odd - 1) * (2 * j + odd))
        );

        // The slope is at most 1.
        return (quadrant < 2 ? value : -value).WithPrecision(x.Precision).Widen(x.Radius).EstimatedIf(x.IsEstimated);
    }
}
