namespace ImperfectEpq.Runtime;

/// <summary>
/// Tells a stretch on which an equation is zero, as max(u - 3, 0) is below 3, from one on which it has only underflowed, as exp(-u) has
/// above 745. The first ends at a kink or a jump, and the second among the smallest doubles.
/// </summary>
internal static class FlatStretch<T>
    where T : struct, IEquation
{
    // So close to its edge, the narrowest peak that doubles can place is still faded, and max(u, 0)^20 is not.
    private const double BeyondEdge = 1e-10;
    private const double FirstStep = 1e-3;
    private const double Growth = 4;

    /// <summary>Judges the stretch around a point by its left edge, or else by its right one. False if it has neither.</summary>
    public static bool IsZero(ref T body, double at) => IsSharp(ref body, at, -1) ?? IsSharp(ref body, at, 1) ?? false;

    /// <summary>Null when the stretch runs on, or runs to the end of the domain.</summary>
    private static bool? IsSharp(ref T body, double inside, int direction)
    {
        var step = direction * FirstStep * Math.Max(Math.Abs(inside), 1);
        var outside = inside + step;
        for (; RootSample.Of(ref body, outside).IsFlatZero; outside += step *= Growth)
        {
            if (Math.Abs(outside) > RootSample.Far && outside * direction > 0)
                return null;
            inside = outside;
        }

        while (Math.Abs(outside - inside) > BeyondEdge * Math.Max(Math.Abs(inside), 1) && double.IsFinite(outside))
        {
            var middle = RootSample.Between(Math.Min(inside, outside), Math.Max(inside, outside));
            (inside, outside) = RootSample.Of(ref body, middle).IsFlatZero ? (middle, outside) : (inside, middle);
        }

        var beyond = RootSample.Of(ref body, outside + direction * BeyondEdge * Math.Max(Math.Abs(outside), 1));
        if (!beyond.IsDefined)
            return null;
        return Math.Abs(beyond.At) < RootSample.Far && double.MaxNumber(Math.Abs(beyond.Value), Math.Abs(beyond.Slope)) > RootSample.Faded;
    }
}
