using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImperfectEpq.Runtime;

// The circular and hyperbolic functions, and the error function.
public static partial class Maths
{
    /// <summary>The sine of an angle in radians.</summary>
    public static double Sin(double x) => Math.Sin(x);

    /// <inheritdoc cref="Sin(double)"/>
    public static Vector<double> Sin(Vector<double> x) => Circular<Vector<double>, VectorLanes>.Sin(x, 0);

    /// <inheritdoc cref="Sin(double)"/>
    public static Vector512<double> Sin(Vector512<double> x) => Circular<Vector512<double>, Vector512Lanes>.Sin(x, 0);

    /// <summary>The cosine of an angle in radians.</summary>
    public static double Cos(double x) => Math.Cos(x);

    /// <inheritdoc cref="Cos(double)"/>
    public static Vector<double> Cos(Vector<double> x) => Circular<Vector<double>, VectorLanes>.Sin(x, 1);

    /// <inheritdoc cref="Cos(double)"/>
    public static Vector512<double> Cos(Vector512<double> x) => Circular<Vector512<double>, Vector512Lanes>.Sin(x, 1);

    /// <summary>The arc tangent, in radians.</summary>
    public static double Atan(double x) => Math.Atan(x);

    /// <inheritdoc cref="Atan(double)"/>
    public static Vector<double> Atan(Vector<double> x) => Transcendental<Vector<double>, VectorLanes>.Atan(x);

    /// <inheritdoc cref="Atan(double)"/>
    public static Vector512<double> Atan(Vector512<double> x) => Transcendental<Vector512<double>, Vector512Lanes>.Atan(x);

    /// <summary>The hyperbolic sine.</summary>
    public static double Sinh(double x) => Math.Sinh(x);

    /// <inheritdoc cref="Sinh(double)"/>
    public static Vector<double> Sinh(Vector<double> x) => Transcendental<Vector<double>, VectorLanes>.Sinh(x);

    /// <inheritdoc cref="Sinh(double)"/>
    public static Vector512<double> Sinh(Vector512<double> x) => Transcendental<Vector512<double>, Vector512Lanes>.Sinh(x);

    /// <summary>The hyperbolic cosine.</summary>
    public static double Cosh(double x) => Math.Cosh(x);

    /// <inheritdoc cref="Cosh(double)"/>
    public static Vector<double> Cosh(Vector<double> x) => Transcendental<Vector<double>, VectorLanes>.Cosh(x);

    /// <inheritdoc cref="Cosh(double)"/>
    public static Vector512<double> Cosh(Vector512<double> x) => Transcendental<Vector512<double>, Vector512Lanes>.Cosh(x);

    /// <summary>The hyperbolic tangent.</summary>
    public static double Tanh(double x) => Math.Tanh(x);

    /// <inheritdoc cref="Tanh(double)"/>
    public static Vector<double> Tanh(Vector<double> x) => Transcendental<Vector<double>, VectorLanes>.Tanh(x);

    /// <inheritdoc cref="Tanh(double)"/>
    public static Vector512<double> Tanh(Vector512<double> x) => Transcendental<Vector512<double>, Vector512Lanes>.Tanh(x);

    /// <summary>The error function.</summary>
    public static double Erf(double x) => Transcendental<double, ScalarLanes>.Erf(x);

    /// <inheritdoc cref="Erf(double)"/>
    public static Vector<double> Erf(Vector<double> x) => Transcendental<Vector<double>, VectorLanes>.Erf(x);

    /// <inheritdoc cref="Erf(double)"/>
    public static Vector512<double> Erf(Vector512<double> x) => Transcendental<Vector512<double>, Vector512Lanes>.Erf(x);
}
