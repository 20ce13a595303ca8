using System.Runtime.ExceptionServices;

namespace ImperfectEpq.Algebra;

/// <summary>Algebra recurses as deep as <see cref="Expr.MaxDepth"/>, which is more than a host's thread is sure to hold.</summary>
internal static class LargeStack
{
    // Address space only: pages are committed as they are touched.
    public const int Bytes = 256 * 1024 * 1024;

    public static T Run<T>(Func<T> action) => Run(action, CancellationToken.None);

    /// <summary>The token ends the wait, and leaves it to the action to stop.</summary>
    public static T Run<T>(Func<T> action, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource<bool>();
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = action();
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }

                done.SetResult(true);
            },
            Bytes
        );
        thread.IsBackground = true;
        thread.Start();
        done.Task.Wait(cancellation);
        failure?.Throw();
        return result;
    }
}
