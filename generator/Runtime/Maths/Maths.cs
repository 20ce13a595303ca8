using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ImperfectEpq.Runtime;

/// <summary>The functions that generated code calls, good to a few units in the last place, for one number or a vector.</summary>
public static partial class Maths
{
    internal const int MaxTailOrder = 64;

    /// <summary>e^x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x) => Math.Exp(x);

    /// <inheritdoc cref="Exp(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x) => Elementary<Vector<double>, VectorLanes>.Exp(x);

    /// <inheritdoc cref="Exp(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x) => Elementary<Vector512<double>, Vector512Lanes>.Exp(x);

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double x) => Math.Log(x);

    /// <inheritdoc cref="Log(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x) => Elementary<Vector<double>, VectorLanes>.Log(x);

    /// <inheritdoc cref="Log(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x) => Elementary<Vector512<double>, Vector512Lanes>.Log(x);

    /// <summary>x^y, with the special cases of <see cref="Math.Pow"/>, except that NaN^0 and 1^NaN are NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Pow(double x, double y) =>
        y == 2 ? x * x
        : y == 1 ? x
        : double.IsNaN(x) || double.IsNaN(y) ? double.NaN
        : Math.Pow(x, y);

    /// <inheritdoc cref="Pow(double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Pow(Vector<double> x, Vector<double> y) =>
        y == new Vector<double>(2) ? x * x
        : y == Vector<double>.One ? x
        : Elementary<Vector<double>, VectorLanes>.Pow(x, y);

    /// <inheritdoc cref="Pow(double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Pow(Vector512<double> x, Vector512<double> y) =>
        Elementary<Vector512<double>, Vector512Lanes>.Pow(x, y);

    /// <summary>The standard normal distribution function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NormalCdf(double x) => NormalDistribution<double, ScalarLanes>.Cdf(x);

    /// <inheritdoc cref="NormalCdf(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> NormalCdf(Vector<double> x) => NormalDistribution<Vector<double>, VectorLanes>.Cdf(x);

    /// <inheritdoc cref="NormalCdf(double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> NormalCdf(Vector512<double> x) => NormalDistribution<Vector512<double>, Vector512Lanes>.Cdf(x);

    /// <summary>The sum of x^j/(j + order)! over j >= 0: (e^x - 1)/x for order 1. Orders run from 1 to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ExpTail(int order, double x) => ExpTails<double, ScalarLanes>.Evaluate(order, x);

    /// <inheritdoc cref="ExpTail(int, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpTail(int order, Vector<double> x) => ExpTails<Vector<double>, VectorLanes>.Evaluate(order, x);

    /// <inheritdoc cref="ExpTail(int, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ExpTail(int order, Vector512<double> x) =>
        ExpTails<Vector512<double>, Vector512Lanes>.Evaluate(order, x);

    /// <summary>The exponential tail, given <paramref name="next"/>, the tail of the next order at the same x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ExpTail(int order, double x, double next) => ExpTails<double, ScalarLanes>.FromNext(order, x, next);

    /// <inheritdoc cref="ExpTail(int, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpTail(int order, Vector<double> x, Vector<double> next) =>
        ExpTails<Vector<double>, VectorLanes>.FromNext(order, x, next);

    /// <inheritdoc cref="ExpTail(int, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> ExpTail(int order, Vector512<double> x, Vector512<double> next) =>
        ExpTails<Vector512<double>, Vector512Lanes>.FromNext(order, x, next);

    /// <summary>The integral of u^(order - 1)/(1 + x*u) over [0, 1]: ln(1 + x)/x for order 1. Orders run from 1 to 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LogTail(int order, double x) => LogTails<double, ScalarLanes>.Evaluate(order, x);

    /// <inheritdoc cref="LogTail(int, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogTail(int order, Vector<double> x) => LogTails<Vector<double>, VectorLanes>.Evaluate(order, x);

    /// <inheritdoc cref="LogTail(int, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LogTail(int order, Vector512<double> x) =>
        LogTails<Vector512<double>, Vector512Lanes>.Evaluate(order, x);

    /// <summary>The logarithmic tail, given <paramref name="next"/>, the tail of the next order at the same x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LogTail(int order, double x, double next) => LogTails<double, ScalarLanes>.FromNext(order, x, next);

    /// <inheritdoc cref="LogTail(int, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogTail(int order, Vector<double> x, Vector<double> next) =>
        LogTails<Vector<double>, VectorLanes>.FromNext(order, x, next);

    /// <inheritdoc cref="LogTail(int, double, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LogTail(int order, Vector512<double> x, Vector512<double> next) =>
        LogTails<Vector512<double>, Vector512Lanes>.FromNext(order, x, next);

    /// <summary>The square root of each lane, under one name for both kinds of vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sqrt(Vector<double> x) => Vector.SquareRoot(x);

    /// <inheritdoc cref="Sqrt(Vector{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Sqrt(Vector512<double> x) => Vector512.Sqrt(x);
}
