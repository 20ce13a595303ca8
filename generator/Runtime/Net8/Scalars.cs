using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ImperfectEpq.Runtime.Net8;

/// <summary>
/// What generated code calls on numbers and .NET 8 lacks. Every build of the runtime has these classes, because a library that was
/// compiled for .NET 8 may run in a later application.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Scalars
{
    internal static bool HasFma
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Fma.IsSupported || AdvSimd.Arm64.IsSupported;
    }

    /// <summary>a*b + c, rounded once where the hardware can do that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAddEstimate(double a, double b, double c) => HasFma ? Math.FusedMultiplyAdd(a, b, c) : (a * b) + c;
}
