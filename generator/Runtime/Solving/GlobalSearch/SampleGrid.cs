namespace ImperfectEpq.Runtime;

/// <summary>
/// Increasing sample values for a decision. A finite range is covered on a logarithmic scale near its lower end and evenly above;
/// an infinite one from 1e-9 to 1e12 past its end, most densely at everyday sizes.
/// </summary>
internal readonly struct Ladder
{
    public const int Ticks = 256;

    /// <summary>Ticks at each end of a range that land on the end itself, and ticks on the logarithmic part of a finite one.</summary>
    private const int EndTicks = 8,
        LogTicks = 80;

    /// <summary>The share of a finite range that the logarithmic part covers.</summary>
    private const double LogShare = 0.06;

    // One run of ticks for each kind of range.
    private static readonly double[] Rungs = AllRungs();

    private readonly double origin,
        scale,
        lower,
        upper;
    private readonly int firstRung;

    public Ladder(in Box box, int decision)
    {
        (Decision, lower, upper) = (decision, box.Lower[decision], box.Upper[decision]);
        var kind =
            (lower <= -Box.Far ? Ends.EndlessBelow : 0)
            | (upper >= Box.Far ? Ends.EndlessAbove : 0)
            | (box.IsCutBelow(decision) ? Ends.CutBelow : 0)
            | (box.IsCutAbove(decision) ? Ends.CutAbove : 0);
        firstRung = (int)kind * Ticks;
        (origin, scale) = (kind & Ends.Endless) switch
        {
            Ends.Endless => (0, 1),
            Ends.EndlessBelow => (upper, 1),
            Ends.EndlessAbove => (lower, 1),
            _ => (lower, upper - lower),
        };
    }

    [Flags]
    private enum Ends
    {
        CutBelow = 1,
        CutAbove = 2,
        EndlessBelow = 4,
        EndlessAbove = 8,
        Endless = EndlessBelow | EndlessAbove,
        All = CutBelow | CutAbove | Endless,
    }

    public int Decision { get; }

    public double this[int tick] => double.MinNative(double.MaxNative(origin + (scale * Rungs[firstRung + tick]), lower), upper);

    public static bool Has(int tick) => tick is >= 0 and < Ticks;

    private static double[] AllRungs()
    {
        var (magnitudes, fractions) = (new double[Ticks], new double[Ticks]);
        for (int tick = 0; tick < Ticks; tick++)
        {
            double v = (2.0 * tick / (Ticks - 1)) - 1,
                down = 1 - ((double)(tick - EndTicks) / LogTicks);
            magnitudes[tick] = Math.Pow(10, 1 + (4 * v) + (0.5 * v * v) + (6.5 * Math.Pow(v, 7)));
            fractions[tick] =
                tick < EndTicks ? 0
                : down > 0 ? LogShare * Math.Pow(10, (-2.5 * down) - (5 * Math.Pow(down, 4)))
                : LogShare + ((1 - LogShare) * (tick - EndTicks - LogTicks) / (Ticks - (2 * EndTicks) - LogTicks));
        }

        var rungs = new double[((int)Ends.All + 1) * Ticks];
        for (int index = 0; index < rungs.Length; index++)
        {
            rungs[index] = Rung((Ends)(index / Ticks), index % Ticks, magnitudes, fractions);
        }

        return rungs;
    }

    private static double Rung(Ends kind, int tick, double[] magnitudes, double[] fractions)
    {
        bool cutBelow = (kind & Ends.CutBelow) != 0,
            cutAbove = (kind & Ends.CutAbove) != 0;
        return (kind & Ends.Endless) switch
        {
            Ends.Endless => tick < Ticks / 2 ? -magnitudes[Ticks - 1 - (2 * tick)] : magnitudes[(2 * tick) - Ticks + 1],
            Ends.EndlessBelow => tick >= Ticks - EndTicks && !cutAbove ? 0 : -magnitudes[Ticks - 1 - tick],
            Ends.EndlessAbove => tick < EndTicks && !cutBelow ? 0 : magnitudes[tick],

            // Overshooting a closed upper end lands on it exactly.
            _ when fractions[tick] >= 1 => cutAbove ? 0.999 : 2,
            _ => fractions[cutBelow ? Math.Max(tick, EndTicks) : tick],
        };
    }
}
