using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>Integrands over one range that are computed together, with the features that <see cref="BreakPoints"/> would look at.</summary>
public interface IIntegrands
{
    /// <summary>How many there are of each, in the order in which they are written. There are at most 16 integrands.</summary>
    (int Integrands, int Exponents, int Bases) Counts { get; }

    /// <summary>Writes them all at the points in <paramref name="x"/>.</summary>
    void Values(Vector<double> x, Span<Vector<double>> values);
}

/// <summary>The results of <see cref="SharedPanel"/>, in the order of the integrands.</summary>
/// <typeparam name="T">A number, or a vector of them.</typeparam>
[InlineArray(SharedPanel.MostIntegrands)]
public struct Integrals<T>
{
    private T _first;
}
