using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Runtime;

internal static class Lanes
{
    /// <summary>A function of single numbers, applied to each pair of lanes in turn.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Map<T>(Func<double, double, double> function, T x, T y)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(function);
        var first = MemoryMarshal.Cast<T, double>(new Span<T>(ref x));
        var second = MemoryMarshal.Cast<T, double>(new Span<T>(ref y));
        for (var i = 0; i < first.Length; i++)
            first[i] = function(first[i], second[i]);
        return x;
    }
}
