namespace ImperfectEpq.Runtime;

/// <summary>
/// Finds where a function is least, by walking from the left and going to the floor of every valley. The answer is an end or a point
/// of zero slope, since only those have known derivatives. There is none if some other point is seen to be lower.
/// </summary>
internal struct MinimumScan<T>
    where T : struct, IEquation
{
    private const int CellsOfFiniteRange = 32;
    private const double Largest = 1e300;

    // How often a cell is halved merely because it bends, and how often to reach the edge of the domain or a floor.
    private const int BendDepth = 7;
    private const int MaxDepth = 160;
    private const int MaxEvaluations = 40_000;

    // Values this close, relative to their size and to their change across a cell, are equals.
    private const double Tie = 4e-15;

    // A value from quadrature may be this far below the true floor.
    private const double Noise = 1e-9;

    // A floor has lost all but this share of the slope around it. A kink or a pole has not.
    private const double Level = 1e-6;

    // A stretch this narrow, relative to its place, is all but a point.
    private const double Sliver = 1e-6;

    private T _body;
    private int _evaluations;
    private double _steepness;
    private double _change;
    private double _lowest;
    private RootSample _best;
    private double _bestSize;

    public static double Least(T body, in BreakPoints points)
    {
        var (from, to) = (points.Lower, points.Upper);
        var scan = new MinimumScan<T>
        {
            _body = body,
            _lowest = double.PositiveInfinity,
            _best = new(double.NaN, double.PositiveInfinity, 0),
        };
        var low = scan.Sample(Math.Max(from, -Largest));
        if (double.IsFinite(from) && (from == to || !(low.Slope < 0)))
            scan.Offer(low);
        for (var end = Math.Min(to, Largest); low.At < end;)
        {
            var next = RootScan<T>.Next(low.At, from, (to - from) / CellsOfFiniteRange);
            var high = scan.Sample(Math.Min(Math.Min(next, points.After(low.At, widensSingularPoints: true)), end));

            // A break point on a floor has slivers around it, whose own slopes are all but rounding.
            var isSliver = high.At - low.At <= Sliver * Math.Max(Math.Abs(high.At), Sliver);
            scan._steepness = Math.Max(isSliver ? scan._steepness : 0, Math.Max(Size(low.Slope), Size(high.Slope)));
            scan._change = Math.Min(Size(low.Slope), Size(high.Slope)) * (high.At - low.At) + Size(high.Value - low.Value);
            if (Math.Min(Math.Abs(low.At), Math.Abs(high.At)) < RootSample.Far)
                scan.Search(low, high, 0);
            low = high;
        }

        if (double.IsFinite(to) && !(low.Slope > 0))
            scan.Offer(low);
        var isLeast = scan._lowest >= scan._best.Value - Noise * scan._bestSize;
        return isLeast && scan._evaluations <= MaxEvaluations && !scan.IsInsidePlateau(from) ? scan._best.At : double.NaN;
    }

    private static double Size(double x) => double.IsFinite(x) ? Math.Abs(x) : 0;

    private static bool HasSlope(RootSample sample) => double.IsFinite(sample.Value) && double.IsFinite(sample.Slope);

    private RootSample Sample(double x)
    {
        _evaluations++;
        var sample = RootSample.Of(ref _body, x);
        _lowest = double.MinNumber(_lowest, sample.Value);
        return sample;
    }

    /// <summary>Whether the function is level up to the best point, which is then not the smallest of equals.</summary>
    private bool IsInsidePlateau(double from) =>
        _best.Slope == 0
        && _best.At > from
        && Sample(Math.Max(from, _best.At - Sliver * Math.Max(Math.Abs(_best.At), Sliver))) is { Slope: 0 } before
        && before.Value == _best.Value;

    private void Offer(RootSample sample)
    {
        var size = Math.Abs(sample.Value) + _change;
        if (double.IsFinite(sample.Value) && sample.Value < _best.Value - Tie * size)
            (_best, _bestSize) = (sample, size);
    }

    private void Search(RootSample low, RootSample high, int depth)
    {
        if ((!HasSlope(low) && !HasSlope(high)) || _evaluations > MaxEvaluations)
            return;
        var secant = (high.Value - low.Value) / (high.At - low.At);
        var isValley = low.Slope <= 0 && high.Slope > 0;
        var isPeak = low.Slope > 0 && high.Slope <= 0;
        var isPlain = isValley || isPeak ? (secant - low.Slope) * (high.Slope - secant) >= 0 : low.LooksMonotone(high);
        var middle = RootSample.Between(low.At, high.At);
        var deepest =
            !HasSlope(low) || !HasSlope(high) ? MaxDepth
            : isPlain ? 0
            : BendDepth;
        if (depth < deepest && middle > low.At && middle < high.At)
        {
            var sample = Sample(middle);
            Search(low, sample, depth + 1);
            Search(sample, high, depth + 1);
        }
        else if (isValley && Floor(low, high) is var floor && Math.Abs(floor.Slope) <= Level * _steepness)
        {
            Offer(floor);
        }
    }

    /// <summary>Where the slope turns positive, by secants with a bisection whenever they are slow.</summary>
    private RootSample Floor(RootSample low, RootSample high)
    {
        var (previous, last) = (low, high);
        for (var i = 0; i < 2 * MaxDepth && low.Slope != 0; i++)
        {
            var secant = last.At - last.Slope * ((last.At - previous.At) / (last.Slope - previous.Slope));
            if (
                secant == last.At
                && Math.Abs(last.Slope) <= Level * _steepness
                && Math.Abs(last.At - previous.At) <= Level * Math.Abs(last.At)
            )
                return last;
            var x = secant > low.At && secant < high.At && i % 4 != 3 ? secant : RootSample.Between(low.At, high.At);
            if (!(x > low.At && x < high.At))
                break;
            (previous, last) = (last, Sample(x));
            if (!HasSlope(last))
                return last;
            (low, high) = last.Slope > 0 ? (low, last) : (last, high);
        }

        return -low.Slope <= high.Slope ? low : high;
    }
}
