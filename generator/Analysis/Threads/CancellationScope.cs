using ImperfectEpq.Algebra;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Until it is disposed of, a token stops the algebra and the numerics on this thread, and in its parallel maps.</summary>
internal readonly ref struct CancellationScope(CancellationToken cancellation)
{
    private readonly Interruption _numerics = Interruption.On(cancellation);
    private readonly Work _algebra = Work.Limit(long.MaxValue, cancellation);

    public void Dispose()
    {
        _algebra.Dispose();
        _numerics.Dispose();
    }
}
