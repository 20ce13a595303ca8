using System.Runtime.CompilerServices;

namespace ImperfectEpq.Numerics;

/// <summary>
/// Arithmetic rounded down or up. Each result is rounded to nearest, and moved one place if its exact residual says that it went the
/// wrong way, so exact results stay exact. An infinity stands for an unbounded end: zero times it is zero.
/// </summary>
internal static class Rounding
{
    // Below this a residual may itself underflow.
    private const double SmallestWithResidual = 1e-290;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddDown(double a, double b)
    {
        var sum = a + b;
        var share = sum - a;
        var residual = a - (sum - share) + (b - share);
        if (double.IsFinite(residual))
            return StepDownIf(residual < 0, sum);
        return double.IsNaN(sum) ? double.NegativeInfinity
            : double.IsInfinity(a) || double.IsInfinity(b) ? sum
            : Math.BitDecrement(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddUp(double a, double b) => 0 - AddDown(-a, -b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyDown(double a, double b)
    {
        var product = a * b;
        if (Math.Abs(product) is >= SmallestWithResidual and <= double.MaxValue)
            return StepDownIf(Math.FusedMultiplyAdd(a, b, -product) < 0, product);
        return a == 0 || b == 0 ? 0 : ExtremeDown(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyUp(double a, double b) => 0 - MultiplyDown(-a, b);

    /// <summary>For b >= 0, where zero stands for an end that is approached from above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DivideDown(double a, double b)
    {
        var quotient = a / Math.Abs(b);
        if (Math.Abs(quotient) is >= SmallestWithResidual and <= double.MaxValue && Math.Abs(a) >= SmallestWithResidual)
            return StepDownIf(Math.FusedMultiplyAdd(quotient, b, -a) > 0, quotient);
        if (a == 0 || (double.IsInfinity(b) && a > double.NegativeInfinity))
            return 0;
        return double.IsNaN(quotient) ? double.NegativeInfinity : ExtremeDown(quotient);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DivideUp(double a, double b) => 0 - DivideDown(-a, b);

    public static double SqrtDown(double x)
    {
        var root = Math.Sqrt(x);
        return x == 0 || (x >= SmallestWithResidual && Math.FusedMultiplyAdd(root, root, -x) <= 0) ? root : Math.BitDecrement(root);
    }

    public static double SqrtUp(double x)
    {
        var root = Math.Sqrt(x);
        return x == 0 || (x >= SmallestWithResidual && Math.FusedMultiplyAdd(root, root, -x) >= 0) ? root : Math.BitIncrement(root);
    }

    /// <summary>A positive result that underflowed is still at least zero.</summary>
    private static double ExtremeDown(double rounded) => rounded == 0 && !double.IsNegative(rounded) ? 0 : Math.BitDecrement(rounded);

    /// <summary>Without a branch, since the condition is a coin toss. The value is finite, and not zero when the condition holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double StepDownIf(bool condition, double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        return BitConverter.Int64BitsToDouble(bits - ((bits >> 63) | 1) * (condition ? 1 : 0));
    }
}
