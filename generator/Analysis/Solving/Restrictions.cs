namespace ImperfectEpq.Analysis;

/// <summary>What <c>fix</c>, <c>relax</c> and <c>grid</c> ask of a solve, by name. <c>when</c> makes a variant instead.</summary>
internal sealed record Restrictions
{
    public static Restrictions None { get; } = new();

    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();
    public IReadOnlyCollection<string> Relaxed { get; init; } = [];
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Grids { get; init; } = new Dictionary<string, IReadOnlyList<double>>();
}
