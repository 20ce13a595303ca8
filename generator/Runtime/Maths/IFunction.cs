namespace ImperfectEpq.Runtime;

/// <summary>The body of an integral or a sum.</summary>
public interface IFunction
{
    /// <summary>The value at <paramref name="x"/>, or NaN where there is none.</summary>
    double Value(double x);
}
