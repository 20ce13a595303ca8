using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>What a goal says, in stated formulas that no algebra has touched.</summary>
/// <param name="Region">Conditions that every point of the region meets.</param>
/// <param name="Condition">What is claimed.</param>
/// <param name="Links">The comparisons whose sides must have values. They match the goal's links, where it has the same.</param>
internal sealed record Statement(IReadOnlyList<Stated> Region, Stated Condition, IReadOnlyList<Stated> Links)
{
    /// <summary>The name of an input that is always 1, so that a limit in it is taken from above.</summary>
    public const string Step = "$step";

    /// <summary>Sides that share more digits than this may look the same to it.</summary>
    public int Digits { get; init; } = int.MaxValue;
}
