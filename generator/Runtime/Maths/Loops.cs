namespace ImperfectEpq.Runtime;

/// <summary>The integrals, sums and roots that generated code calls. Each gives NaN when it has no answer that it trusts.</summary>
public static class Loops
{
    internal const int MaxTerms = 10_000_000;

    /// <summary>
    /// The integral between two ends, which may be infinite or in either order and are never evaluated. The error is about 1e-13 of the
    /// integral of |body| when that is smooth, and 1e-10 with kinks or singular ends. NaN when it diverges or is undefined on a stretch.
    /// Like any sampling rule it can miss a spike that is narrow beside its distance from the ends and from zero.
    /// </summary>
    public static double Integral<T>(in T body, double from, double to)
        where T : struct, IFunction
    {
        if (from < to)
            return Quadrature<T>.Integrate(body, from, to);
        if (to < from)
            return -Quadrature<T>.Integrate(body, to, from);
        return from == to ? 0 : double.NaN;
    }

    /// <summary>The compensated sum over from, from + 1, ... up to <paramref name="to"/>. NaN for more than ten million terms.</summary>
    public static double Sum<T>(in T body, double from, double to)
        where T : struct, IFunction
    {
        if (to < from)
            return 0;
        var terms = Math.Floor(to - from) + 1;
        if (!(terms <= MaxTerms))
            return double.NaN;

        var function = body;
        double sum = 0,
            lost = 0;
        for (var i = 0; i < terms; i++)
        {
            var term = function.Value(from + i);
            var next = sum + term;
            lost += Math.Abs(sum) >= Math.Abs(term) ? sum - next + term : term - next + sum;
            sum = next;
        }

        return double.IsFinite(sum) ? sum + lost : sum;
    }

    /// <summary>
    /// The smallest root in a closed range, which may be infinite, or NaN when there is none. A pole or a jump is not a root.
    /// <paramref name="monotone"/> promises a strictly monotone body, which saves the search from the left.
    /// </summary>
    public static double Root<T>(in T body, double from, double to, bool monotone)
        where T : struct, IEquation
    {
        if (!(from <= to) || double.IsPositiveInfinity(from) || double.IsNegativeInfinity(to))
            return double.NaN;
        var root = monotone ? Newton<T>.FromAnywhere(body, from, to) : double.NaN;
        return double.IsNaN(root) ? RootScan<T>.Smallest(body, from, to) : root;
    }
}
