namespace ImperfectEpq.Runtime;

/// <summary>What <c>fix</c>, <c>relax</c> and <c>grid</c> ask of a solve, by name. <c>when</c> makes a variant instead.</summary>
internal sealed record Restrictions
{
    public static Restrictions None { get; } = new();

    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();
    public IReadOnlyCollection<string> Relaxed { get; init; } = [];
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Grids { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>These and some later ones, whose values and grids replace any earlier ones of the same decisions.</summary>
    public Restrictions OverriddenBy(Restrictions later)
    {
        return new()
        {
            Fixed = Fixed.Where(own => IsKept(own.Key)).Concat(later.Fixed).ToDictionary(),
            Grids = Grids.Where(own => IsKept(own.Key)).Concat(later.Grids).ToDictionary(),
            Relaxed = [.. Relaxed.Union(later.Relaxed)],
        };

        bool IsKept(string decision) => !later.Fixed.ContainsKey(decision) && !later.Grids.ContainsKey(decision);
    }

    /// <summary>The solver's options for a problem with these names, which the caller has checked.</summary>
    public SolveOptions ToOptions(string[] decisions, string[] constraints) =>
        new()
        {
            Held = Array.ConvertAll(decisions, name => Fixed.GetValueOrDefault(name, double.NaN)),
            Relaxed = Relaxed.Count == 0 ? null : [.. Enumerable.Range(0, constraints.Length).Where(i => Relaxed.Contains(constraints[i]))],
            Grids = Grids.Count == 0 ? null : Grids.ToDictionary(grid => Array.IndexOf(decisions, grid.Key), grid => grid.Value),
            DecisionNames = decisions,
            ConstraintNames = constraints,
        };
}
