using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Algebra;

/// <summary>Algebra recurses as deep as <see cref="Expr.MaxDepth"/>, which is more than a host's thread is sure to hold.</summary>
internal static class LargeStack
{
    // Address space only: pages are committed as they are touched.
    public const int Bytes = 256 * 1024 * 1024;

    /// <summary>False in a browser, where everything runs on the caller's thread and has to make do with its stack.</summary>
    public static bool HasThreads { get; } = !RuntimeInformation.IsOSPlatform(OSPlatform.Create("BROWSER"));

    public static T Run<T>(Func<T> action) => Run(action, CancellationToken.None);

    /// <summary>The token ends the wait, and leaves it to the action to stop.</summary>
    public static T Run<T>(Func<T> action, CancellationToken cancellation)
    {
        if (!HasThreads)
            return Work.Apart(action);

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
