namespace ImperfectEpq.Checking;

/// <summary>
/// Searches a box around the answer, and then pushes its infinite and open sides outwards, slab by slab, for as long as each
/// slab can be closed. Intervals often cannot bound a formula at infinity or at a pole, and that must not cost the whole proof.
/// </summary>
internal sealed class Coverage
{
    // How many times further than the answer the sides lie, at first and after each push.
    private static readonly double[] Reaches = [1e3, 1e6, 1e12, double.PositiveInfinity];

    // A slab gets this share of the work.
    private const int SlabsPerBudget = 25;

    public Coverage(BranchAndBound search, Axis[] axes, double[] anchor, long work)
    {
        Box = [.. axes.Select((axis, i) => axis.Around(anchor[i], Reaches[0]))];
        Result = search.Search(Box, work);
        var isStopped = new bool[2 * axes.Length];
        foreach (var reach in Reaches.Skip(1))
        {
            for (var side = 0; side < isStopped.Length && Result.Open is null; side++)
            {
                var (i, isUpper) = (side / 2, side % 2 == 1);
                var wider = axes[i].Around(anchor[i], reach);
                Interval[] slab = [.. Box];
                slab[i] = isUpper ? new(Box[i].Upper, wider.Upper) : new(wider.Lower, Box[i].Lower);
                if (isStopped[side] || !(slab[i].Lower < slab[i].Upper))
                    continue;
                var beyond = search.Search(slab, work / SlabsPerBudget);
                isStopped[side] = beyond.Open is not null;
                if (!isStopped[side])
                    (Box[i], Result) = (Interval.Hull(Box[i], slab[i]), new(Math.Min(Result.Bound, beyond.Bound), null));
            }
        }
    }

    public Interval[] Box { get; }
    public SearchResult Result { get; }
}
