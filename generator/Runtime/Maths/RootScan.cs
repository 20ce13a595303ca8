using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>Finds the smallest root by walking from the left, and looks closer wherever values and slopes do not tell one story.</summary>
internal struct RootScan<T>
    where T : struct, IEquation
{
    private const int CellsOfFiniteRange = 32;

    // Steps double the distance from the start and from zero between these sizes, and stride outside them.
    private const double SmallestOrdinary = 1e-6;
    private const double LargestOrdinary = 1e12;
    private const double Stride = 1e12;
    private const double Largest = 1e300;

    // How often a cell is halved merely because it bends.
    private const int BendDepth = 5;

    // A cell that is undefined at both ends is halved this often, at everyday sizes, in case part of it is defined.
    private const int IslandDepth = 3;
    private const double SmallestIsland = 1e-3;
    private const double LargestIsland = 1e6;
    private const int MaxDepth = 160;
    private const int MaxEvaluations = 20_000;

    // On a plateau, values and slopes change the residual by less than these shares. Halving the way to a dip's tail makes a slope
    // grow at least eightfold.
    private const double LevelValues = 1e-14;
    private const double LevelSlopes = 1e-10;
    private const double AlikeSlopes = 6;

    private T _body;
    private double _end;
    private int _evaluations;

    public static double Smallest(T body, in BreakPoints points)
    {
        var (from, to) = (points.Lower, points.Upper);
        var scan = new RootScan<T> { _body = body, _end = to };
        var widest = (to - from) / CellsOfFiniteRange;
        var end = Math.Min(to, Math.Max(Largest, from));
        var start = RootSample.Of(ref body, Math.Max(from, Math.Min(-Largest, to)));

        // Zeros that reach down to -inf have no smallest.
        if (start.IsFlatZero && FlatStretch<T>.IsZero(ref body, start.At))
            return double.IsFinite(from) ? from : double.NaN;
        var low = scan.Vetted(start);
        if (low.Value == 0 || (low.IsSettled && scan.IsRootAtEnd(low, 1)))
            return low.At;

        Span<double> ahead = stackalloc double[Sampling.Lanes];
        Span<RootSample> samples = stackalloc RootSample[Sampling.Lanes];
        var count = T.HasVectors && Vector.IsHardwareAccelerated ? Vector<double>.Count : 1;
        while (low.At < end)
        {
            // A root close to a pole shows only in the signs on both sides of that pole.
            for (var (i, x) = (0, low.At); i < count; i++)
                ahead[i] = x = Math.Min(Math.Min(Next(x, from, widest), points.After(x, widensSingularPoints: true)), end);
            Sampling.ValuesAndSlopes(ref scan._body, ahead[..count], samples);
            for (var i = 0; i < count && low.At < end; i++)
            {
                var high = scan.Vetted(samples[i]);
                var root = scan.Search(low, high, 0);
                if (scan._evaluations > MaxEvaluations)
                    return double.NaN;
                if (!double.IsNaN(root))
                    return root;
                low = high;
            }
        }

        return low.IsSettled && scan.IsRootAtEnd(low, -1) ? low.At : double.NaN;
    }

    /// <summary>The next point of a scan that started at from.</summary>
    public static double Next(double x, double from, double widest)
    {
        var smallest = Math.Min(SmallestOrdinary, widest / 1024);
        var next = x switch
        {
            < -LargestOrdinary => Math.Min(x / Stride, -LargestOrdinary),
            < 0 => x < -smallest ? x / 2 : 0,
            < LargestOrdinary => Math.Max(2 * x, smallest),
            _ => x * Stride,
        };
        var step = Math.Min(widest, Math.Max(x - from, Math.Max(smallest, SmallestOrdinary * Math.Abs(x))));
        return Math.Max(Math.Min(next, Math.Abs(x) > LargestOrdinary ? x + widest : x + step), Math.BitIncrement(x));
    }

    /// <summary>Rounding may put a root just outside its range. Unlike a pole, it has larger values further in.</summary>
    private bool IsRootAtEnd(RootSample end, int inwards) =>
        Math.Abs(Sample(end.At + inwards * 1e-9 * Math.Abs(end.At)).Value) > 1e3 * Math.Abs(end.Value);

    private bool HasUnderflowed(RootSample undefined) => _body.Evaluate(undefined.At).Value == 0;

    private RootSample Sample(double x) => Vetted(RootSample.Of(ref _body, x));

    private RootSample Vetted(RootSample sample)
    {
        _evaluations++;
        return (sample.Value != 0 && !sample.IsNoise) || sample.IsTrueZero(ref _body) ? sample : sample with { Value = double.NaN };
    }

    /// <summary>
    /// Whether the value has stopped changing, so that the slopes are only rounding. Those on the tails of a narrow dip are as small,
    /// but differ from one another by orders of magnitude.
    /// </summary>
    private static bool IsPlateau(RootSample low, RootSample middle, RootSample high)
    {
        var (size, width) = (Math.Abs(middle.Value), high.At - low.At);
        var steepest = Math.Max(Math.Abs(middle.Slope), Math.Max(Math.Abs(low.Slope), Math.Abs(high.Slope)));
        var flattest = Math.Min(Math.Abs(middle.Slope), Math.Min(Math.Abs(low.Slope), Math.Abs(high.Slope)));
        return Math.Abs(low.Value - middle.Value) + Math.Abs(high.Value - middle.Value) < LevelValues * size
            && steepest * width < LevelSlopes * size
            && steepest < AlikeSlopes * flattest;
    }

    /// <summary>The smallest root in (low, high].</summary>
    private double Search(RootSample low, RootSample high, int depth)
    {
        var mayHideIsland = depth < IslandDepth && Math.Abs(high.At) is > SmallestIsland and < LargestIsland;
        if ((!low.IsDefined && !high.IsDefined && !mayHideIsland) || _evaluations > MaxEvaluations)
            return double.NaN;

        var falls = Math.Sign(low.IsDefined ? low.Value : 0) * low.Slope < 0;
        var rises = Math.Sign(high.IsDefined ? high.Value : 0) * high.Slope > 0;
        var crosses = low.Opposes(high);
        var valley = falls && rises && !crosses;

        // Heading for zero at the left, yet no nearer at the right, or the reverse: there is a turn or a pole between.
        var turns = !crosses && (Math.Abs(high.Value) > Math.Abs(low.Value) ? falls : rises && Math.Abs(high.Value) < Math.Abs(low.Value));
        var middle = RootSample.Between(low.At, high.At);
        var canSplit = middle > low.At && middle < high.At && depth < MaxDepth;
        var split =
            valley
            || !low.IsDefined
            || !high.IsDefined
            || high is { Value: 0, Slope: 0, At: not 0 }
            || (depth < (turns ? 3 * BendDepth : BendDepth) && !low.LooksMonotone(high));
        if (crosses && !(split && canSplit))
        {
            var crossing = Newton<T>.InBracket(ref _body, low, high);
            if (!double.IsNaN(crossing))
                return crossing;

            // A root may lie beside the pole or gap that was found instead.
            split = depth < 3 * BendDepth;
        }

        if (split && canSplit)
        {
            var sample = Sample(middle);
            if (IsPlateau(low, sample, high))
                return double.NaN;
            var root = Search(low, sample, depth + 1);
            return double.IsNaN(root) ? Search(sample, high, depth + 1) : root;
        }

        // Where a stretch of zeros starts, only the double before it has the slope that the root's derivatives need.
        // The end of the range is kept exact, since an open one excludes it.
        if (high.IsFlatZero && !canSplit && falls && low.IsSettled && _body.Evaluate(Math.BitIncrement(high.At)).Value == 0)
            return high.At == _end ? _end : low.At;

        // The floor of a valley, or the edge of the domain, may touch zero between two doubles.
        if (high.Value == 0 || (!canSplit && rises && high.IsSettled && (valley || (!low.IsDefined && !HasUnderflowed(low)))))
            return high.At;
        return !canSplit && falls && low.IsSettled && (valley || !high.IsDefined) ? low.At : double.NaN;
    }
}
