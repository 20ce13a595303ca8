using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// An integral outwards from an anchor, in the variable u = log2(distance/unit). That makes a singular end or a slow tail a
/// smooth exponential, and treats all scales alike. What lies beyond the doubles is added from the power law seen at their edge.
/// </summary>
internal struct Ray<T> : IFunction
    where T : struct, IFunction
{
    private const double Ln2 = 0.6931471805599453;

    // Distances stay within 2^-500 and 2^500, where their squares are still doubles.
    private const int FarthestOctave = 500;

    // Closer than 2^-40 of a nonzero anchor, an integrand that subtracts the anchor is mostly rounding.
    private const int OctavesBelowAnchor = 40;
    private const int OctavesOfPowerLaw = 4;
    private const double SlowestDecay = 1e-4;
    private const double Negligible = 1e-16;
    private const double MostAtEdges = 1e-5;

    // Where an integrand ends is found to this share of an octave.
    private const double Margin = 1.0 / 16;

    private const int MaxMarks = 48;
    private const int PanelsToSearchForSpike = 48;

    private readonly double _anchor;
    private readonly double _direction;
    private readonly double _unit;
    private T _body;

    // The integrand goes as this power of the distance beside the anchor.
    private double _power;

    private Ray(T body, double anchor, double direction, double unit) =>
        (_body, _anchor, _direction, _unit) = (body, anchor, direction, unit);

    public static bool HasVectors => T.HasVectors;

    [SkipLocalsInit]
    public static Estimate Integrate(T body, double anchor, double direction, double length, double elsewhere)
    {
        var endless = double.IsInfinity(length);
        var ray = new Ray<T>(body, anchor, direction, endless ? Math.Max(1, Math.Abs(anchor)) : length);
        var octave = Math.Log2(ray._unit);
        var nearest = anchor == 0 ? -FarthestOctave - Math.Max(octave, 0) : Math.Log2(Math.Abs(anchor)) - OctavesBelowAnchor - octave;
        nearest = Math.Clamp(nearest, -2 * FarthestOctave, -2 * OctavesOfPowerLaw);
        if (anchor != 0)
            ray.MeasurePower(nearest);

        Span<Mark> inner = stackalloc Mark[MaxMarks],
            outer = stackalloc Mark[MaxMarks];
        inner = inner[..ray.Survey(inner, nearest)];
        outer = outer[..ray.Survey(outer, endless ? Math.Max(FarthestOctave - octave, 2 * OctavesOfPowerLaw) : 0)];
        var peak = Math.Max(Math.Max(Peak(inner), Peak(outer)), elsewhere);

        var panels = new Panels(stackalloc Panel[Panels.CapacityFor(length, anchor)]);
        var innerEdge = ray.Cover(ref panels, inner, peak);
        var outerEdge = endless ? ray.Cover(ref panels, outer, peak) : default;
        while (elsewhere == 0 && panels.Total.Magnitude == 0 && panels is { Count: > 0 and < PanelsToSearchForSpike, IsFull: false })
            panels.Split(ref ray, Coarsest(panels));
        for (int worst; (worst = panels.Worst(elsewhere)) >= 0;)
            panels.Split(ref ray, worst);

        // Endless oscillation passes for noise, but unlike noise it does not fade towards the edges.
        var total = panels.Total + innerEdge + outerEdge;
        return innerEdge.Error + outerEdge.Error <= MostAtEdges * (total.Magnitude + elsewhere) ? total : Estimate.Failed;
    }

    public double Value(double x)
    {
        var distance = _unit * double.Exp2(x);
        var point = _anchor + _direction * distance;
        if (point == _anchor)
            point = _direction > 0 ? Math.BitIncrement(point) : Math.BitDecrement(point);

        // Rounding has moved the point, which matters beside a singular anchor.
        var correction = _power == 0 ? 1 : Math.Pow(distance / Math.Abs(point - _anchor), _power);
        return _body.Value(point) * distance * correction * Ln2;
    }

    public Vector<double> Value(Vector<double> x)
    {
        var (anchor, distance) = (new Vector<double>(_anchor), _unit * Maths.Exp(x * Ln2));
        var beside = _direction > 0 ? Math.BitIncrement(_anchor) : Math.BitDecrement(_anchor);
        var point = anchor + _direction * distance;
        point = Vector.ConditionalSelect(Vector.Equals(point, anchor), new(beside), point);
        var correction = _power == 0 ? Vector<double>.One : Maths.Pow(distance / Vector.Abs(point - anchor), new(_power));
        return _body.Value(point) * distance * correction * Ln2;
    }

    private static double Peak(ReadOnlySpan<Mark> marks)
    {
        double peak = 0;
        foreach (var mark in marks)
            peak = double.IsFinite(mark.Value) ? Math.Max(peak, Math.Abs(mark.Value)) : peak;
        return peak;
    }

    private static int Coarsest(in Panels panels)
    {
        static double Coarseness(in Panel panel) => panel.Width / (16 + panel.Middle * panel.Middle);
        var coarsest = 0;
        for (var i = 1; i < panels.Count; i++)
            coarsest = Coarseness(panels[i]) > Coarseness(panels[coarsest]) ? i : coarsest;
        return coarsest;
    }

    private void MeasurePower(double nearest)
    {
        var near = _anchor + _direction * _unit * double.Exp2(nearest);
        var far = _anchor + _direction * _unit * double.Exp2(nearest + OctavesOfPowerLaw);
        if (near == _anchor)
            return;
        var power = Math.Log(_body.Value(far) / _body.Value(near)) / Math.Log((far - _anchor) / (near - _anchor));
        _power = power is > -1 and < -SlowestDecay ? power : 0;
    }

    /// <summary>Samples from u = 0 to the limit in growing steps, and returns the count.</summary>
    private int Survey(Span<Mark> marks, double limit)
    {
        var count = 0;
        for (double reach = 0; ; reach += Math.Max(2, reach / 2))
        {
            var u = Math.CopySign(Math.Min(reach, Math.Abs(limit)), limit);
            marks[count++] = new(u, Value(u));
            if (u == limit)
                return count;
        }
    }

    /// <summary>Lays panels between the marks for as far as the integrand matters, and returns the integral beyond them.</summary>
    private Estimate Cover(ref Panels panels, scoped Span<Mark> marks, double peak)
    {
        var last = marks.Length - 1;
        var beyond = default(Estimate);
        if (double.IsFinite(marks[last].Value))
        {
            beyond = DrownsInRounding(marks, peak) ? Estimate.Failed : Extrapolate(marks[last]);
        }
        else
        {
            // Overflow times underflow is forgiven only where the integrand has already vanished.
            while (last > 0 && !double.IsFinite(marks[last - 1].Value))
                last--;
            if (last == 0 || (marks[last].At > 0 && double.IsInfinity(marks[last].Value)))
                return Estimate.Failed;
            marks[last] = LastDefined(marks[last - 1], marks[last].At);
            if (marks[last].At == 0 || !(Math.Abs(marks[last].Value) <= Negligible * peak))
                return Estimate.Failed;
        }

        while (last > 1 && Math.Abs(marks[last].Value) + Math.Abs(marks[last - 1].Value) < Negligible * peak)
            last--;
        for (var i = 0; i < last; i++)
        {
            var (from, to) = marks[i].At < marks[i + 1].At ? (marks[i], marks[i + 1]) : (marks[i + 1], marks[i]);
            if (from.At < to.At)
                panels.Add(Panel.Measure(ref this, from.At, to.At, from.Value, to.Value));
        }

        return beyond;
    }

    /// <summary>
    /// A mark a little short of where the integrand ends, so that a zero at the edge of its domain does not pass for a tail.
    /// </summary>
    private Mark LastDefined(Mark defined, double undefined)
    {
        var at = defined.At;
        while (Math.Abs(undefined - at) > Margin)
        {
            var middle = (at + undefined) / 2;
            (at, undefined) = double.IsFinite(Value(middle)) ? (middle, undefined) : (at, middle);
        }

        at -= Math.CopySign(Margin, undefined);
        return Math.Abs(at) > Math.Abs(defined.At) && at * undefined > 0 ? new(at, Value(at)) : defined;
    }

    /// <summary>
    /// Whether the integrand drops to zero far out while it still matters, as ln(t + 2) - ln(t) does once its terms round to one double.
    /// </summary>
    private bool DrownsInRounding(ReadOnlySpan<Mark> marks, double peak)
    {
        var zeros = marks.Length;
        while (zeros > 0 && marks[zeros - 1].Value == 0)
            zeros--;
        if (zeros == 0 || zeros == marks.Length || marks[zeros].At < OctavesBelowAnchor)
            return false;
        var (last, beyond) = (marks[zeros - 1], marks[zeros].At);
        while (beyond - last.At > Margin)
        {
            var middle = (last.At + beyond) / 2;
            (last, beyond) = Value(middle) is var value && value == 0 ? (last, middle) : (new(middle, value), beyond);
        }

        return Math.Abs(last.Value) > MostAtEdges * peak;
    }

    /// <summary>The integral past the edge, from the rate of decay there. A second reading of the rate gives the error.</summary>
    private Estimate Extrapolate(Mark edge)
    {
        if (edge.Value == 0)
            return default;
        var step = Math.CopySign(OctavesOfPowerLaw, -edge.At);
        double second = Value(edge.At + step),
            third = Value(edge.At + 2 * step);
        double rate = Math.Log(second / edge.Value) / OctavesOfPowerLaw,
            check = Math.Log(third / second) / OctavesOfPowerLaw;
        if (rate > SlowestDecay && check > SlowestDecay)
            return new(edge.Value / rate, Math.Abs(edge.Value / rate - edge.Value / check), Math.Abs(edge.Value / rate));

        // A steady failure to decay is divergence, however small; anything else is noise or oscillation.
        return Math.Abs(rate - check) < SlowestDecay ? Estimate.Failed : new(0, Math.Abs(edge.Value) + Math.Abs(second), 0);
    }

    private readonly record struct Mark(double At, double Value);
}
