using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>
/// A problem that takes a point in each lane of a vector, which makes the solver's scans faster. The results may differ in the last
/// place from those for one point, so the solver uses them only to choose where to start.
/// </summary>
public interface IVectorProblem : IProblem
{
    /// <inheritdoc cref="IProblem.Evaluate"/>
    void Evaluate(ReadOnlySpan<Vector<double>> point, ReadOnlySpan<double> sides, Span<Vector<double>> rows);

    /// <inheritdoc cref="IProblem.Reply"/>
    Vector<double> Reply(int decision, ReadOnlySpan<Vector<double>> point, ReadOnlySpan<double> sides) => new(double.NaN);
}
