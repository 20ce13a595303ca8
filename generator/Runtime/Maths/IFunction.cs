using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>The body of an integral or a sum.</summary>
public interface IFunction
{
    /// <summary>Whether <see cref="Value(Vector{double})"/> is there to be called.</summary>
    static virtual bool HasVectors => false;

    /// <summary>The value at <paramref name="x"/>, or NaN where there is none.</summary>
    double Value(double x);

    /// <summary>The same in each lane.</summary>
    Vector<double> Value(Vector<double> x) => throw new NotSupportedException();
}
