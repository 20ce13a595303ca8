namespace ImperfectEpq.Runtime;

/// <summary>
/// The decisions' ranges as closed, finite intervals. An open or infinite end is cut off just inside or far out, and a search
/// that ends on such a cut is tending to that end; <see cref="AsymptoticStatus"/> finds out what lies beyond.
/// </summary>
internal readonly ref struct Box
{
    /// <summary>Where an infinite range is cut. Whole numbers are still exact here, as they are up to 9e15.</summary>
    public const double Far = 1e15;

    /// <summary>How close a decision comes to an open end at zero: far below any size in a model, while 1/x^8 is still a double.</summary>
    public const double Near = 1e-18;

    /// <summary>How close it comes to any other open end, as a share of that end: two to four doubles away.</summary>
    private const double RelativeNear = 4e-16;

    /// <summary>
    /// The fraction-to-boundary rule: a step keeps this share of the distance to an open end, where there is often a pole.
    /// </summary>
    private const double BoundaryFraction = 1e-3;

    /// <summary>A range that starts near or past <see cref="Far"/> is cut this many times further out, so that it is not empty.</summary>
    private const double LeastSpan = 1e3;

    /// <summary>The ends as declared, rounded inwards for a whole decision.</summary>
    public readonly Span<double> LowerEnd,
        UpperEnd;

    /// <summary>The least and greatest values that are tried.</summary>
    public readonly Span<double> Floor,
        Ceiling;

    /// <summary>The part now searched: holding and branching narrow it.</summary>
    public readonly Span<double> Lower,
        Upper;

    private readonly DecisionTraits[] traits;

    public Box(IProblem problem, scoped ref Arena arena)
    {
        traits = problem.Shape.Decisions;
        int n = traits.Length;
        LowerEnd = arena.Take(n);
        UpperEnd = arena.Take(n);
        Floor = arena.Take(n);
        Ceiling = arena.Take(n);
        Lower = arena.Take(n);
        Upper = arena.Take(n);
        problem.Bounds(LowerEnd, UpperEnd);
        for (int i = 0; i < n; i++)
        {
            bool lowerOpen = (traits[i] & DecisionTraits.LowerOpen) != 0,
                upperOpen = (traits[i] & DecisionTraits.UpperOpen) != 0;
            if (IsWhole(i))
            {
                LowerEnd[i] = lowerOpen ? Math.Floor(LowerEnd[i]) + 1 : Math.Ceiling(LowerEnd[i]);
                UpperEnd[i] = upperOpen ? Math.Ceiling(UpperEnd[i]) - 1 : Math.Floor(UpperEnd[i]);
                lowerOpen = upperOpen = false;
            }

            Lower[i] = Floor[i] = CutBelow(LowerEnd[i], UpperEnd[i], lowerOpen);
            Upper[i] = Ceiling[i] = -CutBelow(-UpperEnd[i], -LowerEnd[i], upperOpen);
        }
    }

    public int FreeCount
    {
        get
        {
            int count = 0;
            for (int i = 0; i < traits.Length; i++)
            {
                count += IsFree(i) ? 1 : 0;
            }

            return count;
        }
    }

    /// <summary>Whether a value is further out, or nearer to zero, than a cut range reaches.</summary>
    public static bool IsBeyondCuts(double value) => Math.Abs(value) is (> 0 and < Near) or > Far;

    public bool IsWhole(int i) => (traits[i] & (DecisionTraits.Whole | DecisionTraits.Discrete)) != 0;

    public bool IsDiscrete(int i) => (traits[i] & DecisionTraits.Discrete) != 0;

    public bool IsFree(int i) => Lower[i] < Upper[i];

    public bool IsCutBelow(int i) => Lower[i] == Floor[i] && Floor[i] != LowerEnd[i];

    public bool IsCutAbove(int i) => Upper[i] == Ceiling[i] && Ceiling[i] != UpperEnd[i];

    public bool CanTendToEnd(int i, bool above) => IsFree(i) && (above ? IsCutAbove(i) : IsCutBelow(i));

    /// <summary>Whether the declared range has this value.</summary>
    public bool Admits(int i, double value) =>
        double.IsFinite(value)
        && (value > LowerEnd[i] || value == Floor[i])
        && (value < UpperEnd[i] || value == Ceiling[i])
        && (!IsWhole(i) || value == Math.Floor(value));

    public void Hold(int i, double value) => Lower[i] = Upper[i] = value;

    public void Release(int i) => (Lower[i], Upper[i]) = (Floor[i], Ceiling[i]);

    /// <summary>Copies the cuts and the part now searched into four numbers a decision.</summary>
    public void Save(scoped Span<double> saved)
    {
        for (int i = 0; i < traits.Length; i++)
        {
            (saved[4 * i], saved[(4 * i) + 1], saved[(4 * i) + 2], saved[(4 * i) + 3]) = (Floor[i], Ceiling[i], Lower[i], Upper[i]);
        }
    }

    public void Restore(scoped ReadOnlySpan<double> saved)
    {
        for (int i = 0; i < traits.Length; i++)
        {
            (Floor[i], Ceiling[i], Lower[i], Upper[i]) = (saved[4 * i], saved[(4 * i) + 1], saved[(4 * i) + 2], saved[(4 * i) + 3]);
        }
    }

    /// <summary>Moves the cuts at zero and infinity until they are some times further out than a point.</summary>
    public void Widen(scoped ReadOnlySpan<double> point, double room, bool alsoWhole)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if ((alsoWhole || !IsWhole(i)) && CanTendToEnd(i, above: false))
            {
                Lower[i] = Floor[i] = Math.Min(Floor[i], Beyond(point[i], LowerEnd[i], room) ?? Floor[i]);
            }

            if ((alsoWhole || !IsWhole(i)) && CanTendToEnd(i, above: true))
            {
                Upper[i] = Ceiling[i] = Math.Max(Ceiling[i], -Beyond(-point[i], -UpperEnd[i], room) ?? Ceiling[i]);
            }
        }

        static double? Beyond(double value, double lowerEnd, double room) =>
            lowerEnd == 0 && value > 0 ? Math.Max(value / room, double.Epsilon)
            : double.IsInfinity(lowerEnd) && value < 0 ? Math.Max(value * room, double.MinValue / 4)
            : null;
    }

    public double Clamp(int i, double value) =>
        value < Lower[i] ? Lower[i]
        : value > Upper[i] ? Upper[i]
        : value;

    /// <summary>Where a step lands: exactly on a closed end that it passes, and short of an open one.</summary>
    public double Step(int i, double from, double to)
    {
        if (to <= Lower[i])
        {
            return IsCutBelow(i) && double.IsFinite(LowerEnd[i])
                ? Clamp(i, LowerEnd[i] + (BoundaryFraction * (from - LowerEnd[i])))
                : Lower[i];
        }

        if (to >= Upper[i])
        {
            return IsCutAbove(i) && double.IsFinite(UpperEnd[i])
                ? Clamp(i, UpperEnd[i] - (BoundaryFraction * (UpperEnd[i] - from)))
                : Upper[i];
        }

        return to;
    }

    private static double CutBelow(double lower, double upper, bool open)
    {
        if (double.IsNegativeInfinity(lower))
        {
            return upper < 0 ? Math.Min(-Far, LeastSpan * upper) : -Far;
        }

        double gap = Math.Max(RelativeNear * Math.Abs(lower), Near * Math.Min(1, upper - lower));
        return open ? Math.Max(lower + gap, Math.BitIncrement(lower)) : lower;
    }
}
