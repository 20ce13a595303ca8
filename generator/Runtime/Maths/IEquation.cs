namespace ImperfectEpq.Runtime;

/// <summary>A function whose root is wanted.</summary>
public interface IEquation
{
    /// <summary>The value and the derivative at <paramref name="x"/>, or NaN where there is none.</summary>
    (double Value, double Slope) Evaluate(double x);
}
