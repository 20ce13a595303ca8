using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>Evaluates the body of a loop at many points, in vectors where it has them.</summary>
internal static class Sampling
{
    /// <summary>A buffer of points is a multiple of this long, which is the most lanes that a vector has.</summary>
    public const int Lanes = 8;

    // Newton's step, relative to the point, beyond which rounding cannot have changed the sign of a value.
    private const double ClearOfRoot = 1e-9;

    /// <summary>Replaces the first <paramref name="count"/> points by their values. The rest of the buffer is scratch space.</summary>
    public static void Values<T>(ref T body, Span<double> points, int count)
        where T : struct, IFunction
    {
        if (!T.HasVectors || !Vector.IsHardwareAccelerated || count == 1)
        {
            foreach (ref var point in points[..count])
                point = body.Value(point);
            return;
        }

        Pad(points, count);
        for (var i = 0; i < count; i += Vector<double>.Count)
            body.Value(new Vector<double>(points[i..])).CopyTo(points[i..]);
    }

    /// <summary>Samples an equation at one point, or at a whole vector of them.</summary>
    public static void ValuesAndSlopes<T>(ref T body, ReadOnlySpan<double> points, Span<RootSample> samples)
        where T : struct, IEquation
    {
        if (points.Length == 1)
        {
            samples[0] = RootSample.Of(ref body, points[0]);
            return;
        }

        // Vectors round differently. A search that found the other sign on coming back to a point would be misled.
        var (values, slopes) = body.Evaluate(new Vector<double>(points));
        for (var i = 0; i < points.Length; i++)
        {
            var isClear = Math.Abs(values[i]) > ClearOfRoot * Math.Abs(slopes[i] * points[i]);
            samples[i] = isClear ? new(points[i], values[i], slopes[i]) : RootSample.Of(ref body, points[i]);
        }
    }

    // A stray number in a spare lane could send the whole vector down a function's slow path.
    private static void Pad(Span<double> points, int count)
    {
        for (var i = count; i % Vector<double>.Count != 0; i++)
            points[i] = points[count - 1];
    }
}
