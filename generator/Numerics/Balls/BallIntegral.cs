namespace ImperfectEpq.Numerics;

/// <summary>
/// Quadrature on balls, by the cheapest way that settles: one Gauss panel, the double-exponential rule, halved panels, and last
/// panels in the logarithm of the distance from each end.
/// </summary>
internal sealed class BallIntegral(int precision)
{
    private const int MostGoalBits = 96;
    private const int MaxPanels = 160;

    // A result with fewer good bits than this may as well be a divergent integral.
    private const int FewestGoodBits = 20;

    // An end that needs more halvings than this is singular, or has a scale of its own.
    private const int DeepestEndPanel = 5;
    private const int WidestAcrossZeroBits = 4;
    private const double FarthestLogarithm = 5000;

    private readonly int _goalBits = GoalBits(precision);
    private readonly BallRule _rule = new(precision);
    private readonly DoubleExponential _quick = new(precision, GoalBits(precision));

    public Ball Integrate(Func<Ball, Ball> body, Ball from, Ball to)
    {
        var width = to - from;
        if (width.IsZero || (from.Kind == BallKind.Infinite && to.Kind == from.Kind && from.Sign == to.Sign))
            return 0;
        if (width.Sign is not { } direction)
            return width.IsFinite ? width * body(Ball.Hull(from, to)) : width;
        if (direction < 0)
            return -Integrate(body, to, from);

        var crossesZero = from.Sign < 0 && to.Sign > 0;
        var result = crossesZero && (!width.IsFinite || width.SizeBits > WidestAcrossZeroBits) ? Ball.Unknown : Piece(body, from, to);
        if (crossesZero && result.Kind == BallKind.Unknown)
            result = Piece(body, from, 0) + Piece(body, 0, to);
        return result.EstimatedIf(true);
    }

    private static int GoalBits(int precision) => Math.Min(precision / 2 + 16, MostGoalBits);

    private Ball Piece(Func<Ball, Ball> body, Ball from, Ball to)
    {
        (from, to) = (from.WithPrecision(precision), to.WithPrecision(precision));
        if (!from.IsFinite || !to.IsFinite)
        {
            var (anchor, unit) = from.IsFinite ? (from, from.Middle.Abs() + 1) : (to, -(to.Middle.Abs() + 1));
            return _quick.Outwards(body, anchor, unit) ?? Ray(body, anchor, unit, endless: true);
        }

        var inset = (to - from).Scale(-_goalBits - 8);
        var whole = BallPanel.Measure(_rule, body, from, to, body(from + inset), body(to - inset), 0);
        if (whole.AtFrom.IsUndefined || whole.AtTo.IsUndefined)
            return Ball.Undefined;
        if (whole.ErrorBits <= whole.Magnitude.SizeBits - _goalBits)
            return whole.Value;
        var half = (to - from).Scale(-1);
        return _quick.Between(body, from, to)
            ?? Refine(body, [whole], watchEnds: true)
            ?? Ray(body, from, half, endless: false) + Ray(body, to, -half, endless: false);
    }

    /// <summary>
    /// Halves the worst panel until the goal is met. Null when that was asked to watch the ends, and the trouble is there.
    /// </summary>
    private Ball? Refine(Func<Ball, Ball> body, List<BallPanel> panels, bool watchEnds)
    {
        var magnitude = panels.Aggregate((Ball)0, (sum, panel) => sum + panel.Magnitude);
        while (panels.Count < MaxPanels && panels.TrueForAll(panel => panel.Gaps <= 1))
        {
            var worst = panels.MaxBy(panel => panel.ErrorBits)!;
            if (worst.ErrorBits <= magnitude.SizeBits - _goalBits)
                break;
            var index = panels.FindIndex(panel => ReferenceEquals(panel, worst));
            if (watchEnds && worst.Depth >= DeepestEndPanel && (index == 0 || index == panels.Count - 1))
                return null;

            var middle = (worst.From + worst.To).Scale(-1);
            panels[index] = BallPanel.Measure(_rule, body, worst.From, middle, worst.AtFrom, worst.AtMiddle, worst.Depth + 1);
            panels.Insert(index + 1, BallPanel.Measure(_rule, body, middle, worst.To, worst.AtMiddle, worst.AtTo, worst.Depth + 1));
            magnitude = panels.Aggregate((Ball)0, (sum, panel) => sum + panel.Magnitude);
        }

        var total = panels.Aggregate((Ball)0, (sum, panel) => sum + panel.Value);
        return !total.IsFinite || panels.Max(panel => panel.ErrorBits) <= magnitude.SizeBits - FewestGoodBits ? total : Ball.Unknown;
    }

    /// <summary>The integral between the anchor and anchor + unit, or on to infinity, in u = ln(distance/|unit|).</summary>
    private Ball Ray(Func<Ball, Ball> body, Ball anchor, Ball unit, bool endless)
    {
        Ball Stretched(Ball u)
        {
            var offset = unit * BallMaths.Exp(u);
            return body(anchor + offset) * offset.Abs();
        }

        List<Mark> inner = Survey(Stretched, -1),
            outer = endless ? Survey(Stretched, 1) : [];
        if (inner.Concat(outer).Any(mark => mark.Value.IsUndefined))
            return Ball.Undefined;
        var peakBits = inner.Concat(outer).Where(mark => mark.Value.IsFinite).Select(mark => mark.Value.SizeBits).DefaultIfEmpty().Max();
        var beyond = Trim(inner, peakBits) + (endless ? Trim(outer, peakBits) : 0);
        if (!beyond.IsFinite)
            return beyond;

        List<Mark> marks = [.. Enumerable.Reverse(inner), .. outer.Skip(1)];
        var panels = marks.Zip(marks.Skip(1), (a, b) => BallPanel.Measure(_rule, Stretched, a.At, b.At, a.Value, b.Value, 0));
        return Refine(Stretched, [.. panels], watchEnds: false)!.Value.Widen(beyond);
    }

    /// <summary>Samples in growing steps. Where precision runs out, as it does beside a nonzero anchor, the steps shrink again.</summary>
    private List<Mark> Survey(Func<Ball, Ball> body, int direction)
    {
        List<Mark> marks = [];
        double reached = 0,
            growth = 0.5;
        for (double reach = 0; reach < FarthestLogarithm && growth > 0.01; reach = reached + growth * Math.Max(3, reached))
        {
            var u = Ball.FromDouble(direction * reach, precision);
            var value = body(u);
            if (value.Kind == BallKind.Unknown && marks.Count > 0)
            {
                growth /= 4;
                continue;
            }

            marks.Add(new(u, value));
            reached = reach;
        }

        return marks;
    }

    /// <summary>Drops the marks past which the integrand is negligible, and returns a bound on the integral beyond the rest.</summary>
    private Ball Trim(List<Mark> marks, long peakBits)
    {
        bool IsNegligible(Mark mark) => mark.Value.IsFinite && (mark.Value.IsZero || mark.Value.SizeBits < peakBits - _goalBits - 8);
        while (marks.Count > 2 && IsNegligible(marks[^1]) && IsNegligible(marks[^2]) && !marks.TrueForAll(mark => mark.Value.IsZero))
            marks.RemoveAt(marks.Count - 1);

        // Noise has no sign and no rate of decay. Otherwise the decay so far is taken to go on, with room to spare.
        var last = marks[^1];
        if (last.Value.Sign is null or 0)
            return 64 * last.Value;
        var rate = marks.Count < 2 ? Ball.Unknown : BallMaths.Log((marks[^2].Value / last.Value).Abs()) / (last.At - marks[^2].At).Abs();
        var beyond = rate.Sign > 0 ? 4 * last.Value.Abs() / rate : Ball.Unknown;
        return beyond.IsFinite && beyond.SizeBits < peakBits - FewestGoodBits ? beyond.Abs() : Ball.Unknown;
    }

    private readonly record struct Mark(Ball At, Ball Value);
}
