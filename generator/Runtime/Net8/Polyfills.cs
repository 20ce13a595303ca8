#if NET8_0
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ImperfectEpq.Runtime;

/// <summary>What the runtime itself calls and .NET 8 lacks.</summary>
internal static class Polyfills
{
    extension(double)
    {
        public static double MaxNative(double a, double b) => a > b ? a : b;

        public static double MinNative(double a, double b) => a < b ? a : b;
    }

    extension(Vector)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Create(double value) => new(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> FusedMultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) => Net8.Vectors.Fused(a, b, c);
    }

    extension(Vector512)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> FusedMultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
            Net8.Vectors512.MultiplyAddEstimate(a, b, c);
    }
}
#endif
