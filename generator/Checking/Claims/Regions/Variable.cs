using ImperfectEpq.Algebra;

namespace ImperfectEpq.Checking;

/// <summary>In the order of a counterexample, which is also the order in which the paper's own numbers are worth keeping.</summary>
internal enum Role
{
    Parameter,
    Decision,
    Random,
    Free,
}

/// <summary>Something that a claim ranges over.</summary>
/// <param name="Symbol">Its symbol.</param>
/// <param name="Role">What declares it.</param>
/// <param name="Start">Where searches begin: the default, the rounded optimum, the mean or the middle of the range.</param>
internal sealed record Variable(Symbol Symbol, Role Role, Rational Start)
{
    public bool IsInteger { get; init; }
}
