using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// Increasing sample values for a decision. A finite range is covered on a logarithmic scale near its lower end and evenly above;
/// an infinite one from 1e-9 to 1e12 past its end, most densely at everyday sizes.
/// </summary>
internal static class Ladder
{
    public const int Ticks = 256;

    /// <summary>Ticks at each end of a finite range that land on the end itself, and ticks on its logarithmic part.</summary>
    private const int EndTicks = 8,
        LogTicks = 80;

    /// <summary>The share of a finite range that the logarithmic part covers.</summary>
    private const double LogShare = 0.06;

    private const int Primes = 64;

    private static readonly double[] Magnitudes = new double[Ticks],
        Fractions = new double[Ticks];

    // The fractional parts of the square roots of the primes, in 32 bits: steps of a Kronecker sequence.
    private static readonly uint[] Strides = new uint[Primes];

#pragma warning disable CA1810 // Three tables are filled by shared loops.
    static Ladder()
#pragma warning restore CA1810
    {
        for (int tick = 0; tick < Ticks; tick++)
        {
            double v = (2.0 * tick / (Ticks - 1)) - 1,
                down = 1 - ((double)(tick - EndTicks) / LogTicks);
            Magnitudes[tick] = Math.Pow(10, 1 + (4 * v) + (0.5 * v * v) + (6.5 * Math.Pow(v, 7)));
            Fractions[tick] =
                tick < EndTicks ? 0
                : down > 0 ? LogShare * Math.Pow(10, (-2.5 * down) - (5 * Math.Pow(down, 4)))
                : Math.Min(1, LogShare + ((1 - LogShare) * (tick - EndTicks - LogTicks) / (Ticks - (2 * EndTicks) - LogTicks)));
        }

        for (int count = 0, number = 2; count < Strides.Length; number++)
        {
            int divisor = 2;
            while (number % divisor != 0)
            {
                divisor++;
            }

            if (divisor == number)
            {
                Strides[count++] = (uint)(Math.Sqrt(number) % 1 * uint.MaxValue);
            }
        }
    }

    /// <summary>The tick on one axis of the given sample of a sequence that fills space evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Tick(int sample, int axis) => (int)(unchecked(Strides[(uint)axis % Primes] * (uint)(sample + 1 + axis)) >> 24);

    public static bool Has(int tick) => tick is >= 0 and < Ticks;

    public static double At(in Box box, int i, int tick)
    {
        double lower = box.Lower[i],
            upper = box.Upper[i];
        bool endlessBelow = lower <= -Box.Far,
            endlessAbove = upper >= Box.Far;
        if (!endlessBelow && !endlessAbove)
        {
            double fraction = Fractions[tick];
            fraction =
                fraction == 0 && box.IsCutBelow(i) ? Fractions[EndTicks]
                : fraction == 1 && box.IsCutAbove(i) ? 0.999
                : fraction;
            return fraction == 1 ? upper : lower + (fraction * (upper - lower));
        }

        double value =
            !endlessBelow ? lower + (tick < EndTicks && !box.IsCutBelow(i) ? 0 : Magnitudes[tick])
            : !endlessAbove ? upper - (tick >= Ticks - EndTicks && !box.IsCutAbove(i) ? 0 : Magnitudes[Ticks - 1 - tick])
            : tick < Ticks / 2 ? -Magnitudes[Ticks - 1 - (2 * tick)]
            : Magnitudes[(2 * tick) - Ticks + 1];
        return box.Clamp(i, value);
    }
}
