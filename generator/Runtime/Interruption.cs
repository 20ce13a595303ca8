using System.ComponentModel;

namespace ImperfectEpq.Runtime;

/// <summary>
/// The token that stops the solver, integrals, sums and roots on this thread. It is not an argument, because generated formulas call
/// those from any depth.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Interruption
{
    [ThreadStatic]
    private static CancellationToken _current;

    private readonly CancellationToken _outer;

    private Interruption(CancellationToken cancellation) => (_outer, _current) = (_current, cancellation);

    internal static CancellationToken Token => _current;

    /// <summary>Makes a token count on this thread, until the result is disposed of.</summary>
    public static Interruption On(CancellationToken cancellation) => new(cancellation);

    /// <summary>Puts back the token that counted before.</summary>
    public void Dispose() => _current = _outer;

    internal static void Check() => _current.ThrowIfCancellationRequested();
}
