using ImperfectEpq.Runtime;

namespace ImperfectEpq.Tests;

/// <summary>A loop's body that records where it was evaluated.</summary>
internal readonly struct CountedBody(Func<double, double> value, Func<double, double>? slope = null) : IFunction, IEquation
{
    public List<double> Points { get; } = [];

    public double Value(double x)
    {
        Points.Add(x);
        return value(x);
    }

    public (double Value, double Slope) Evaluate(double x) => (Value(x), slope!(x));
}
