namespace ImperfectEpq.Algebra;

internal enum CalculusFault
{
    NonlinearOde,
    Divergent,
    MissingMoment,
    UnknownKink,
    NoLimit,
    Unsolvable,
    UnboundedTail,
    NoQuantile,
}

/// <summary>Calculus that cannot be done. The message is a clause that can follow "because".</summary>
internal sealed class CalculusException(CalculusFault fault, string reason) : Exception(reason)
{
    public CalculusFault Fault { get; } = fault;
}
