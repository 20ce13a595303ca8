namespace ImperfectEpq.Runtime;

/// <summary>All that a model states over one list of indices. It is differentiated once, and run for each combination of members.</summary>
/// <param name="Slots">The indices.</param>
/// <param name="Data">The inputs that are fixed during a solve.</param>
/// <param name="Variables">Those that are not: decisions, and sums and recurrences that depend on them.</param>
/// <param name="Values">The kernel that gives the rows. Its inputs are the data, the variables, then the side of each switch.</param>
/// <param name="Jets">The kernel that gives each row's value and then its listed derivatives.</param>
/// <param name="Regimes">For each regime, the signs of the switches, which are the last rows.</param>
internal sealed record Pattern(Slot[] Slots, Reference[] Data, Reference[] Variables, int Values, int Jets, Signs[][] Regimes)
{
    public List<PatternRow> Rows { get; } = [];

    public int SwitchCount => Regimes[0].Length;
    public int InputCount => Data.Length + Variables.Length + SwitchCount;

    /// <summary>A value of a switch that chooses its branch in a regime.</summary>
    public static double SideOf(Signs signs) =>
        signs.HasFlag(Signs.Positive) ? 1
        : signs.HasFlag(Signs.Negative) ? -1
        : 0;
}

/// <summary>One value of a pattern.</summary>
/// <param name="Target">
/// The objective, constraint, sum or recurrence that it adds to. With none it is a switch, or else a limit that the compiler added.
/// </param>
/// <param name="Gradient">The variables that it depends on, by their places in the pattern.</param>
/// <param name="Hessian">The pairs of those in which its second derivative is not always zero.</param>
internal sealed record PatternRow(Family? Target, int[] Gradient, (int First, int Second)[] Hessian)
{
    /// <summary>The signs that it may have, if it is a constraint or a limit that the compiler added.</summary>
    public Signs Signs { get; init; }

    public int JetLength => 1 + Gradient.Length + Hessian.Length;
}
