namespace ImperfectEpq.Runtime;

/// <summary>
/// A problem with switches inside sums, such as the Q - k in a sum of max(Q - k, 0). Their number depends on the parameters, so the
/// regimes cannot list them.
/// </summary>
/// <remarks>
/// Each <see cref="IndexedSwitch"/> has two rows, which come last among the switches and have <see cref="Signs.Any"/> in every regime.
/// After the sides of all switches, <c>sides</c> holds the index of the term that each of those rows stands for. That term takes the
/// branches of its row's side, and all other terms take their own.
/// </remarks>
public interface IPiecewiseProblem : IProblem
{
    /// <summary>The index of a row that stands for no term.</summary>
    const double NoTerm = -1e300;

    /// <summary>Writes three numbers for each indexed switch: its first index, its last, and its value at the given index.</summary>
    void Terms(ReadOnlySpan<double> point, double index, Span<double> terms);
}
