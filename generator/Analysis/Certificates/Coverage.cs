using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Searches a box around the answer, and then pushes its infinite and open sides outwards, slab by slab, for as long as each
/// slab can be closed. Intervals often cannot bound a formula at infinity or at a pole, and that must not cost the whole proof.
/// </summary>
internal sealed class Coverage
{
    // How many times further out than the answer the sides lie: at first, if that is too much work, and after each push.
    public const double FirstReach = 1e3;
    private const double LeastReach = 10;
    private static readonly double[] Reaches = [1e2, FirstReach, 1e6, 1e12, double.PositiveInfinity];

    // A slab gets this share of the work.
    private const int SlabsPerBudget = 25;

    public Coverage(BranchAndBound search, Axis[] axes, double[] anchor, long work)
    {
        Result = search.Search(Box = Around(FirstReach), work);
        if (Result is { Open: not null, IsStuck: false } && !Around(LeastReach).SequenceEqual(Box))
            Result = search.Search(Box = Around(LeastReach), work);

        var isStopped = new bool[2 * axes.Length];
        foreach (var wider in Reaches.Select(Around))
        {
            for (var side = 0; side < isStopped.Length && Result.Open is null; side++)
            {
                var (i, isUpper) = (side / 2, side % 2 == 1);
                Interval[] slab = [.. Box];
                slab[i] = isUpper ? new(Box[i].Upper, wider[i].Upper) : new(wider[i].Lower, Box[i].Lower);
                if (isStopped[side] || !(slab[i].Lower < slab[i].Upper))
                    continue;
                var beyond = search.Search(slab, work / SlabsPerBudget);
                isStopped[side] = beyond.Open is not null;
                if (!isStopped[side])
                    (Box[i], Result) = (Interval.Hull(Box[i], slab[i]), new(Math.Min(Result.Bound, beyond.Bound), null));
            }
        }

        Interval[] Around(double reach) => [.. axes.Select((axis, i) => axis.Around(anchor[i], reach))];
    }

    public Interval[] Box { get; }
    public SearchResult Result { get; }
}
