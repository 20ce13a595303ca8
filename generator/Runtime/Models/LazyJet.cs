namespace ImperfectEpq.Runtime;

/// <summary>A value at a point with its derivatives in all decisions, which are worked out when they are asked for.</summary>
internal sealed record LazyJet(double Value, Func<double[]> Gradient, Func<int, double[]> HessianRow)
{
    /// <summary>A row as <see cref="JetLayout"/> has it.</summary>
    public static LazyJet Of(double[] jet, int decisions) =>
        new(
            jet[0],
            () => jet[1..(1 + decisions)],
            i => [.. Enumerable.Range(0, decisions).Select(j => jet[JetLayout.Second(decisions, i, j)])]
        );
}
