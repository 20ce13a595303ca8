namespace ImperfectEpq.Tables;

/// <summary>What the user says of how to read a table, where its content does not show it.</summary>
internal sealed record TableOptions
{
    public DecimalMark? Mark { get; init; }
    public string? Sheet { get; init; }
    public string? Encoding { get; init; }

    /// <summary>Headers in the user's own words, each with the name that it stands for, or null to pass its column through.</summary>
    public IReadOnlyList<(string Header, string? Name)> Map { get; init; } = [];

    /// <summary>The names that are given a value outside the file, which replaces a constant in it.</summary>
    public IReadOnlyCollection<string> Overridden { get; init; } = [];
}
