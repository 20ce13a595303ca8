using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>The reference evaluator's limits and series, from a function's values at small steps to one side.</summary>
internal static class Extrapolation
{
    // Steps are 2^-n, 2^-2n and 2^-3n. The shallow ones serve where the deep ones leave no digits.
    private const int DeepBits = 20;
    private const int ShallowBits = 6;
    private const int SharpBits = 16;

    /// <summary>The limit from the sides on which the function has a value. It has none where the function grows.</summary>
    public static Real Limit(int[] sides, Func<Real, Real> function)
    {
        var limits = sides.Select(side => FromSide(h => function(side * h))).OfType<Real>().ToList();
        return limits.TrueForAll(limit => limit.IsUndefined) ? limits.FirstOrDefault(Real.Undefined)
            : limits.TrueForAll(limit => limit.IsFinite && !limit.DiffersFrom(limits[0])) ? Ball.Hull(limits[0].Ball, limits[^1].Ball)
            : Real.Unknown;
    }

    /// <summary>
    /// The Taylor coefficients up to a power, of a function whose steps are measured against 2^scale; null if it has none.
    /// </summary>
    public static List<Real>? Taylor(Func<Real, Real> function, int order, int side, long scale)
    {
        // The step balances the error of truncation against that of the values.
        var count = order + 3;
        if (function(((Real)side).Scale(scale - 8)) is not { IsFinite: true } probe)
            return null;
        var bits = Math.Clamp(probe.GoodBits, 40, Real.Bits - 32);
        List<Real> steps = [.. Enumerable.Range(1, count + 1).Select(k => ((Real)(k * side)).Scale(scale - 2 - bits / count))];
        var values = steps.ConvertAll(h => function(h));
        if (!values.TrueForAll(value => value.IsFinite))
            return null;
        var (near, far) = (Interpolate(steps[..count], values[..count]), Interpolate(steps[1..], values[1..]));
        return [.. near.Zip(far, (a, b) => a.Widen((a - b).Scale(5))).Take(order + 1)];
    }

    public static int OrderOfPole(Func<Real, Real> function, int side)
    {
        var (a, b) = (function(((Real)side).Scale(-DeepBits)), function(((Real)side).Scale(-2 * DeepBits)));
        var order = a.Sign is 1 or -1 && b.Sign is 1 or -1 ? Math.Round((double)(b.Ball.SizeBits - a.Ball.SizeBits) / DeepBits) : 0;
        return (int)Math.Clamp(order, 0, Algebra.Series.MaxOrder);
    }

    /// <summary>The coefficients of the polynomial through some points, by Newton's divided differences.</summary>
    public static Real[] Interpolate(List<Real> points, List<Real> values)
    {
        Real[] c = [.. values];
        for (var k = 1; k < c.Length; k++)
        {
            for (var i = c.Length - 1; i >= k; i--)
                c[i] = (c[i] - c[i - 1]) / (points[i] - points[i - k]);
        }

        for (var k = c.Length - 2; k >= 0; k--)
        {
            for (var i = k; i < c.Length - 1; i++)
                c[i] -= points[k] * c[i + 1];
        }

        return c;
    }

    /// <summary>Null where the function has no value on that side.</summary>
    private static Real? FromSide(Func<Real, Real> function)
    {
        var deep = Along(DeepBits);
        if (deep[2].IsUndefined)
            return deep[2].Pole is null ? (Real?)null : deep[2];
        if (deep.TrueForAll(value => value.Sign is 1 or -1) && deep.Zip(deep.Skip(1)).All(own => Grows(own.First, own.Second)))
            return Real.Undefined;
        var limit = Settled(deep);
        if (limit.IsFinite && limit.Ball.Radius.SizeBits < Math.Max(limit.Ball.SizeBits, 0) - SharpBits)
            return limit;
        return deep[2].IsFinite && deep[2].GoodBits > SharpBits ? limit : Settled(Along(ShallowBits));

        List<Real> Along(int bits) => [.. Enumerable.Range(1, 3).Select(k => function(((Real)1).Scale(-k * bits)))];

        static bool Grows(Real a, Real b) => b.Ball.SizeBits > a.Ball.SizeBits + 3;
    }

    // The differences must shrink as a geometric series does, or be lost in the values' own error.
    private static Real Settled(List<Real> values)
    {
        var (first, second) = (values[1] - values[0], values[2] - values[1]);
        var shrinks = first.IsFinite && second.IsFinite && (second.Sign is null or 0 || second.Ball.SizeBits < first.Ball.SizeBits - 3);
        return shrinks ? values[2].Widen(second.Scale(1)).Widen(values[2].Scale(-DeepBits * 2)) : Real.Unknown;
    }
}
