using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// The places in a range where a formula changes quickly, so that an integral or a root search cannot step over them. They come from
/// the formula's features: parts of it, such as an exponent, that stay gentle where the formula itself has a spike.
/// </summary>
/// <param name="from">Where the range starts. It may be infinite.</param>
/// <param name="to">Where the range ends. It may be infinite.</param>
public struct BreakPoints(double from, double to)
{
    private const int Capacity = 64;

    // Two features that share a singular point find it within rounding of each other.
    private const double SamePoint = 1e-12;

    // The relative distance between neighbouring doubles.
    private const double Spacing = 2.3e-16;

    private const double PeakReach = 16;

    private Spots _spots;
    private int _count;

    // Where the first place begins for which there was no room.
    private double _firstLost = double.PositiveInfinity;

    // A normal peak has fallen below rounding 16 widths out, and an exponential one at 64. A slower one shows in the value there.
    private static ReadOnlySpan<double> Offsets => [-64, -PeakReach, -4, 0, 4, PeakReach, 64];

    internal readonly double Lower => Math.Min(from, to);
    internal readonly double Upper => Math.Max(from, to);

    /// <summary>Adds the narrow zeros and extrema of an argument of exp or of the normal distribution function.</summary>
    [UnscopedRef]
    public ref BreakPoints Exponent<T>(in T feature)
        where T : struct, IEquation
    {
        Interruption.Check();
        new FeatureScan<T>(feature, isBase: false, ref this).Run();
        return ref this;
    }

    /// <summary>Adds the zeros and the narrow extrema of a divisor, or of what else stands under a power or a logarithm.</summary>
    [UnscopedRef]
    public ref BreakPoints Base<T>(in T feature)
        where T : struct, IEquation
    {
        Interruption.Check();
        new FeatureScan<T>(feature, isBase: true, ref this).Run();
        return ref this;
    }

    /// <summary>As <see cref="Loops.Integral"/>, piece by piece. NaN when there are more than 64 places to look at.</summary>
    public readonly double Integral<T>(in T body)
        where T : struct, IFunction =>
        _count == 0 ? Loops.Integral(body, from, to)
        : _count > Capacity ? double.NaN
        : (from < to ? 1 : -1) * PiecewiseQuadrature<T>.Integrate(body, this);

    /// <summary>As <see cref="Loops.Root"/>, with a sample at each break point. NaN when it lies beyond 64 places.</summary>
    public readonly double Root<T>(in T body)
        where T : struct, IEquation =>
        Loops.HasRoom(from, to) && RootScan<T>.Smallest(body, this) is var root && root < _firstLost ? root : double.NaN;

    /// <summary>As <see cref="Loops.ArgMin"/>, with a sample at each break point. NaN when there are more than 64 places.</summary>
    public readonly double ArgMin<T>(in T body)
        where T : struct, IEquation => Loops.HasRoom(from, to) && _count <= Capacity ? MinimumScan<T>.Least(body, this) : double.NaN;

    /// <summary>Notes a place and the width over which the formula changes there. A singular point has no width.</summary>
    internal void Add(double centre, double width)
    {
        foreach (var spot in Known())
        {
            var isAlike = spot.Width <= 2 * width && width <= 2 * spot.Width;
            if (isAlike && Math.Abs(spot.Centre - centre) <= width + SamePoint * Math.Abs(centre))
                return;
        }

        if (_count < Capacity)
            _spots[_count] = new(centre, width);
        else
            _firstLost = Math.Min(_firstLost, centre - PeakReach * width);
        _count++;
    }

    /// <summary>The first break point above x, or else the upper end. A singular point may be given a few doubles of width.</summary>
    internal readonly double After(double x, bool widensSingularPoints = false)
    {
        var next = Upper;
        foreach (var spot in Known())
        {
            var width = widensSingularPoints ? Math.Max(spot.Width, Spacing * Math.Max(Math.Abs(spot.Centre), Spacing)) : spot.Width;
            foreach (var offset in Offsets)
            {
                var point = spot.Centre + offset * width;
                next = point > x && point < next ? point : next;
            }
        }

        return next;
    }

    internal readonly bool MayBeSingular(double x) => Known().Contains(new Spot(x, 0));

    [UnscopedRef]
    private readonly ReadOnlySpan<Spot> Known() => _spots[..Math.Min(_count, Capacity)];

    private readonly record struct Spot(double Centre, double Width);

    [InlineArray(Capacity)]
    private struct Spots
    {
        private Spot _first;
    }
}
