using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>The bulk solving of generated classes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Bulk
{
    // Enough to keep every core busy between waits, and few enough that memory stays flat.
    private const int ItemsPerCore = 1024;

    /// <summary>Solves items on every core, a batch at a time, and streams the solutions in the items' order.</summary>
    /// <param name="items">The parameters of each item.</param>
    /// <param name="solve">Solves one item, or throws <see cref="ArgumentException"/> to refuse it.</param>
    /// <param name="refused">The solution that stands for a refused item, given the reason.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<TSolution> Solve<TItem, TSolution>(
        IEnumerable<TItem> items,
        Func<TItem, TSolution> solve,
        Func<string, TSolution> refused,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(items);
        return items
            .Chunk(ItemsPerCore * Environment.ProcessorCount)
            .SelectMany(batch =>
            {
                var solutions = new TSolution[batch.Length];
                Parallel.For(
                    0,
                    batch.Length,
                    new ParallelOptions { CancellationToken = cancellation },
                    i => solutions[i] = SolveOne(batch[i])
                );
                return solutions;
            });

        TSolution SolveOne(TItem item)
        {
            try
            {
                using var scope = Interruption.On(cancellation);
                return solve(item);
            }
            // Classes from version 1.0.0 overflow on a whole decision that is too large.
            catch (Exception refusal) when (refusal is ArgumentException or OverflowException)
            {
                return refused(refusal.Message);
            }
        }
    }
}
