using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ImperfectEpq.Runtime.Net8;

/// <summary>What generated code calls on <see cref="Vector{T}"/> and .NET 8 lacks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vectors
{
    /// <summary>The value in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Create(double value) => new(value);

    /// <summary>A mask of the lanes that are NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> IsNaN(Vector<double> x) => ~Vector.Equals<double>(x, x);

    /// <inheritdoc cref="Scalars.MultiplyAddEstimate"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAddEstimate(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Scalars.HasFma ? Fused(a, b, c) : (a * b) + c;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Fused(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported && Vector<double>.Count == 4 ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : AdvSimd.Arm64.IsSupported && Vector<double>.Count == 2
            ? AdvSimd.Arm64.FusedMultiplyAdd(c.AsVector128(), a.AsVector128(), b.AsVector128()).AsVector()
        : LaneByLane(a, b, c);

    private static Vector<double> LaneByLane(Vector<double> a, Vector<double> b, Vector<double> c)
    {
        for (int i = 0; i < Vector<double>.Count; i++)
            c = c.WithElement(i, Math.FusedMultiplyAdd(a[i], b[i], c[i]));
        return c;
    }
}
