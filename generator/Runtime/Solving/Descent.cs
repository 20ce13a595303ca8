namespace ImperfectEpq.Runtime;

/// <summary>
/// Newton's method from one point to a local optimum. Every point on the way is feasible, so a pole just outside the feasible
/// set cannot draw the search in.
/// </summary>
internal ref struct Descent
{
    /// <summary>A decision smaller than this is treated as having this size.</summary>
    private const double SmallestSize = 1e-9;

    /// <summary>Relative steps: one that ends a quadratically converging search, one that ends any, one too short to judge by value.</summary>
    private const double LastStep = 1e-7, Negligible = 1e-11, Short = 1e-5;

    /// <summary>A Newton step this short that lands much nearer to a known optimum is heading for it.</summary>
    private const double Merging = 0.3;

    private const double Rounding = 2e-15;
    private const double Bottomless = -1e150;
    private const int MostIterations = 400, MostIdleIterations = 5, MostTrials = 60, RoughSteps = 4;

    public NewtonStep Step;
    public Restorer Restorer;

    private readonly Span<double> trial, accepted, previous;
    private double cost, noise;
    private bool blocked;

    public Descent(Region region, scoped ref Arena arena)
    {
        Step = new NewtonStep(region, ref arena);
        Restorer = new Restorer(region, ref arena);
        trial = arena.Take(region.Size);
        accepted = arena.Take(region.Size);
        previous = arena.Take(region.Size);
    }

    /// <summary>Moves the point to where the search ends. Returns null on finding that it leads to the <paramref name="known"/> optimum.</summary>
    public Outcome? Run(scoped Span<double> point, scoped ReadOnlySpan<double> known)
    {
        bool anyFree = Begin(point, Restorer.FromAfar);
        return double.IsNaN(cost) ? Outcome.Infeasible(Restorer.WorstRow > 0 ? Cause.RowUnmet : Cause.Undefined, Restorer.WorstRow)
            : anyFree ? Iterate(point, known, Bottomless)
            : Ending.OfFixedPoint(Step.Frame.Region, point);
    }

    /// <summary>Takes a few steps only, and returns the cost reached; NaN if the point could not be made feasible.</summary>
    public double Estimate(scoped Span<double> point)
    {
        Begin(point, Restorer.FromNearby);
        for (int count = 0; count < RoughSteps && cost > Bottomless && Prepare(point); count++)
        {
            double size = RelativeSize(point);
            if (size < Short || !Search(point, Slope, trusted: false) || size < Merging)
            {
                break;
            }
        }

        return cost;
    }

    /// <summary>
    /// After a run that found no feasible point, descends on one violation after another. Unlike restoring, this sees the
    /// rows' curvature, which it takes to find a small, round feasible set. False if a violation has a minimum above zero.
    /// </summary>
    public bool ReduceViolations(scoped Span<double> point)
    {
        ref readonly var region = ref Step.Frame.Region;
        for (int row = 1; row < region.RowCount; row++)
        {
            region.Evaluate(point);
            if (region.Violation(row) > 0)
            {
                region.Pursue(row);
                cost = region.Evaluate(point);
                Iterate(point, default, goal: 0);
                region.Reset();
                if (cost > noise)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private readonly double Slope => Dense.Dot(Step.Direction[..Step.Frame.Size], Step.Gradient);

    // Makes the point feasible, and returns whether any decision is free.
    private bool Begin(scoped Span<double> point, int restoringSteps)
    {
        ref readonly var region = ref Step.Frame.Region;
        bool anyFree = false;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = region.Box.Clamp(i, point[i]);
            region.Reach[i] = point[i] == 0 ? 1 : double.MaxNative(Math.Abs(point[i]), SmallestSize);
            anyFree |= region.Box.IsFree(i);
        }

        Restorer.Unpin();
        cost = Restorer.Restore(point, restoringSteps);
        return anyFree;
    }

    private bool Prepare(scoped ReadOnlySpan<double> point)
    {
        if (!Step.Frame.Region.Differentiate(point, 0))
        {
            return false;
        }

        Step.Compute(point);
        Restorer.Pin(Step.Frame);
        noise = Noise();
        return true;
    }

    private Outcome? Iterate(scoped Span<double> point, scoped ReadOnlySpan<double> known, double goal)
    {
        double lastSize = 0;
        for (int iteration = 0, idle = 0; iteration < MostIterations && cost > goal; iteration++)
        {
            if (!Prepare(point))
            {
                return Stalled(point);
            }

            var direction = Step.Direction[..Step.Frame.Size];
            double size = RelativeSize(point), slope = Slope, before = cost;
            bool convex = Step.Curvature != Curvature.Falling;
            if (convex && size < Merging && !known.IsEmpty && LeadsTo(point, known, size))
            {
                return null;
            }

            // Next to a pole the steps are tiny too, but there they grow.
            bool last = convex && (size == 0 || size <= LastStep * Math.Min(1, 1e3 * lastSize) && size <= 1e-2 * lastSize
                || size <= Negligible && size < lastSize);
            bool moved = size > 0 && Search(point, slope, trusted: convex && size < Short && (last || size < 0.5 * lastSize));
            if (last || (!moved && convex && (size < Short || -slope <= 1e3 * noise)))
            {
                return Ending.OfStationaryPoint(Step, ref Restorer, point, sharp: size < Short && Step.Curvature == Curvature.Positive);
            }

            // Where the value no longer shows progress, shrinking steps or a steady heading still do.
            bool steady = iteration > 0 && size > Short && Dense.Dot(direction, previous) > 0;
            idle = cost < before - noise ? 0 : blocked || steady || size < 0.9 * lastSize ? idle : idle + 1;
            if (!moved || idle > MostIdleIterations)
            {
                return -slope <= 1e3 * noise ? Ending.OfStationaryPoint(Step, ref Restorer, point, sharp: convex && size < Short) : Stalled(point);
            }

            direction.CopyTo(previous);
            lastSize = size;
        }

        return cost > goal ? Stalled(point) : Outcome.Unbounded(Cause.Pole);
    }

    private readonly Outcome Stalled(scoped Span<double> point) => Wall.Examine(Step.Frame.Region, point, trial, accepted);

    private readonly double RelativeSize(scoped ReadOnlySpan<double> point)
    {
        double size = 0;
        for (int a = 0; a < Step.Frame.Size; a++)
        {
            double own = double.MaxNative(Math.Abs(point[Step.Frame.Free[a]]), SmallestSize), scale = Step.Frame.Scale[a];
            size = Math.Max(size, Math.Abs(Step.Direction[a]) * (scale > own ? scale / own : 1));
        }

        return size;
    }

    // Rounding in the cost, and what putting the point exactly on its working rows would change.
    private readonly double Noise()
    {
        ref readonly var faces = ref Step.Frame.Faces;
        double sum = Rounding * Math.Abs(cost);
        for (int a = 0; a < Step.Frame.Size; a++)
        {
            sum += Step.Direction[a] == 0 ? 0 : Rounding * Math.Abs(Step.Gradient[a]);
        }

        for (int face = 0; face < faces.Count; face++)
        {
            int row = faces.Label(face);
            sum += row > 0 ? Math.Abs(faces.Weight(face)) * (Math.Abs(Step.Frame.Distance[row]) + (10 * Rounding)) : 0;
        }

        return sum;
    }

    private readonly bool LeadsTo(scoped ReadOnlySpan<double> point, scoped ReadOnlySpan<double> known, double size)
    {
        Move(point, 1);
        for (int a = 0; a < Step.Frame.Size; a++)
        {
            int i = Step.Frame.Free[a];
            if (Math.Abs(trial[i] - known[i]) > ((0.3 * size) + LastStep) * Math.Min(Step.Frame.Scale[a], Math.Abs(point[i])))
            {
                return false;
            }
        }

        return true;
    }

    // Backtracks until the cost falls enough, and goes further when it falls more than a parabola would.
    private bool Search(scoped Span<double> point, double slope, bool trusted)
    {
        double longest = Dense.Largest(Step.Direction[..Step.Frame.Size]);
        double length = Math.Min(1, NewtonStep.Longest / longest), obstacle = double.NaN, value;
        int trials = 0;
        for (blocked = false; ; trials++)
        {
            if (trials == MostTrials || !Move(point, length))
            {
                return false;
            }

            value = Restorer.Restore(trial, Restorer.FromNearby);
            bool tooShortToJudge = trusted || (-slope * length <= noise && (trials == 0 || blocked));
            if (value < cost + (1e-4 * length * slope) || (tooShortToJudge && value <= cost + (trusted ? double.MaxValue : noise)))
            {
                break;
            }

            obstacle = trials == 0 ? FirstObstacle(point) : obstacle;
            double parabola = -slope * length / (2 * (value - cost - (slope * length)));
            double shorter = length * (parabola > 0 ? Math.Clamp(parabola, 0.1, 0.5) : 0.3);
            blocked = obstacle < length && (obstacle > shorter || trials > 0);
            length = blocked ? obstacle : shorter;
        }

        trial.CopyTo(accepted);
        bool promising = trials == 0 && !trusted && cost - value > Math.Max(noise, -0.56 * length * slope);
        while (promising && (length *= 2) * longest <= 4 * NewtonStep.Longest && Move(point, length))
        {
            double further = Restorer.Restore(trial, Restorer.FromNearby);
            promising = further < value - noise;
            if (promising)
            {
                value = further;
                trial.CopyTo(accepted);
            }
        }

        Accept(point, value);
        return true;
    }

    private void Accept(scoped Span<double> point, double value)
    {
        var reach = Step.Frame.Region.Reach;
        cost = value;
        for (int i = 0; i < point.Length; i++)
        {
            double change = Math.Abs(accepted[i] - point[i]);
            reach[i] = change == 0 ? reach[i] : double.MaxNative(double.MaxNative(change, 0.1 * reach[i]), SmallestSize);
            point[i] = accepted[i];
        }
    }

    // The step length at which the direction first meets a bound or an inactive row.
    private readonly double FirstObstacle(scoped ReadOnlySpan<double> point)
    {
        ref readonly var frame = ref Step.Frame;
        double first = double.PositiveInfinity;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double bound = Step.Direction[a] > 0 ? frame.Region.Box.Upper[i] : frame.Region.Box.Lower[i];
            double room = (bound - point[i]) / frame.Scale[a], bend = Step.Bend[a];
            room = bend == 0 || Math.Abs(room) < Short ? room * (1 + Short) : bend * Math.Log(1 + (bend * room));
            first = room / Step.Direction[a] is > 0 and var length ? Math.Min(first, length * (1 + Negligible)) : first;
        }

        // Restoring a trial point may have replaced the derivatives.
        frame.Region.Differentiate(point, 0);
        for (int row = 1; row < frame.Region.RowCount; row++)
        {
            if (frame.Norm[row] > 0 && frame.Distance[row] > NewtonStep.ActiveDistance && frame.Rate(row, Step.Direction) is < 0 and var rate)
            {
                first = Math.Min(first, -frame.Distance[row] / rate);
            }
        }

        return first;
    }

    private readonly bool Move(scoped ReadOnlySpan<double> point, double length)
    {
        ref readonly var frame = ref Step.Frame;
        point.CopyTo(trial);
        bool moved = false;
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            double step = length * Step.Direction[a], bend = Step.Bend[a];
            step = bend == 0 || Math.Abs(step) < Short ? step * (1 + (0.5 * bend * step)) : bend * (Math.Exp(bend * step) - 1);
            trial[i] = step == 0 ? point[i] : frame.Region.Box.Step(i, point[i], point[i] + (step * frame.Scale[a]));
            moved |= trial[i] != point[i];
        }

        return moved;
    }
}
