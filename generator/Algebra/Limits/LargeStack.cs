using System.Runtime.ExceptionServices;

namespace ImperfectEpq.Algebra;

/// <summary>Algebra recurses as deep as <see cref="Expr.MaxDepth"/>, which is more than a host's thread is sure to hold.</summary>
internal static class LargeStack
{
    // Address space only: pages are committed as they are touched.
    public const int Bytes = 256 * 1024 * 1024;

    public static T Run<T>(Func<T> action)
    {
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
            },
            Bytes
        );
        thread.IsBackground = true;
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
