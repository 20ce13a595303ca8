using System.Globalization;
using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Toolchain;

/// <summary>Gives a call what the toolchain needs and a host does not promise: a large stack, and numbers in one culture.</summary>
internal static class LibraryCall
{
    public static void Run(Action call, CancellationToken cancellation) =>
        Run(
            () =>
            {
                call();
                return true;
            },
            cancellation
        );

    /// <summary>Once it is cancelled the caller returns at once, and the work ends at its next look at the token.</summary>
    public static T Run<T>(Func<T> call, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return LargeStack.Run(
            () =>
            {
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                using var scope = new CancellationScope(cancellation);
                try
                {
                    return call();
                }
                catch (DiagnosticException refusal)
                {
                    throw new ModelException([refusal.Diagnostic]);
                }
                catch (AlgebraLimitException limit)
                {
                    throw new ModelException($"The model is too large to work with, because {limit.Message}.");
                }
            },
            cancellation
        );
    }
}
