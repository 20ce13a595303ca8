using System.Numerics;

namespace ImperfectEpq.Runtime;

/// <summary>A function whose root is wanted.</summary>
public interface IEquation
{
    /// <summary>Whether <see cref="Evaluate(Vector{double})"/> is there to be called.</summary>
    static virtual bool HasVectors => false;

    /// <summary>The value and the derivative at <paramref name="x"/>, or NaN where there is none.</summary>
    (double Value, double Slope) Evaluate(double x);

    /// <summary>The same in each lane.</summary>
    (Vector<double> Value, Vector<double> Slope) Evaluate(Vector<double> x) => throw new NotSupportedException();
}
