namespace ImperfectEpq.Runtime;

/// <summary>Takes one descent step from a feasible point to a better feasible one, and keeps track of the cost.</summary>
internal ref struct LineSearch
{
    /// <summary>A decision smaller than this is treated as having this size.</summary>
    public const double SmallestSize = 1e-9;

    /// <summary>A relative step this short is as good as a straight line.</summary>
    public const double Short = 1e-5;

    private const double Rounding = 2e-15;

    /// <summary>The relative error allowed in a cost, as from quadrature, when judging a Newton step up to the given size.</summary>
    private const double Inexact = 1e-9,
        InexactStep = 0.1;

    /// <summary>Shares of the fall that the slope promises: enough to accept a step, and more than a parabola gives.</summary>
    private const double Sufficient = 1e-4,
        Promising = 0.56;

    private const int MostTrials = 60;

    public Span<double> Trial,
        Accepted;
    public NewtonStep Step;
    public Restorer Restorer;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Step = new NewtonStep(region, ref arena);
        Restorer = new Restorer(region, ref arena);
        Trial = arena.Take(region.Size);
        Accepted = arena.Take(region.Size);
    }

    /// <summary>The cost at the present point.</summary>
    public double Cost { get; set; }

    /// <summary>Rounding in the cost, and what putting the point exactly on its working rows would change.</summary>
    public double Noise { get; private set; }

    /// <summary>The cost's slope along the step.</summary>
    public double Slope { get; private set; }

    /// <summary>The largest relative change that the step makes in a decision.</summary>
    public double Size { get; private set; }

    /// <summary>Whether the last step was cut short by a bound or a row.</summary>
    public bool WasBlocked { get; private set; }

    /// <summary>Whether the last step tried a point that is undefined or could not be made feasible.</summary>
    public bool MetWall { get; private set; }

    /// <summary>Computes the step from a point; false if there are no derivatives there.</summary>
    public bool Prepare(scoped ReadOnlySpan<double> point)
    {
        ref readonly var frame = ref Step.Frame;
        if (!frame.Region.Differentiate(point, 0))
        {
            return false;
        }

        Step.Compute(point);
        Restorer.Pin(frame);
        double size = 0,
            slope = 0,
            noise = Rounding * Math.Abs(Cost);
        for (int a = 0; a < frame.Size; a++)
        {
            double own = double.MaxNative(Math.Abs(point[frame.Free[a]]), SmallestSize),
                step = Step.Direction[a];
            size = double.MaxNative(size, Math.Abs(step) * (frame.Scale[a] > own ? frame.Scale[a] / own : 1));
            slope += step * Step.Gradient[a];
            noise += step == 0 ? 0 : Rounding * Math.Abs(Step.Gradient[a]);
        }

        for (int face = 0; face < frame.Faces.Count; face++)
        {
            int row = frame.Faces.Label(face);
            noise += row > 0 ? Math.Abs(frame.Faces.Weight(face)) * (Math.Abs(frame.Distance[row]) + (10 * Rounding)) : 0;
        }

        (Size, Slope, Noise) = (size, slope, noise);
        return double.IsFinite(slope);
    }

    /// <summary>Backtracks until the cost falls enough. A <paramref name="trusted"/> step need only be feasible.</summary>
    public bool Advance(scoped Span<double> point, bool trusted)
    {
        double longest = Dense.Largest(Step.Direction[..Step.Frame.Size]);
        double length = Math.Min(1, NewtonStep.Longest / longest),
            obstacle = double.NaN;
        double noise = Step.Curvature == Curvature.Positive && Size < InexactStep ? Noise + (Inexact * Math.Abs(Cost)) : Noise;
        WasBlocked = MetWall = false;
        for (int trials = 0; trials < MostTrials && Move(point, length); trials++)
        {
            double value = Restorer.Restore(Trial, Restorer.FromNearby),
                fall = Cost - value,
                promised = -Slope * length;
            bool tooShortToJudge = promised <= noise && (trials == 0 || WasBlocked) && fall >= -noise;
            if (fall > Sufficient * promised || tooShortToJudge || (trusted && !double.IsNaN(value)))
            {
                Trial.CopyTo(Accepted);
                bool promising = trials == 0 && !trusted && fall > Math.Max(noise, Promising * promised);
                Accept(point, promising ? Extend(point, length, 4 * NewtonStep.Longest / longest, value) : value);
                return true;
            }

            MetWall |= double.IsNaN(value);
            obstacle = trials == 0 ? FirstObstacle(point) : obstacle;
            double parabola = promised / (2 * (promised - fall));
            double shorter = length * (parabola > 0 ? Math.Clamp(parabola, 0.1, 0.5) : 0.3);
            WasBlocked = obstacle < length && (obstacle > shorter || trials > 0);
            length = WasBlocked ? obstacle : shorter;
        }

        return false;
    }

    /// <summary>Puts the point that a multiple of the step leads to in <see cref="Trial"/>; false if it is the same point.</summary>
    public readonly bool Move(scoped ReadOnlySpan<double> point, double length)
    {
        ref readonly var frame = ref Step.Frame;
        point.CopyTo(Trial);
        bool moved = false;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double step = length * Step.Direction[a],
                bend = Step.Bend[a];
            step = bend == 0 || Math.Abs(step) < Short ? step * (1 + (0.5 * bend * step)) : bend * (Math.Exp(bend * step) - 1);
            Trial[i] = step == 0 ? point[i] : frame.Region.Box.Step(i, point[i], point[i] + (step * frame.Scale[a]));
            moved |= Trial[i] != point[i];
        }

        return moved;
    }

    // Doubles the step for as long as the cost goes on falling.
    private double Extend(scoped ReadOnlySpan<double> point, double length, double longest, double value)
    {
        while ((length *= 2) <= longest && Move(point, length))
        {
            double further = Restorer.Restore(Trial, Restorer.FromNearby, worthwhile: value);
            if (!(further < value - Noise))
            {
                break;
            }

            value = further;
            Trial.CopyTo(Accepted);
        }

        return value;
    }

    private void Accept(scoped Span<double> point, double value)
    {
        var reach = Step.Frame.Region.Reach;
        Cost = value;
        for (int i = 0; i < point.Length; i++)
        {
            double change = Math.Abs(Accepted[i] - point[i]);
            reach[i] = change == 0 ? reach[i] : double.MaxNative(double.MaxNative(change, 0.1 * reach[i]), SmallestSize);
            point[i] = Accepted[i];
        }
    }

    // The multiple of the step that first meets an inactive row, or just passes a bound so that clamping lands on it exactly.
    private readonly double FirstObstacle(scoped ReadOnlySpan<double> point)
    {
        ref readonly var frame = ref Step.Frame;
        double first = double.PositiveInfinity;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double bound = Step.Direction[a] > 0 ? frame.Region.Box.Upper[i] : frame.Region.Box.Lower[i];
            double room = (bound - point[i]) / frame.Scale[a],
                bend = Step.Bend[a];
            room = bend == 0 || Math.Abs(room) < Short ? room : bend * Math.Log(1 + (bend * room));
            first = room / Step.Direction[a] is > 0 and var length ? Math.Min(first, length * (1 + Short)) : first;
        }

        // Restoring a trial point may have replaced the derivatives.
        frame.Region.Differentiate(point, 0);
        for (int row = 1; row < frame.Region.RowCount; row++)
        {
            double rate = frame.Norm[row] > 0 && frame.Distance[row] > NewtonStep.ActiveDistance ? frame.Rate(row, Step.Direction) : 0;
            first = rate < 0 ? Math.Min(first, -frame.Distance[row] / rate) : first;
        }

        return first;
    }
}
