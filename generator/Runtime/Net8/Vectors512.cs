using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ImperfectEpq.Runtime.Net8;

/// <summary>What generated code calls on <see cref="Vector512{T}"/> and .NET 8 lacks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Vectors512
{
    /// <inheritdoc cref="Vectors.IsNaN"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> IsNaN(Vector512<double> x) => ~Vector512.Equals(x, x);

    /// <summary>a*b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAddEstimate(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAdd(a, b, c) : LaneByLane(a, b, c);

    private static Vector512<double> LaneByLane(Vector512<double> a, Vector512<double> b, Vector512<double> c)
    {
        for (int i = 0; i < Vector512<double>.Count; i++)
            c = c.WithElement(i, Math.FusedMultiplyAdd(a[i], b[i], c[i]));
        return c;
    }
}
