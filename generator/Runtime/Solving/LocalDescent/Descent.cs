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

    /// <summary>A relative step that ends a quadratically converging search, since the error after it is about its square.</summary>
    private const double LastStep = 1e-7;

    /// <summary>Convergence counts as quadratic when a step is this share of the one before. Linear convergence is never so fast.</summary>
    private const double QuadraticRatio = 1e-4;

    /// <summary>Where the curvature grows this much in one step, a short step says nothing about the way that is left.</summary>
    private const double CurvatureLeap = 1e3;

    /// <summary>A relative Newton step this short is within reach of the quadratic model, so it shows where the search will end.</summary>
    private const double LocalStep = 0.3;

    /// <summary>The most that the cost is taken to fall after such a step, in units of its slope. A parabola falls by a half.</summary>
    private const double FallBound = 2;

    /// <summary>Short steps that shrink to this share are converging, so they are taken even where rounding hides the fall.</summary>
    private const double TrustedRatio = 0.5;

    /// <summary>Steps that shrink to this share still make progress: at a minimum like x^8, each is 7/8 of the last.</summary>
    private const double ProgressRatio = 0.9;

    /// <summary>
    /// Limits on work: steps in all, which is enough to cross a range from cut to cut, and steps since the last progress.
    /// </summary>
    private const int MostIterations = 400,
        MostStalls = 5;

    /// <summary>Newton steps for a rough profile, which only has to rank its samples.</summary>
    private const int RoughSteps = 4;

    public LineSearch Line;

    private Span<double> previous;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        Line.Init(region, ref arena);
        previous = arena.Take(region.Size);
    }

    /// <summary>The relative size of the first step of the last rough profile: how good its start was.</summary>
    public double FirstStep { get; private set; }

    /// <summary>Whether the last run ended where the optimality conditions hold, as opposed to where it could go no further.</summary>
    public bool IsStationary { get; private set; }

    [UnscopedRef]
    public readonly ref readonly Region Region => ref Line.Step.Frame.Region;

    /// <summary>Moves the point to where the search ends. Returns null on seeing that its end is of no interest.</summary>
    /// <param name="point">Where to start.</param>
    /// <param name="known">Empty, or an optimum that need not be found again.</param>
    /// <param name="cutoff">An optimum that costs clearly more than this need not be reached.</param>
    public Outcome? Run(scoped Span<double> point, scoped ReadOnlySpan<double> known, double cutoff = double.PositiveInfinity)
    {
        bool anyFree = Begin(point, FeasibilityRestoration.ColdSteps);
        int unmet = Line.Restoration.WorstRow;
        IsStationary = false;
        return double.IsNaN(Line.Cost) ? Outcome.Infeasible(unmet > 0 ? Cause.RowUnmet : Cause.Undefined, unmet)
            : anyFree ? Iterate(point, known, LeastCost, cutoff)
            : Termination.OfFixedPoint(Region, point);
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
                Region.MinimizeViolation(row);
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
    public bool Restore(scoped Span<double> point) => Begin(point, FeasibilityRestoration.WarmSteps) && !double.IsNaN(Line.Cost);

    // Makes the point feasible, and returns whether any decision is free.
    private bool Begin(scoped Span<double> point, int restoringSteps)
    {
        bool anyFree = false;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Region.Box.Clamp(i, point[i]);
            Region.TypicalSize[i] = point[i] == 0 ? 1 : double.MaxNative(Math.Abs(point[i]), LineSearch.SmallestSize);
            anyFree |= Region.Box.IsFree(i);
        }

        Line.Restoration.ClearWorkingSet();
        Line.Cost = Line.Restoration.Restore(point, restoringSteps);
        return anyFree;
    }

    private double Estimate(scoped Span<double> point)
    {
        Begin(point, FeasibilityRestoration.WarmSteps);
        FirstStep = double.PositiveInfinity;
        for (int count = 0; count < RoughSteps && Line.Cost > LeastCost && Line.Prepare(point); count++)
        {
            FirstStep = count == 0 ? Line.Size : FirstStep;
            if (Line.Size < LineSearch.Short || !Line.Advance(point, trusted: false) || Line.Size < LocalStep)
            {
                break;
            }
        }

        return Line.Cost;
    }

    private Outcome? Iterate(scoped Span<double> point, scoped ReadOnlySpan<double> known, double goal, double cutoff)
    {
        double lastSize = 0,
            lastBend = 0;
        for (int iteration = 0, stalls = 0; iteration < MostIterations && Line.Cost > goal && Line.Prepare(point); iteration++)
        {
            double size = Line.Size,
                before = Line.Cost;
            bool convex = Line.Step.Curvature != Curvature.Falling,
                close = convex && size < LineSearch.Short;
            if (convex && size < LocalStep && (StaysAbove(cutoff) || (!known.IsEmpty && LeadsTo(point, known))))
            {
                return null;
            }

            // Where a square root reaches zero the step is tiny only because the curvature is huge, and the cost still falls.
            double bend = -Line.Slope / (size * size);
            bool converged = convex && HasConverged(size, lastSize) && (-Line.Slope <= Line.Noise || bend <= CurvatureLeap * lastBend);
            bool moved = size > 0 && Line.Advance(point, trusted: close && (converged || size < TrustedRatio * lastSize));

            // Where the value no longer shows progress, shrinking steps or a steady direction still do.
            var direction = Line.Step.Direction[..Line.Step.Frame.Size];
            bool steady = iteration > 0 && size > LineSearch.Short && Dense.Dot(direction, previous) > 0;
            stalls =
                Line.Cost < before - Line.Noise ? 0
                : Line.WasBlocked || steady || size < ProgressRatio * lastSize ? stalls
                : stalls + 1;
            if (converged || !moved || stalls > MostStalls)
            {
                if (!converged && !(close && !Line.LeftDomain) && -Line.Slope > Tolerances.NoiseMargin * Line.Noise)
                {
                    break;
                }

                IsStationary = true;
                return Termination.OfStationaryPoint(ref Line, point, close && Line.Step.Curvature == Curvature.Positive);
            }

            direction.CopyTo(previous);
            (lastSize, lastBend) = (size, bend);
        }

        var outcome = Line.Cost > goal ? DomainBoundary.Examine(Region, point, Line.Trial, Line.Accepted) : OutOfRange(point);
        double uncertainty = Tolerances.NoiseMargin * Line.Noise;
        return outcome.Status == SolveStatus.Failed && uncertainty > outcome.Noise ? outcome with { Noise = uncertainty } : outcome;
    }

    // So low a cost may be a pole, what rounding left of still larger terms, or only a large number.
    private readonly Outcome OutOfRange(scoped Span<double> point)
    {
        for (int i = 0; i < point.Length && Line.Cost <= LeastCost; i++)
        {
            double origin = point[i] * (1 - Singularity.Farthest);
            if (Region.Box.IsFree(i) && RoundingError.Measure(Region, point, i, origin) > -Line.Cost / CostSequence.Significance)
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
        size == 0 || (size <= LastStep && size <= QuadraticRatio * lastSize) || (size <= Tolerances.NegligibleStep && size < lastSize);

    private readonly bool StaysAbove(double cutoff) =>
        Line.Cost + (FallBound * (Line.Slope - Line.Noise)) > cutoff && Line.Step.Curvature == Curvature.Positive;

    // Whether the Newton step lands much nearer to the known point than its own length.
    private readonly bool LeadsTo(scoped ReadOnlySpan<double> point, scoped ReadOnlySpan<double> known)
    {
        ref readonly var frame = ref Line.Step.Frame;
        Line.Move(point, 1);
        for (int a = 0; a < frame.Size; a++)
        {
            int i = frame.Free[a];
            if (Math.Abs(Line.Trial[i] - known[i]) > ((LocalStep * Line.Size) + LastStep) * Math.Min(frame.Scale[a], Math.Abs(point[i])))
            {
                return false;
            }
        }

        return true;
    }
}
