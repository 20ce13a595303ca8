using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>Chooses how to integrate: one panel, halved panels, and for trouble at an end tanh-sinh or else a logarithmic scale.</summary>
internal static class Quadrature<T>
    where T : struct, IFunction
{
    // Densities peak near zero, so a range wider than this is cut there.
    private const double WidestAcrossZero = 16;

    // The integrand is probed this far inside each end in place of the end itself, or this share of a range narrower than 1.
    private const double ProbeInset = 1e-14;

    // A few units in a node's last place, and the share of an integral beyond which no error is put down to that.
    private const double NodeRounding = 2e-15;
    private const double MostRounding = 0.1;

    // An end that needs a panel under this share of the range is singular, or has a scale of its own.
    private const double NarrowestEndPanel = 1.0 / 40;

    // Halving cuts a smooth integrand's error by far more than this.
    private const double StubbornShare = 1.0 / 256;

    // Before an integral is called zero, it is sampled at octaves from each end, and evenly if it is wide enough to hide a unit spike.
    private const int OctavesSearched = 24;
    private const double SpikeSpacing = 16;
    private const int MostEvenSamples = 256;

    public static double Integrate(T body, double from, double to) =>
        Over(ref body, from, to, 0) is { IsTolerable: true } total ? total.Value : double.NaN;

    /// <summary>The integral over an ascending range, given the magnitude of the other parts of the same integral.</summary>
    public static Estimate Over(ref T body, double from, double to, double elsewhere)
    {
        var crossesZero = from < 0 && to > 0;
        var total = crossesZero && to - from > WidestAcrossZero ? Estimate.Failed : Piece(ref body, from, to, elsewhere);
        if (crossesZero && !(total with { Magnitude = total.Magnitude + elsewhere }).IsTolerable)
        {
            total = Piece(ref body, 0, to, elsewhere);
            if (!double.IsNaN(total.Error))
                total += Piece(ref body, from, 0, elsewhere + total.Magnitude);
        }

        return total;
    }

    private static Estimate Piece(ref T body, double from, double to, double elsewhere)
    {
        if (double.IsInfinity(to))
            return Ray<T>.Integrate(body, from, 1, double.PositiveInfinity, elsewhere);
        if (double.IsInfinity(from))
            return Ray<T>.Integrate(body, to, -1, double.PositiveInfinity, elsewhere);

        var inset = ProbeInset * Math.Min(to - from, 1);
        var first = Math.Max(from + inset, Math.BitIncrement(from));
        var last = Math.Min(to - inset, Math.BitDecrement(to));
        if (first > last)
            return default;

        var whole = Panel.Measure(ref body, from, to, body.Value(first), body.Value(last));
        if (double.IsNaN(whole.AtFrom + whole.AtTo))
            return FromBothEnds(body, from, to, elsewhere);
        if (!whole.Estimate.MeetsGoal(elsewhere) && IsDownToRounding(whole))
            return whole.Estimate with { Error = 0 };
        if (!whole.Estimate.MeetsGoal(elsewhere))
            return Halve(ref body, whole, elsewhere) ?? FromBothEnds(body, from, to, elsewhere);
        return whole.Estimate.Magnitude + elsewhere == 0 && FindNonzero(ref body, from, to) is { } spike
            ? FromBothEnds(body, from, spike, elsewhere) + FromBothEnds(body, spike, to, elsewhere)
            : whole.Estimate;
    }

    // On a range that is narrow beside its ends, as an inner integral's often is, rounding the nodes costs more than the rule does.
    private static bool IsDownToRounding(in Panel panel) =>
        panel.Estimate.Error <= panel.Estimate.Magnitude * Math.Min(NodeRounding * Math.Abs(panel.To) / panel.Width, MostRounding);

    /// <summary>Null when the trouble is at an end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining), SkipLocalsInit]
    private static Estimate? Halve(ref T body, in Panel whole, double elsewhere)
    {
        var panels = new Panels(stackalloc Panel[Panels.CapacityFor(whole.Width, whole.To)]);
        panels.Add(whole);
        var triedTanhSinh = false;
        for (int worst; (worst = panels.Worst(elsewhere)) >= 0;)
        {
            var panel = panels[worst];
            var atEnd = panel.From == whole.From || panel.To == whole.To;
            if (atEnd && panel.Width < NarrowestEndPanel * whole.Width)
                return null;
            if (atEnd && !triedTanhSinh && panels.Count > 1 && panel.Estimate.Error > StubbornShare * whole.Estimate.Error)
            {
                triedTanhSinh = true;
                var rough = panels.Total;
                if (
                    TanhSinh<T>.Integrate(ref body, whole.From, whole.To, rough.Magnitude) is { } quick
                    && Math.Abs(quick.Value - rough.Value) <= rough.Error
                )
                    return quick;
            }

            panels.Split(ref body, worst);
        }

        // Halving may lose sight of a spike that one node had touched.
        return panels.Total.Magnitude == 0 ? null : panels.Total;
    }

    public static Estimate FromBothEnds(T body, double from, double to, double elsewhere)
    {
        var middle = from / 2 + to / 2;
        var left = Ray<T>.Integrate(body, from, 1, middle - from, elsewhere);
        return double.IsNaN(left.Error) ? left : left + Ray<T>.Integrate(body, to, -1, to - middle, elsewhere + left.Magnitude);
    }

    private static double? FindNonzero(ref T body, double from, double to)
    {
        var distance = (to - from) / 16;
        for (var i = 0; i < OctavesSearched; i++, distance /= 2)
        {
            if (from + distance > from && body.Value(from + distance) != 0)
                return from + distance;
            if (to - distance < to && body.Value(to - distance) != 0)
                return to - distance;
        }

        var spacing = Math.Max(SpikeSpacing, (to - from) / MostEvenSamples);
        for (var i = 1; i < MostEvenSamples && from + i * spacing < to; i++)
        {
            if (body.Value(from + i * spacing) != 0)
                return from + i * spacing;
        }

        return null;
    }
}
