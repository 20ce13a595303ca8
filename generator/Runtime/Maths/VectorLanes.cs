using System.Numerics;
using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>The platform's preferred vector.</summary>
internal readonly struct VectorLanes : IVectorLanes<Vector<double>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(double value) => Vector.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Subtract(Vector<double> a, Vector<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Divide(Vector<double> a, Vector<double> b) => a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Horner(Vector<double> sum, Vector<double> x, double coefficient) =>
        Vector.FusedMultiplyAdd(sum, x, Vector.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Abs(Vector<double> x) => Vector.Abs(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sqrt(Vector<double> x) => Maths.Sqrt(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x) => Maths.Exp(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x) => Maths.Log(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(Vector<double> a, Vector<double> b) => Vector.LessThanAny(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IfLess(Vector<double> a, Vector<double> b, Vector<double> then, Vector<double> otherwise) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllLess(Vector<double> a, Vector<double> b) => Vector.LessThanAll(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> And(Vector<double> a, Vector<double> b) => a & b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> AddBits(Vector<double> a, Vector<double> b) =>
        Vector.AsVectorDouble(Vector.AsVectorUInt64(a) + Vector.AsVectorUInt64(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ShiftToExponent(Vector<double> x) => x << 52;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ShiftFromExponent(Vector<double> x) => x >>> 52;
}
