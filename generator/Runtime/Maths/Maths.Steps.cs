using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImperfectEpq.Runtime;

// The steps. A value that misses a whole number only by rounding counts as that number: there are three lots of 0.1 in 0.3.
public static partial class Maths
{
    // A quotient such as (100.3 - 100)/0.1 is off by some forty units in its last place. A large number keeps its fraction.
    private const double StepRounding = 2e-14;
    private const double MostStepSlack = 1e-3;

    /// <summary>The greatest whole number that is not above x, or that x misses by less than 2e-14 of itself.</summary>
    public static double Floor(double x) => Math.Floor(x + Math.Min(Math.Abs(x) * StepRounding, MostStepSlack));

    /// <inheritdoc cref="Floor(double)"/>
    public static Vector<double> Floor(Vector<double> x) =>
        Vector.Floor(x + Vector.Min(Vector.Abs(x) * StepRounding, Vector.Create(MostStepSlack)));

    /// <inheritdoc cref="Floor(double)"/>
    public static Vector512<double> Floor(Vector512<double> x) =>
        Vector512.Floor(x + Vector512.Min(Vector512.Abs(x) * StepRounding, Vector512.Create(MostStepSlack)));

    /// <summary>The least whole number that is not below x, or that x misses by less than 2e-14 of itself.</summary>
    public static double Ceiling(double x) => 0 - Floor(-x);

    /// <inheritdoc cref="Ceiling(double)"/>
    public static Vector<double> Ceiling(Vector<double> x) => Vector<double>.Zero - Floor(-x);

    /// <inheritdoc cref="Ceiling(double)"/>
    public static Vector512<double> Ceiling(Vector512<double> x) => Vector512<double>.Zero - Floor(-x);
}
