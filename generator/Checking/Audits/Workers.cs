using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Shares jobs among one large-stack thread a core.</summary>
internal static class Workers
{
    /// <summary>The result of each job, in order; null for one that was abandoned with a diagnostic.</summary>
    public static TResult?[] Map<TJob, TResult>(
        IReadOnlyList<TJob> jobs,
        Func<TJob, DiagnosticBag, TResult?> run,
        DiagnosticBag diagnostics
    )
        where TResult : class
    {
        var (results, errors, taken) = (new TResult?[jobs.Count], jobs.Select(_ => new DiagnosticBag()).ToList(), -1);
        var workers = Enumerable
            .Range(0, Math.Min(Environment.ProcessorCount, jobs.Count))
            .Select(_ =>
                Task.Factory.StartNew(() => LargeStack.Run(Drain), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            );
        Task.WhenAll(workers).GetAwaiter().GetResult();
        diagnostics.AddRange(errors.SelectMany(bag => bag.InOrder()));
        return results;

        bool Drain()
        {
            for (int i; (i = Interlocked.Increment(ref taken)) < jobs.Count;)
            {
                try
                {
                    results[i] = run(jobs[i], errors[i]);
                }
                catch (DiagnosticException refusal)
                {
                    errors[i].Add(refusal.Diagnostic);
                }
            }

            return true;
        }
    }
}
