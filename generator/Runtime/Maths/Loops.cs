namespace ImperfectEpq.Runtime;

/// <summary>The integrals, sums, products and searches of generated code. Each gives NaN when it has no answer that it trusts.</summary>
public static class Loops
{
    internal const int MaxTerms = 10_000_000;

    // A bound such as (100.3 - 100)/0.1 is off by hundreds of units in its last place, and one typed with eleven digits by more than this.
    private const double BoundRounding = 1e-12;
    private const double MostSlack = 1e-3;

    private const int TermsBetweenChecks = 1024;

    /// <summary>
    /// The integral between two ends, which may be infinite or in either order and are never evaluated. The error is about 1e-13 of the
    /// integral of |body| when that is smooth, and 1e-10 with kinks or singular ends. NaN when it diverges or is undefined on a stretch.
    /// Like any sampling rule it can miss a narrow spike, which <see cref="BreakPoints"/> finds from the formula.
    /// </summary>
    public static double Integral<T>(in T body, double from, double to)
        where T : struct, IFunction
    {
        Interruption.Check();
        if (from < to)
            return Quadrature<T>.Integrate(body, from, to);
        if (to < from)
            return -Quadrature<T>.Integrate(body, to, from);
        return from == to ? 0 : double.NaN;
    }

    /// <summary>
    /// The compensated sum over from, from + 1, ... up to <paramref name="to"/>. An index that passes the bound only by rounding counts,
    /// so there are three terms from 1 to 0.3/0.1. NaN for more than ten million terms.
    /// </summary>
    public static double Sum<T>(in T body, double from, double to)
        where T : struct, IFunction
    {
        var terms = Count(from, to);
        if (!(terms <= MaxTerms))
            return double.NaN;

        var function = body;
        double sum = 0,
            lost = 0;
        for (var i = 0; i < terms; i++)
        {
            if (i % TermsBetweenChecks == 0)
                Interruption.Check();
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
        Interruption.Check();
        if (!HasRoom(from, to))
            return double.NaN;
        var root = monotone ? Newton<T>.FromAnywhere(body, from, to) : double.NaN;
        return double.IsNaN(root) ? RootScan<T>.Smallest(body, new(from, to)) : root;
    }

    /// <summary>The product over the indices that <see cref="Sum"/> takes. Only the result can overflow or underflow.</summary>
    public static double Product<T>(in T body, double from, double to)
        where T : struct, IFunction
    {
        var factors = Count(from, to);
        if (!(factors <= MaxTerms))
            return double.NaN;

        var (function, product, exponent) = (body, 1.0, 0L);
        for (var i = 0; i < factors; i++)
        {
            if (i % TermsBetweenChecks == 0)
                Interruption.Check();
            product *= function.Value(from + i);
            var scale = double.IsNormal(product) ? Math.ILogB(product) : 0;
            (product, exponent) = (Math.ScaleB(product, -scale), exponent + scale);
        }

        return Math.ScaleB(product, (int)Math.Clamp(exponent, int.MinValue, int.MaxValue));
    }

    /// <summary>
    /// The smallest of the points in a closed range, which may be infinite, at which the body is least. NaN unless that is an end or a
    /// point of zero slope. Like any sampling rule it can miss a narrow dip, which <see cref="BreakPoints"/> finds from the formula.
    /// </summary>
    public static double ArgMin<T>(in T body, double from, double to)
        where T : struct, IEquation
    {
        Interruption.Check();
        return new BreakPoints(from, to).ArgMin(body);
    }

    /// <summary>Whether a closed range holds a number.</summary>
    internal static bool HasRoom(double from, double to) =>
        from <= to && !double.IsPositiveInfinity(from) && !double.IsNegativeInfinity(to);

    private static double Count(double from, double to) =>
        Math.Floor(to - from + Math.Min(BoundRounding * Math.Max(1, Math.Max(Math.Abs(from), Math.Abs(to))), MostSlack)) + 1;
}
