namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds the zeros and extrema of one feature of a formula, each with the width over which the feature changes by about one: by that
/// amount for an exponent, and by that share of itself for a base.
/// </summary>
internal ref struct FeatureScan<T>(T feature, bool isBase, ref BreakPoints points)
    where T : struct, IEquation
{
    // A cell is level when no slope at its ends would change the feature by more than this across it. Far from its dip, a base
    // such as 1 + |t|^n changes by n times its size, so its limit is below any such n.
    private const double LevelChange = 2;
    private const double LevelShare = 0.5;

    // The nodes of one panel cannot miss what is wider than this share of it.
    private const double WideShare = 1.0 / 16;

    // The scan starts this far inside an end, relative to it and to the range, because a feature is often singular there.
    private const double Inset = 1e-12;

    // An endless range is cut at the powers of Stride up to Farthest, on both sides of zero.
    private const double Stride = 16;
    private const double Farthest = 1L << 60;

    // How often a cell is halved merely because it bends, which is how a pair of extrema shows.
    private const int BendDepth = 8;
    private const int MaxDepth = 200;

    // A feature that is mostly rounding turns everywhere.
    private const int MaxEvaluations = 4000;

    private readonly ref BreakPoints _points = ref points;
    private readonly double _wide = WideShare * (points.Upper - points.Lower);
    private T _feature = feature;
    private double _first;
    private double _last;
    private int _evaluations;

    public void Run()
    {
        var (lower, upper) = (_points.Lower, _points.Upper);
        var scale = Math.Min(upper - lower, 1);
        _first = double.IsFinite(lower) ? lower + Inset * Math.Max(Math.Abs(lower), scale) : Math.Min(-Farthest, Stride * upper);
        _last = double.IsFinite(upper) ? upper - Inset * Math.Max(Math.Abs(upper), scale) : Math.Max(Farthest, Stride * lower);
        if (!(_first < _last) || double.IsInfinity(_first))
            return;

        for (var low = Sample(_first); low.At < _last;)
        {
            var high = Sample(Math.Min(Next(low.At), _last));
            Search(low, high, 0, BendDepth);
            low = high;
        }
    }

    private static bool Differ(double a, double b) => a > 0 ? b <= 0 : a <= 0 && b > 0;

    // A finite range starts as two cells.
    private readonly double Next(double x)
    {
        if (double.IsFinite(_wide))
            return x == _first ? Math.Max(_first / 2 + _last / 2, Math.BitIncrement(x)) : _last;
        return x < -1 ? Math.Min(x / Stride, -1) : Math.Max(x * Stride, 1);
    }

    private RootSample Sample(double x)
    {
        _evaluations++;
        return RootSample.Of(ref _feature, x);
    }

    private readonly bool IsLevel(RootSample sample, double width) =>
        Math.Abs(sample.Slope) * width <= (isBase ? LevelShare * Math.Abs(sample.Value) : LevelChange);

    private readonly bool IsLevel(RootSample low, RootSample high, double width) =>
        IsLevel(low, width) && IsLevel(high, width) && IsLevel(low with { Slope = (high.Value - low.Value) / (high.At - low.At) }, width);

    private void Search(RootSample low, RootSample high, int depth, int bends)
    {
        var width = high.At - low.At;
        var vanishes = isBase && Differ(low.Value, high.Value);
        var turns = Differ(low.Slope, high.Slope);

        // An exponent that falls away from an end has a peak there.
        var peaksAtFirst = !isBase && low.At == _first && low.Slope <= 0 && double.IsFinite(_points.Lower);
        var peaksAtLast = !isBase && high.At == _last && high.Slope >= 0 && double.IsFinite(_points.Upper);
        var holdsSpot = turns || Differ(low.Value, high.Value) || peaksAtFirst || peaksAtLast;

        // Seen from afar, the narrowest dip of a base looks like any other, so a base must be level across the whole cell.
        var reach = isBase ? width : Math.Min(width, _wide);
        var isLevel =
            peaksAtFirst ? IsLevel(high, reach)
            : peaksAtLast ? IsLevel(low, reach)
            : !vanishes && IsLevel(low, high, reach);
        if (isLevel)
        {
            if (holdsSpot && width < _wide)
                Mark(turns ? low.At + width * low.Slope / (low.Slope - high.Slope) : low.At + width / 2, width);
            return;
        }

        var mayHideSpot = bends > 0 && (low.IsDefined != high.IsDefined || !low.LooksMonotone(high));
        if ((!holdsSpot && !mayHideSpot) || _evaluations > MaxEvaluations)
            return;

        var middle = low.At + width / 2;
        if (middle <= low.At || middle >= high.At || depth == MaxDepth)
        {
            if (holdsSpot && low.At > _first && high.At < _last)
                _points.Add(Nearest(low, high), 0);
            return;
        }

        var sample = Sample(middle);
        Search(low, sample, depth + 1, holdsSpot ? BendDepth : bends - 1);
        Search(sample, high, depth + 1, holdsSpot ? BendDepth : bends - 1);
    }

    private static double Nearest(RootSample low, RootSample high) =>
        low.At <= 0 && high.At >= 0 ? 0
        : Math.Abs(low.Value) < Math.Abs(high.Value) ? low.At
        : high.At;

    // A level cell may be far narrower than its spot, where it was cut short by an end or by the grid.
    private void Mark(double centre, double width)
    {
        while (width < _wide && width < Farthest && StaysLevel(centre, -2 * width) && StaysLevel(centre, 2 * width))
            width *= 2;
        if (width < _wide && width < Farthest)
            _points.Add(centre, width);
    }

    private bool StaysLevel(double centre, double step) =>
        centre + step < _first || centre + step > _last || IsLevel(Sample(centre + step), Math.Abs(step));
}
