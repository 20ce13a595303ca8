using System.Collections.Concurrent;
using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Maps a stream on every core, in order and in flat memory, while the caller reads and writes.</summary>
internal static class ParallelMap
{
    private const int LargestBlock = 128;
    private const int BlocksPerCore = 8;

    /// <param name="items">The stream.</param>
    /// <param name="count">Its length. A short one goes in small blocks, so that every core has some.</param>
    /// <param name="newWorker">Makes the function that one thread maps with. Each thread has a large stack.</param>
    public static IEnumerable<TResult> Run<TItem, TResult>(IEnumerable<TItem> items, int count, Func<Func<TItem, TResult>> newWorker) =>
        Run(items, count, newWorker, Interruption.Token);

    /// <summary>The same, for a caller whose thread holds no token.</summary>
    public static IEnumerable<TResult> Run<TItem, TResult>(
        IEnumerable<TItem> items,
        int count,
        Func<Func<TItem, TResult>> newWorker,
        CancellationToken cancellation
    ) =>
        LargeStack.HasThreads
            ? OnThreads(items, count, newWorker, cancellation)
            : InTurn<TItem, TResult>(items, new(newWorker), cancellation);

    private static IEnumerable<TResult> InTurn<TItem, TResult>(
        IEnumerable<TItem> items,
        Lazy<Func<TItem, TResult>> worker,
        CancellationToken cancellation
    ) =>
        items.Select(item =>
            Work.Apart(() =>
            {
                using var scope = new CancellationScope(cancellation);
                return worker.Value(item);
            })
        );

    private static IEnumerable<TResult> OnThreads<TItem, TResult>(
        IEnumerable<TItem> items,
        int count,
        Func<Func<TItem, TResult>> newWorker,
        CancellationToken cancellation
    )
    {
        var cores = Math.Clamp(count, 1, Environment.ProcessorCount);
        var waiting = new BlockingCollection<Action<Lazy<Func<TItem, TResult>>>>();
        for (var i = 0; i < cores; i++)
            new Thread(Work, LargeStack.Bytes) { IsBackground = true }.Start();

        try
        {
            var started = new Queue<Task<TResult[]>>();
            using var blocks = items.Chunk(Math.Clamp(count / (cores * BlocksPerCore * BlocksPerCore), 1, LargestBlock)).GetEnumerator();
            while (true)
            {
                while (started.Count < cores * BlocksPerCore && blocks.MoveNext())
                    started.Enqueue(Start(blocks.Current));
                if (!started.TryDequeue(out var oldest))
                    yield break;
                foreach (var result in oldest.GetAwaiter().GetResult())
                    yield return result;
            }
        }
        finally
        {
            waiting.CompleteAdding();
        }

        void Work()
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            using var scope = new CancellationScope(cancellation);
            var worker = new Lazy<Func<TItem, TResult>>(newWorker);
            foreach (var job in waiting.GetConsumingEnumerable(CancellationToken.None).TakeWhile(_ => !waiting.IsAddingCompleted))
                job(worker);
        }

        Task<TResult[]> Start(TItem[] block)
        {
            var done = new TaskCompletionSource<TResult[]>();
            waiting.Add(
                worker =>
                {
                    try
                    {
                        done.SetResult([.. block.Select(worker.Value)]);
                    }
                    catch (Exception failure)
                    {
                        done.SetException(failure);
                    }
                },
                CancellationToken.None
            );
            return done.Task;
        }
    }
}
