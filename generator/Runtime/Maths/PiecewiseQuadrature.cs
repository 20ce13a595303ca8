namespace ImperfectEpq.Runtime;

/// <summary>An integral as the sum of its pieces between break points.</summary>
internal static class PiecewiseQuadrature<T>
    where T : struct, IFunction
{
    // A point is probed at these shares of the room beside it: far enough out that a quotient such as (e^t - 1 - t)/t^2 has digits left.
    private const double FarProbe = 1e-2;
    private const double NearProbe = 1e-3;
    private const double SmoothChange = 0.1;

    public static double Integrate(T body, in BreakPoints points)
    {
        // A rough size of the whole spares the work on pieces that hold next to nothing.
        double size = 0;
        for (double from = points.Lower, to; from < points.Upper; from = to)
        {
            to = points.After(from);
            var rough = double.IsFinite(to - from) ? Math.Abs(body.Value(from + (to - from) * Panel.OffCentre)) * (to - from) : 0;
            size += double.IsFinite(rough) ? rough : 0;
        }

        Estimate total = default;
        var startsSingular = false;
        for (double from = points.Lower, to; from < points.Upper && !double.IsNaN(total.Error); from = to)
        {
            to = points.After(from);
            while (to < points.Upper && points.MayBeSingular(to) && IsSmooth(ref body, points, from, to))
                to = points.After(to);
            var endsSingular = points.MayBeSingular(to);

            // Only the logarithmic scale tells a pole by its shape, however little weight the integrand has around it.
            total +=
                (startsSingular || endsSingular) && double.IsFinite(to - from)
                    ? Quadrature<T>.FromBothEnds(body, from, to, size)
                    : Quadrature<T>.Over(ref body, from, to, size);
            startsSingular = endsSingular;
        }

        return total.IsTolerable ? total.Value : double.NaN;
    }

    /// <summary>Whether the integrand passes smoothly through a zero of a divisor. Rounding would spoil a piece ending there.</summary>
    private static bool IsSmooth(ref T body, in BreakPoints points, double from, double at)
    {
        var room = Math.Min(Math.Min(at - from, points.After(at) - at), Math.Max(Math.Abs(at), 1));
        double before = body.Value(at - NearProbe * room),
            after = body.Value(at + NearProbe * room),
            farther = body.Value(at - FarProbe * room) + body.Value(at + FarProbe * room);
        return Math.Abs(after - before) + Math.Abs(before + after - farther) < SmoothChange * Math.Abs(farther);
    }
}
