namespace ImperfectEpq.Runtime;

/// <summary>A model does not have a structure that can be solved for a set of any size.</summary>
/// <param name="clause">Why, with no full stop.</param>
internal sealed class UnfitException(string clause) : Exception(clause)
{
    public bool HasManyOptima { get; init; }
}
