using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>How the search of one box ended.</summary>
/// <param name="Bound">No feasible point in the box costs less.</param>
/// <param name="Open">The cell with that bound, if the search could not close it.</param>
internal sealed record SearchResult(double Bound, RegimeCell? Open)
{
    /// <summary>Whether the open cell is too small to part. Otherwise the work ran out.</summary>
    public bool IsStuck => Open is { Widest: < 0 };
}

/// <summary>Parts a box, the cell with the lowest bound first, until no cell can hold a point that beats the incumbent.</summary>
internal sealed class BranchAndBound(CellBounder bounder, IntervalRows rows, Axis[] axes, Incumbent incumbent)
{
    // The middle of a cell never meets an equation, so the solver also starts from the best cell after this many, and each doubling.
    private const int FirstPolish = 256;

    public int CellCount { get; private set; }

    /// <param name="box">The box.</param>
    /// <param name="work">The interval operations that it may take.</param>
    public SearchResult Search(Interval[] box, long work)
    {
        rows.WorkLeft = work;
        var closed = double.PositiveInfinity;

        // Among cells with no bound the deepest goes first, which soon shows a hopeless one.
        var open = new PriorityQueue<RegimeCell, (double Bound, int Height)>();
        foreach (var cell in bounder.Start(box))
            Add(cell);

        for (var count = 1; open.TryDequeue(out var cell, out _); count++)
        {
            var isLast = cell.Widest < 0 || rows.WorkLeft < 0;
            if (cell.Bound < incumbent.Cutoff && (isLast || (count >= FirstPolish && int.IsPow2(count))))
                incumbent.Try(Axis.Centre(axes, cell.Box));
            if (cell.Bound >= incumbent.Cutoff || isLast)
                return new(Math.Min(closed, cell.Bound), cell.Bound >= incumbent.Cutoff ? null : cell);

            Array.ForEach(cell.Halves(axes), Add);
        }

        return new(closed, null);

        void Add(RegimeCell cell)
        {
            CellCount++;
            cell = bounder.Examine(cell);
            if (cell.Bound >= incumbent.Cutoff)
                closed = Math.Min(closed, cell.Bound);
            else
                open.Enqueue(cell, (cell.Bound, -cell.Depth));
        }
    }
}
