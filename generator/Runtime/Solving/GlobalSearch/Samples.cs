using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>A fixed sequence of points that fills a region's box evenly, from which the best that lie apart are taken in turn.</summary>
internal ref struct Samples
{
    /// <summary>The most starts taken after one scan: what the dense round asks for with six free decisions.</summary>
    public const int MostTaken = 46;

    /// <summary>
    /// The first scan takes this many samples, and as many more for each free decision, so its cost is linear in them.
    /// </summary>
    private const int SamplesEach = 16;

    /// <summary>Past this many decisions no affordable scan fills the box, so the number of samples stops growing.</summary>
    private const int MostCounted = 8;

    /// <summary>How many times more samples a dense scan takes. Few solves need one, so it can afford them.</summary>
    private const int Density = 6;

    /// <summary>Samples with the same grid index on every axis. With many decisions all others have some extreme value.</summary>
    private const int DiagonalSamples = 8;

    /// <summary>From three free decisions the other samples seldom come near a corner, so up to this many each corner is one.</summary>
    private const int MostCornered = 4;

    /// <summary>
    /// Scores from here up mark infeasible samples, ordered by their violation. No cost that a descent can use is so large.
    /// </summary>
    private const double InfeasibleScore = 1e200;

    /// <summary>This factor puts an infeasible sample with no cost behind those that have one.</summary>
    private const double UndefinedPenalty = 1e20;

    /// <summary>One for each decision that a model may have.</summary>
    private const int Primes = 64;

    // The fractional parts of the square roots of the primes, in 32 bits: steps of a Kronecker sequence.
    private static readonly uint[] Strides = RootsOfPrimes();

    private readonly Span<SampleGrid> allGrids;
    private readonly Span<double> allScores;
    private readonly Span<bool> isBound;
    private readonly Span<int> taken;
    private Span<SampleGrid> grids;
    private Span<double> scores;
    private int corners,
        takenCount;

    public Samples(int decisions, scoped ref Arena arena)
    {
        allGrids = arena.Take<SampleGrid>(decisions);
        allScores = arena.Take(MostFor(decisions));
        isBound = arena.Take<bool>(MostFor(decisions));
        taken = arena.Take<int>(MostTaken);
    }

    public static int MostFor(int decisions) => (Density * FewFor(decisions)) + (1 << MostCornered);

    /// <summary>Scores the samples of the present box. The point is scratch space, and gets the values of the held decisions.</summary>
    public void Scan(scoped in Region region, scoped ref PointBatch batch, scoped Span<double> point, bool dense)
    {
        Lay(region, point);
        var open = scores = allScores[..(dense ? MostFor(grids.Length) : FewFor(grids.Length) + corners)];
        if (region.Vectors is not null)
        {
            ScoreInVectors(region, ref batch, point);
            return;
        }

        for (int sample = 0; sample < open.Length; sample++)
        {
            Place(sample, point);
            double? bound = region.Screen(point);
            (open[sample], isBound[sample]) = (Score(bound ?? region.Evaluate(point), region.Violation()), bound is not null);
        }
    }

    /// <summary>Moves the point to the best sample that is this many grid points from all those taken; false if there is none.</summary>
    public bool Take(scoped in Region region, scoped Span<double> point, int separation)
    {
        // A score that is only a bound is worked out when no other beats it, so the same samples are taken as without bounds.
        int chosen;
        while ((chosen = Best(separation)) >= 0 && isBound[chosen])
        {
            Place(chosen, point);
            (scores[chosen], isBound[chosen]) = (Score(region.Evaluate(point), region.Violation()), false);
        }

        if (chosen >= 0)
        {
            Place(taken[takenCount++] = chosen, point);
        }

        return chosen >= 0;
    }

    private readonly int Best(int separation)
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

        return chosen;
    }

    /// <summary>Moves the point to the best of the diagonal samples, with any replies; false if all are undefined.</summary>
    public bool BestOfDiagonal(scoped in Region region, scoped ref PointBatch batch, scoped Span<double> point)
    {
        Lay(region, point);
        batch.Fill(point);
        int replyCount = Replies.CountIn(region);
        double least = double.PositiveInfinity;
        for (int first = 0; first < DiagonalSamples; first += PointBatch.Width)
        {
            Place(first, batch);
            batch.Reply(region, replyCount);
            batch.Evaluate(region);
            for (int lane = 0; lane < PointBatch.Width; lane++)
            {
                if (Score(batch.Cost[lane], batch.Violation[lane]) is var score && score < least)
                {
                    least = score;
                    batch.CopyLane(lane, point);
                }
            }
        }

        return least < double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Score(double cost, double violation) =>
        violation == 0 ? cost : InfeasibleScore * (1 + violation) * (double.IsNaN(cost) ? UndefinedPenalty : 1);

    private static int FewFor(int decisions) => SamplesEach * (1 + Math.Min(decisions, MostCounted));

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

    // Makes a grid for each free decision, and gives the point the values of the others.
    private void Lay(scoped in Region region, scoped Span<double> point)
    {
        int free = 0;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = region.Box.Lower[i];
            if (region.Box.IsFree(i))
            {
                allGrids[free++] = new SampleGrid(region.Box, i);
            }
        }

        grids = allGrids[..free];
        (corners, takenCount) = (free is > 2 and <= MostCornered ? 1 << free : 0, 0);
    }

    // Every count of samples is a multiple of eight, and so of the width of a vector.
    private readonly void ScoreInVectors(scoped in Region region, scoped ref PointBatch batch, scoped ReadOnlySpan<double> point)
    {
        batch.Fill(point);
        isBound.Clear();
        for (int first = 0; first < scores.Length; first += PointBatch.Width)
        {
            Place(first, batch);
            batch.Evaluate(region);
            for (int lane = 0; lane < PointBatch.Width; lane++)
            {
                scores[first + lane] = Score(batch.Cost[lane], batch.Violation[lane]);
            }
        }
    }

    private readonly void Place(int first, scoped in PointBatch batch)
    {
        for (int axis = 0; axis < grids.Length; axis++)
        {
            var grid = grids[axis];
            var lanes = batch.Lanes(grid.Decision);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                lanes[lane] = grid[GridIndex(first + lane, axis)];
            }
        }
    }

    private readonly bool IsNearTaken(int sample, int separation)
    {
        for (int k = takenCount - 1; k >= 0; k--)
        {
            int axis = 0;
            while (axis < grids.Length && Math.Abs(GridIndex(sample, axis) - GridIndex(taken[k], axis)) < separation)
            {
                axis++;
            }

            if (axis == grids.Length)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Place(int sample, scoped Span<double> point)
    {
        var free = grids;
        for (int axis = 0; axis < free.Length; axis++)
        {
            point[free[axis].Decision] = free[axis][GridIndex(sample, axis)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int GridIndex(int sample, int axis) =>
        sample >= DiagonalSamples + corners ? (int)(unchecked(Strides[(uint)axis % Primes] * (uint)(sample - corners + 1 + axis)) >> 24)
        : sample >= DiagonalSamples ? (((sample - DiagonalSamples) >> axis) & 1) * (SampleGrid.Length - 1)
        : ((2 * sample) + 1) * (SampleGrid.Length / (2 * DiagonalSamples));
}
