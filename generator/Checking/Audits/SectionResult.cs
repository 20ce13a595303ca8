using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>What came of one <c>check</c> section.</summary>
/// <param name="Location">The model's name in the section's first line.</param>
/// <param name="Model">The name of the model.</param>
/// <param name="Title">The section's description.</param>
/// <param name="Results">One for each claim, printed number and note, in the file's order.</param>
/// <param name="Unmatched">The columns, rows and cells not compared, and how a table was read. These fail nothing.</param>
/// <param name="FaultyErrata">Errata that mark nothing, or whose clauses spoil a number that agreed. Each fails the section.</param>
internal sealed record SectionResult(
    Location Location,
    string Model,
    string? Title,
    IReadOnlyList<CheckResult> Results,
    IReadOnlyList<Remark> Unmatched,
    IReadOnlyList<Remark> FaultyErrata
)
{
    public bool Passed => FaultyErrata.Count == 0 && Results.All(result => result.Passed);
}

/// <summary>Something to tell of the item with this label, as a clause with no full stop.</summary>
internal sealed record Remark(Location Location, string Label, string Text);
