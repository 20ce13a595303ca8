using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>A fixed sequence of points that fills a region's box evenly, from which the best that lie apart are taken in turn.</summary>
internal ref struct Samples
{
    /// <summary>The most that are taken after one scan.</summary>
    public const int MostTaken = 46;

    /// <summary>How many times more samples a dense scan takes.</summary>
    private const int Density = 6;

    /// <summary>Samples with the same tick on every axis. With many decisions all others have some extreme value.</summary>
    private const int DiagonalSamples = 8;

    /// <summary>From three free decisions the other samples seldom come near a corner, so up to this many each corner is one.</summary>
    private const int MostCornered = 4;

    /// <summary>Scores from here up mark infeasible samples, ordered by their violation.</summary>
    private const double InfeasibleScore = 1e200;

    private const int Primes = 64;

    // The fractional parts of the square roots of the primes, in 32 bits: steps of a Kronecker sequence.
    private static readonly uint[] Strides = RootsOfPrimes();

    private readonly Span<Ladder> allLadders;
    private readonly Span<double> allScores;
    private readonly Span<int> taken;
    private Span<Ladder> ladders;
    private Span<double> scores;
    private int corners,
        takenCount;

    public Samples(int decisions, scoped ref Arena arena)
    {
        allLadders = arena.Take<Ladder>(decisions);
        allScores = arena.Take(MostFor(decisions));
        taken = arena.Take<int>(MostTaken);
    }

    public static int MostFor(int decisions) => (Density * FewFor(decisions)) + (1 << MostCornered);

    /// <summary>Scores the samples of the present box. The point is scratch space, and gets the values of the held decisions.</summary>
    public void Scan(scoped in Region region, scoped Span<double> point, bool dense)
    {
        int free = 0;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = region.Box.Lower[i];
            if (region.Box.IsFree(i))
            {
                allLadders[free++] = new Ladder(region.Box, i);
            }
        }

        ladders = allLadders[..free];
        (corners, takenCount) = (free is > 2 and <= MostCornered ? 1 << free : 0, 0);
        var open = scores = allScores[..(dense ? MostFor(free) : FewFor(free) + corners)];
        for (int sample = 0; sample < open.Length; sample++)
        {
            Place(sample, point);
            double cost = region.Evaluate(point),
                violation = region.Violation();
            open[sample] = violation == 0 ? cost : InfeasibleScore * (1 + violation) * (double.IsNaN(cost) ? 1e20 : 1);
        }
    }

    /// <summary>Moves the point to the best sample that is this many ticks from all those taken; false if there is none.</summary>
    public bool Take(scoped Span<double> point, int separation)
    {
        var open = scores;
        int chosen = -1;
        double least = double.PositiveInfinity;
        for (int sample = 0; sample < open.Length; sample++)
        {
            if (!(open[sample] < least))
            {
                continue;
            }

            if (IsNearTaken(sample, separation))
            {
                open[sample] = double.NaN;
            }
            else
            {
                (chosen, least) = (sample, open[sample]);
            }
        }

        if (chosen >= 0)
        {
            Place(taken[takenCount++] = chosen, point);
        }

        return chosen >= 0;
    }

    private static int FewFor(int decisions) => 16 + (16 * Math.Min(decisions, 8));

    private static uint[] RootsOfPrimes()
    {
        var roots = new uint[Primes];
        for (int count = 0, number = 2; count < roots.Length; number++)
        {
            int divisor = 2;
            while (number % divisor != 0)
            {
                divisor++;
            }

            if (divisor == number)
            {
                roots[count++] = (uint)(Math.Sqrt(number) % 1 * uint.MaxValue);
            }
        }

        return roots;
    }

    private readonly bool IsNearTaken(int sample, int separation)
    {
        for (int k = takenCount - 1; k >= 0; k--)
        {
            int axis = 0;
            while (axis < ladders.Length && Math.Abs(Tick(sample, axis) - Tick(taken[k], axis)) < separation)
            {
                axis++;
            }

            if (axis == ladders.Length)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Place(int sample, scoped Span<double> point)
    {
        var free = ladders;
        for (int axis = 0; axis < free.Length; axis++)
        {
            point[free[axis].Decision] = free[axis][Tick(sample, axis)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Tick(int sample, int axis) =>
        sample >= DiagonalSamples + corners ? (int)(unchecked(Strides[(uint)axis % Primes] * (uint)(sample - corners + 1 + axis)) >> 24)
        : sample >= DiagonalSamples ? (((sample - DiagonalSamples) >> axis) & 1) * (Ladder.Ticks - 1)
        : ((2 * sample) + 1) * (Ladder.Ticks / (2 * DiagonalSamples));
}
