namespace ImperfectEpq.Runtime;

/// <summary>What kind of values a decision takes.</summary>
[Flags]
public enum DecisionTraits
{
    /// <summary>Continuous, with both ends of its range included.</summary>
    None = 0,

    /// <summary>The lower end is not included.</summary>
    LowerOpen = 1,

    /// <summary>The upper end is not included.</summary>
    UpperOpen = 2,

    /// <summary>Whole numbers only.</summary>
    Whole = 4,

    /// <summary>The model has no derivative in this decision, as when it counts the terms of a sum.</summary>
    Discrete = 8,
}

/// <summary>The signs that a row may have.</summary>
[Flags]
public enum Signs
{
    /// <summary>No sign at all.</summary>
    None = 0,

    /// <summary>Below zero.</summary>
    Negative = 1,

    /// <summary>Zero.</summary>
    Zero = 2,

    /// <summary>Above zero.</summary>
    Positive = 4,

    /// <summary>No restriction: the row plays no part, and may be undefined.</summary>
    Any = Negative | Zero | Positive,
}

/// <summary>
/// A switch inside a sum, which has a value for each term. The solver picks two terms, the nearest on either side of zero, and
/// imposes their signs as it does those of other switches.
/// </summary>
/// <param name="above">The signs that choose the same branches as a positive value.</param>
/// <param name="below">The signs that choose the same branches as a negative value.</param>
public readonly struct IndexedSwitch(Signs above, Signs below)
{
    internal Signs Above { get; } = above;
    internal Signs Below { get; } = below;

    /// <summary>Whether zero chooses branches of its own.</summary>
    internal bool IsThreeWay => ((Above | Below) & Signs.Zero) == 0;
}

/// <summary>The structure of a problem: its decisions, constraints and regimes.</summary>
/// <param name="maximize">Whether the objective is maximised.</param>
/// <param name="decisions">The decisions, in order.</param>
/// <param name="constraints">The signs that each constraint's row may have: positive, zero, or either.</param>
/// <param name="regimes">
/// For each regime, the signs that each switch may have, never negative and positive without zero. The regimes cover all
/// points without overlap. A smooth problem has one regime with no switches.
/// </param>
public sealed class ProblemShape(bool maximize, DecisionTraits[] decisions, Signs[] constraints, Signs[][] regimes)
{
    /// <summary>The length of a row with its derivatives.</summary>
    public int RowLength { get; } = JetLayout.Length(decisions.Length);

    /// <summary>The switches inside sums. A problem that has any is an <see cref="IPiecewiseProblem"/>.</summary>
    public IndexedSwitch[] IndexedSwitches { private get; init; } = [];

    /// <summary>
    /// Up to two decisions that only the objective depends on, and that have an <see cref="IProblem.Reply"/>. That of the second takes the
    /// first to be at its best over all positive values.
    /// </summary>
    public int[] Replying { private get; init; } = [];

    internal ReadOnlySpan<int> Replies => Replying;
    internal ReadOnlySpan<IndexedSwitch> Indexed => IndexedSwitches;
    internal bool Maximize { get; } = maximize;
    internal DecisionTraits[] Decisions { get; } = decisions;
    internal Signs[] Constraints { get; } = constraints;
    internal Signs[][] Regimes { get; } = regimes;
    internal int SwitchCount => Regimes[0].Length;
    internal int SideCount => SwitchCount + (2 * IndexedSwitches.Length);
    internal int RowCount => 1 + Constraints.Length + SwitchCount;
}
