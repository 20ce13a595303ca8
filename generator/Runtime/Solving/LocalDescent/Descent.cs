using System.Diagnostics.CodeAnalysis;

namespace ImperfectEpq.Runtime;

/// <summary>
/// Newton's method from one point to a local optimum. Every point on the way is feasible, so a pole just outside the feasible
/// set cannot draw the search in.
/// </summary>
internal ref struct Descent
{
    /// <summary>A descent stops here, since the square of a lower cost would overflow.</summary>
    public const double LeastCost = -1e150;

    /// <summary>Relative steps: one that ends a quadratically converging search, and one that ends any converging search.</summary>
    private const double LastStep = 1e-7,
        Negligible = 1e-11;

    /// <summary>A relative Newton step this short shows where the search is heading.</summary>
    private const double Homing = 0.3;

    /// <summary>A step that promises less than this many roundings of the cost promises nothing.</summary>
    private const double Roundings = 1e3;

    /// <summary>The most that the cost is taken to fall after a homing step, in units of its slope. A parabola falls by a half.</summary>
    private const double Caution = 2;

    private const int MostIterations = 400,
        MostIdleIterations = 5,
        RoughSteps = 4;

    public LineSearch Line;

    private Span<double> previous;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Line.Init(region, ref arena);
        previous = arena.Take(region.Size);
    }

    /// <summary>The relative size of the first step of the last rough profile: how good its start was.</summary>
    public double FirstStep { get; private set; }

    [UnscopedRef]
    public readonly ref readonly Region Region => ref Line.Step.Frame.Region;

    /// <summary>Moves the point to where the search ends. Returns null on seeing that its end is of no interest.</summary>
    /// <param name="point">Where to start.</param>
    /// <param name="known">Empty, or an optimum that need not be found again.</param>
    /// <param name="cutoff">An optimum that costs clearly more than this need not be reached.</param>
    public Outcome? Run(scoped Span<double> point, scoped ReadOnlySpan<double> known, double cutoff = double.PositiveInfinity)
    {
        bool anyFree = Begin(point, Restorer.FromAfar);
        int unmet = Line.Restorer.WorstRow;
        return double.IsNaN(Line.Cost) ? Outcome.Infeasible(unmet > 0 ? Cause.RowUnmet : Cause.Undefined, unmet)
            : anyFree ? Iterate(point, known, LeastCost, cutoff)
            : Ending.OfFixedPoint(Region, point);
    }

    /// <summary>The least cost near a point with one more decision held. Its value is NaN or infinite if nothing is feasible.</summary>
    /// <param name="point">Where to start, and where the search ends.</param>
    /// <param name="held">The decision that keeps its value.</param>
    /// <param name="rough">Whether a few steps are enough.</param>
    public Outcome Profile(scoped Span<double> point, int held, bool rough)
    {
        var (lower, upper) = (Region.Box.Lower[held], Region.Box.Upper[held]);
        Region.Box.Hold(held, point[held]);
        var outcome = rough ? new Outcome(SolveStatus.Failed, Estimate(point)) : Run(point, default).GetValueOrDefault();
        (Region.Box.Lower[held], Region.Box.Upper[held]) = (lower, upper);
        return outcome;
    }

    /// <summary>
    /// After a run that found no feasible point, descends on one violation after another. Unlike restoring, this sees the
    /// rows' curvature, which it takes to find a small, round feasible set. False if a violation has a minimum above zero.
    /// </summary>
    public bool ReduceViolations(scoped Span<double> point)
    {
        for (int row = 1; row < Region.RowCount; row++)
        {
            Region.Evaluate(point);
            if (Region.Violation(row) > 0)
            {
                Region.Pursue(row);
                Line.Cost = Region.Evaluate(point);
                Iterate(point, default, goal: 0, double.PositiveInfinity);
                Region.Reset();
                if (Line.Cost > Line.Noise)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Moves a point to a feasible one nearby; false if none is found.</summary>
    public bool Restore(scoped Span<double> point) => Begin(point, Restorer.FromNearby) && !double.IsNaN(Line.Cost);

    // Makes the point feasible, and returns whether any decision is free.
    private bool Begin(scoped Span<double> point, int restoringSteps)
    {
        bool anyFree = false;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Region.Box.Clamp(i, point[i]);
            Region.Reach[i] = point[i] == 0 ? 1 : double.MaxNative(Math.Abs(point[i]), LineSearch.SmallestSize);
            anyFree |= Region.Box.IsFree(i);
        }

        Line.Restorer.Unpin();
        Line.Cost = Line.Restorer.Restore(point, restoringSteps);
        return anyFree;
    }

    private double Estimate(scoped Span<double> point)
    {
        Begin(point, Restorer.FromNearby);
        FirstStep = double.PositiveInfinity;
        for (int count = 0; count < RoughSteps && Line.Cost > LeastCost && Line.Prepare(point); count++)
        {
            FirstStep = count == 0 ? Line.Size : FirstStep;
            if (Line.Size < LineSearch.Short || !Line.Advance(point, trusted: false) || Line.Size < Homing)
            {
                break;
            }
        }

        return Line.Cost;
    }

    private Outcome? Iterate(scoped Span<double> point, scoped ReadOnlySpan<double> known, double goal, double cutoff)
    {
        double lastSize = 0;
        for (int iteration = 0, idle = 0; iteration < MostIterations && Line.Cost > goal && Line.Prepare(point); iteration++)
        {
            double size = Line.Size,
                before = Line.Cost;
            bool convex = Line.Step.Curvature != Curvature.Falling,
                close = convex && size < LineSearch.Short;
            if (convex && size < Homing && (StaysAbove(cutoff) || (!known.IsEmpty && LeadsTo(point, known))))
            {
                return null;
            }

            bool converged = convex && HasConverged(size, lastSize);
            bool moved = size > 0 && Line.Advance(point, trusted: close && (converged || size < 0.5 * lastSize));

            // Where the value no longer shows progress, shrinking steps or a steady heading still do.
            var direction = Line.Step.Direction[..Line.Step.Frame.Size];
            bool steady = iteration > 0 && size > LineSearch.Short && Dense.Dot(direction, previous) > 0;
            idle =
                Line.Cost < before - Line.Noise ? 0
                : Line.WasBlocked || steady || size < 0.9 * lastSize ? idle
                : idle + 1;
            if (converged || !moved || idle > MostIdleIterations)
            {
                if (!converged && !(close && !Line.MetWall) && -Line.Slope > Roundings * Line.Noise)
                {
                    break;
                }

                return Ending.OfStationaryPoint(ref Line, point, close && Line.Step.Curvature == Curvature.Positive);
            }

            direction.CopyTo(previous);
            lastSize = size;
        }

        var outcome = Line.Cost > goal ? Wall.Examine(Region, point, Line.Trial, Line.Accepted) : OutOfRange(point);
        double blur = Roundings * Line.Noise;
        return outcome.Status == SolveStatus.Failed && blur > outcome.Noise ? outcome with { Noise = blur } : outcome;
    }

    // So low a cost may be a pole, what rounding left of still larger terms, or only a large number.
    private readonly Outcome OutOfRange(scoped Span<double> point)
    {
        for (int i = 0; i < point.Length && Line.Cost <= LeastCost; i++)
        {
            double origin = point[i] * (1 - Singularity.Farthest);
            if (Region.Box.IsFree(i) && RoundingError.Measure(Region, point, i, origin) > -Line.Cost / 100)
            {
                return new Outcome(SolveStatus.Failed, double.MaxValue, 0, Cause.Rounding);
            }
        }

        return Singularity.IsPole(Region, point, Line.Trial)
            ? Outcome.Unbounded(Cause.Pole)
            : new Outcome(SolveStatus.Failed, Line.Cost, 0, Cause.Overflow);
    }

    // A short step alone is not enough: next to a pole the steps are tiny too, but there they grow.
    private static bool HasConverged(double size, double lastSize) =>
        size == 0 || (size <= LastStep && size <= 1e-4 * lastSize) || (size <= Negligible && size < lastSize);

    private readonly bool StaysAbove(double cutoff) =>
        Line.Cost + (Caution * (Line.Slope - Line.Noise)) > cutoff && Line.Step.Curvature == Curvature.Positive;

    // Whether the Newton step lands much nearer to the known point than its own length.
    private readonly bool LeadsTo(scoped ReadOnlySpan<double> point, scoped ReadOnlySpan<double> known)
    {
        ref readonly var frame = ref Line.Step.Frame;
        Line.Move(point, 1);
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            if (Math.Abs(Line.Trial[i] - known[i]) > ((Homing * Line.Size) + LastStep) * Math.Min(frame.Scale[a], Math.Abs(point[i])))
            {
                return false;
            }
        }

        return true;
    }
}
