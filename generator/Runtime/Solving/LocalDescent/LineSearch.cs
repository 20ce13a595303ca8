namespace ImperfectEpq.Runtime;

/// <summary>Takes one descent step from a feasible point to a better feasible one, and keeps track of the cost.</summary>
internal ref struct LineSearch
{
    /// <summary>A smaller decision is treated as having this size, so that relative steps can reach and cross zero.</summary>
    public const double SmallestSize = 1e-9;

    /// <summary>A relative step this short is as good as a straight line: its second-order term is 1e-10.</summary>
    public const double Short = 1e-5;

    /// <summary>The relative rounding error taken for a cost with no cancellation: about ten units in the last place.</summary>
    private const double Rounding = 2e-15;

    /// <summary>The same for a row's distance, which is also divided by the length of a rounded gradient.</summary>
    private const double RowRounding = 10 * Rounding;

    /// <summary>
    /// Up to this relative size, a Newton step is more reliable than a cost from quadrature, which may rise by its own error.
    /// </summary>
    private const double InexactStep = 0.1;

    /// <summary>Armijo's condition, with its usual constant: the share of the fall predicted by the slope that accepts a step.</summary>
    private const double Armijo = 1e-4;

    /// <summary>A step that gains this share is extended. A parabola gives a half, so the minimum lies further on.</summary>
    private const double Expansion = 0.56;

    /// <summary>The longest extended step, in units of the frame: two doublings of the longest Newton step.</summary>
    private const double LongestExtended = 4 * NewtonStep.Longest;

    /// <summary>
    /// The usual safeguards on the factor by which interpolation shortens a step, and their mean for when it cannot be used.
    /// </summary>
    private const double LeastBacktrack = 0.1,
        MostBacktrack = 0.5,
        BlindBacktrack = 0.3;

    /// <summary>A decision's typical size keeps this share at each step, so that one short step does not shorten all later ones.</summary>
    private const double SizeMemory = 0.1;

    /// <summary>Sixty halvings take any step below the last digit.</summary>
    private const int MostTrials = 60;

    public Span<double> Trial,
        Accepted;
    public NewtonStep Step;
    public FeasibilityRestoration Restoration;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Step.Init(region, ref arena);
        Restoration.Init(region, ref arena);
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
    public bool LeftDomain { get; private set; }

    /// <summary>Computes the step from a point; false if there are no derivatives there.</summary>
    public bool Prepare(scoped ReadOnlySpan<double> point)
    {
        ref readonly var frame = ref Step.Frame;
        if (!frame.Region.Differentiate(point, 0))
        {
            return false;
        }

        Step.Compute(point);
        Restoration.KeepWorkingSet(frame);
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
            noise += row > 0 ? Math.Abs(frame.Faces.Weight(face)) * (Math.Abs(frame.Distance[row]) + RowRounding) : 0;
        }

        (Size, Slope, Noise) = (size, slope, noise);
        return double.IsFinite(slope);
    }

    /// <summary>Backtracks until the cost falls enough. A <paramref name="trusted"/> step need only be feasible.</summary>
    public bool Advance(scoped Span<double> point, bool trusted)
    {
        double longest = Dense.Largest(Step.Direction[..Step.Frame.Size]);
        double length = Math.Min(1, NewtonStep.Longest / longest),
            blocking = double.NaN;
        double noise =
            Step.Curvature == Curvature.Positive && Size < InexactStep ? Noise + (Tolerances.InexactCost * Math.Abs(Cost)) : Noise;
        WasBlocked = LeftDomain = false;
        for (int trials = 0; trials < MostTrials && Move(point, length); trials++)
        {
            double value = Restoration.Restore(Trial, FeasibilityRestoration.WarmSteps),
                fall = Cost - value,
                predicted = -Slope * length;
            bool tooShortToJudge = predicted <= noise && (trials == 0 || WasBlocked) && fall >= -noise;
            if (fall > Armijo * predicted || tooShortToJudge || (trusted && !double.IsNaN(value)))
            {
                Trial.CopyTo(Accepted);
                bool expands = trials == 0 && !trusted && fall > Math.Max(noise, Expansion * predicted);
                Accept(point, expands ? Extend(point, length, LongestExtended / longest, value) : value);
                return true;
            }

            LeftDomain |= double.IsNaN(value);
            blocking = trials == 0 ? RatioTest(point) : blocking;
            double parabola = predicted / (2 * (predicted - fall));
            double shorter = length * (parabola > 0 ? Math.Clamp(parabola, LeastBacktrack, MostBacktrack) : BlindBacktrack);
            WasBlocked = blocking < length && (blocking > shorter || trials > 0);
            length = WasBlocked ? blocking : shorter;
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
                logSign = Step.LogSign[a];
            step = logSign == 0 || Math.Abs(step) < Short ? step * (1 + (0.5 * logSign * step)) : logSign * (Math.Exp(logSign * step) - 1);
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
            double further = Restoration.Restore(Trial, FeasibilityRestoration.WarmSteps, worthwhile: value);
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
        var sizes = Step.Frame.Region.TypicalSize;
        Cost = value;
        for (int i = 0; i < point.Length; i++)
        {
            double change = Math.Abs(Accepted[i] - point[i]);
            sizes[i] = change == 0 ? sizes[i] : double.MaxNative(double.MaxNative(change, SizeMemory * sizes[i]), SmallestSize);
            point[i] = Accepted[i];
        }
    }

    // The multiple of the step that first meets an inactive row, or just passes a bound so that clamping lands on it exactly.
    private readonly double RatioTest(scoped ReadOnlySpan<double> point)
    {
        ref readonly var frame = ref Step.Frame;
        double first = double.PositiveInfinity;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double bound = Step.Direction[a] > 0 ? frame.Region.Box.Upper[i] : frame.Region.Box.Lower[i];
            double room = (bound - point[i]) / frame.Scale[a],
                logSign = Step.LogSign[a];
            room = logSign == 0 || Math.Abs(room) < Short ? room : logSign * Math.Log(1 + (logSign * room));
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
