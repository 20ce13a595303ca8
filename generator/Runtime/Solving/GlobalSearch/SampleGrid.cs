using System.Numerics;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// Increasing sample values for a decision. A finite range is covered on a logarithmic scale near its lower end and evenly above;
/// an infinite one from 1e-9 to 1e12 past its end, most densely at everyday sizes.
/// </summary>
internal readonly struct SampleGrid
{
    /// <summary>The number of values, so that the top byte of a 32-bit sequence indexes them.</summary>
    public const int Length = 256;

    /// <summary>Points at each end of a range that land on the end itself, since optima often lie there.</summary>
    private const int EndPoints = 8;

    /// <summary>
    /// About a third of the points cover the lowest 6% of a finite range logarithmically, as an upper bound is often generous.
    /// </summary>
    private const int LogPoints = 80;

    /// <summary>The share of a finite range that the logarithmic part covers.</summary>
    private const double LogShare = 0.06;

    /// <summary>The last share of a range with an open upper end, which stays clear of a pole there.</summary>
    private const double BelowOpenEnd = 0.999;

    // One run of offsets for each kind of range.
    private static readonly double[] Offsets = AllOffsets();

    private readonly double origin,
        scale,
        lower,
        upper;
    private readonly int firstOffset;

    public SampleGrid(in Box box, int decision)
    {
        (Decision, lower, upper) = (decision, box.Lower[decision], box.Upper[decision]);
        var kind =
            (lower <= -Box.Far ? Ends.InfiniteBelow : 0)
            | (upper >= Box.Far ? Ends.InfiniteAbove : 0)
            | (box.IsCutBelow(decision) ? Ends.CutBelow : 0)
            | (box.IsCutAbove(decision) ? Ends.CutAbove : 0);
        firstOffset = (int)kind * Length;
        (origin, scale) = (kind & Ends.Infinite) switch
        {
            Ends.Infinite => (0, 1),
            Ends.InfiniteBelow => (upper, 1),
            Ends.InfiniteAbove => (lower, 1),
            _ => (lower, upper - lower),
        };
    }

    [Flags]
    private enum Ends
    {
        CutBelow = 1,
        CutAbove = 2,
        InfiniteBelow = 4,
        InfiniteAbove = 8,
        Infinite = InfiniteBelow | InfiniteAbove,
        All = CutBelow | CutAbove | Infinite,
    }

    public int Decision { get; }

    public double this[int index] => double.MinNative(double.MaxNative(origin + (scale * Offsets[firstOffset + index]), lower), upper);

    public static bool Has(int index) => index is >= 0 and < Length;

    /// <summary>Fills whole vectors with values at even steps from the first to the last.</summary>
    public void Spread(Span<double> values)
    {
        var offsets = Offsets.AsSpan(firstOffset, Length);
        int step = (((Length - 1) << 16) / (values.Length - 1)) + 1;
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = offsets[(k * step) >> 16];
        }

        foreach (ref var lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            lanes = Vector.Min(Vector.Max(new Vector<double>(origin) + (lanes * scale), new(lower)), new(upper));
        }
    }

    private static double[] AllOffsets()
    {
        var (magnitudes, fractions) = (new double[Length], new double[Length]);
        for (int index = 0; index < Length; index++)
        {
            double v = (2.0 * index / (Length - 1)) - 1,
                down = 1 - ((double)(index - EndPoints) / LogPoints);

            // The exponents run from -9 to 12 and from -7.5 to 0. Their high powers spend few points on the extremes.
            magnitudes[index] = Math.Pow(10, 1 + (4 * v) + (0.5 * v * v) + (6.5 * Math.Pow(v, 7)));
            fractions[index] =
                index < EndPoints ? 0
                : down > 0 ? LogShare * Math.Pow(10, (-2.5 * down) - (5 * Math.Pow(down, 4)))
                : LogShare + ((1 - LogShare) * (index - EndPoints - LogPoints) / (Length - (2 * EndPoints) - LogPoints));
        }

        var offsets = new double[((int)Ends.All + 1) * Length];
        for (int entry = 0; entry < offsets.Length; entry++)
        {
            offsets[entry] = Offset((Ends)(entry / Length), entry % Length, magnitudes, fractions);
        }

        return offsets;
    }

    private static double Offset(Ends kind, int index, double[] magnitudes, double[] fractions)
    {
        bool cutBelow = (kind & Ends.CutBelow) != 0,
            cutAbove = (kind & Ends.CutAbove) != 0;
        return (kind & Ends.Infinite) switch
        {
            Ends.Infinite => index < Length / 2 ? -magnitudes[Length - 1 - (2 * index)] : magnitudes[(2 * index) - Length + 1],
            Ends.InfiniteBelow => index >= Length - EndPoints && !cutAbove ? 0 : -magnitudes[Length - 1 - index],
            Ends.InfiniteAbove => index < EndPoints && !cutBelow ? 0 : magnitudes[index],

            // Overshooting a closed upper end lands on it exactly.
            _ when fractions[index] >= 1 => cutAbove ? BelowOpenEnd : 2,
            _ => fractions[cutBelow ? Math.Max(index, EndPoints) : index],
        };
    }
}
