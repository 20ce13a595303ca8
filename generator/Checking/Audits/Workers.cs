using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Runs jobs that may report errors on every core.</summary>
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
        var done = ParallelMap.Run<TJob, (TResult? Result, DiagnosticBag Errors)>(jobs, jobs.Count, () => Run).ToList();
        diagnostics.AddRange(done.SelectMany(job => job.Errors.InOrder()));
        return [.. done.Select(job => job.Result)];

        (TResult?, DiagnosticBag) Run(TJob job)
        {
            var errors = new DiagnosticBag();
            try
            {
                return (run(job, errors), errors);
            }
            catch (DiagnosticException refusal)
            {
                errors.Add(refusal.Diagnostic);
                return (null, errors);
            }
        }
    }
}
