using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>The meaning of each law: which arguments it takes, and its mean as an integral against its density.</summary>
internal static class ReferenceLaws
{
    private static readonly Dictionary<string, Func<List<Real>, Func<Real, Sample>, Real>> Means = new()
    {
        ["Uniform"] = (a, f) => Spread(a[1] - a[0], () => f(a[0]).Value, () => Quadrature.Integral(f, a[0], a[1]) / (a[1] - a[0])),
        ["Triangular"] = (a, f) =>
            Spread(
                a[2] - a[0],
                () => a[1].DiffersFrom(a[0]) ? Real.Undefined : f(a[0]).Value,
                () => 2 * (Ramp(f, a[0], a[1], a[1] - a[0]) + Ramp(f, a[2], a[1], a[2] - a[1])) / (a[2] - a[0])
            ),
        ["Beta"] = (a, f) => Positive(a[0], () => Positive(a[1], () => Beta(f, a[0], a[1]) / Beta(x => new(x, 1, []), a[0], a[1]))),
        ["Normal"] = (a, f) => Spread(a[1], () => f(a[0]).Value, () => Gaussian(z => f(a[0] + a[1] * z))),
        ["LogNormal"] = (a, f) => Spread(a[1], () => f(a[0].Exp()).Value, () => Gaussian(z => f((a[0] + a[1] * z).Exp()))),
        ["Exponential"] = (a, f) => Positive(a[0], () => Weighted(u => f(u / a[0]), u => (-u).Exp(), 0, Ball.Infinity)),
        ["Moments"] = OfMoments,
    };

    public static IEnumerable<string> Names => Means.Keys;

    public static Real Mean(string law, List<Real> arguments, Func<Real, Sample> function) => Means[law](arguments, function);

    // A support of zero width is a constant.
    private static Real Spread(Real width, Func<Real> constant, Func<Real> mean) => width.Sign == 0 ? constant() : Positive(width, mean);

    private static Real Positive(Real value, Func<Real> mean) =>
        value.Sign > 0 ? mean()
        : value.Sign is null ? Real.Unknown
        : Real.Undefined;

    private static Real Weighted(Func<Real, Sample> f, Func<Real, Real> weight, Real from, Real to) =>
        Quadrature.Integral(u => f(u) is var sample ? new(u, sample.Value * weight(u), sample.Marks) : sample, from, to);

    private static Real Ramp(Func<Real, Sample> f, Real end, Real mode, Real width) =>
        Spread(width, () => 0, () => width * Weighted(u => f(end + (mode - end) * u), u => u, 0, 1));

    // Cut at the mean, where the peak of large shapes is.
    private static Real Beta(Func<Real, Sample> f, Real a, Real b)
    {
        Real Density(Real x) => x.Pow(a - 1) * (1 - x).Pow(b - 1);
        // With a small shape, much of the mass is nearer to an end than any node.
        if ((16 * a - 1).Sign < 0 || (16 * b - 1).Sign < 0)
            return Real.Unknown;
        return Weighted(f, Density, 0, a / (a + b)) + Weighted(f, Density, a / (a + b), 1);
    }

    private static Real Gaussian(Func<Real, Sample> f) =>
        Weighted(f, z => (-z * z).Scale(-1).Exp(), -Ball.Infinity, Ball.Infinity) / BallMaths.Pi(Real.Bits).Scale(1).Sqrt();

    /// <summary>
    /// The mean of the polynomial through some values. Of the conditions for a law to exist, only the variance is tested.
    /// </summary>
    private static Real OfMoments(List<Real> moments, Func<Real, Sample> f)
    {
        if (moments.Count > 1 && (moments[1] - moments[0] * moments[0]).Sign < 0)
            return Real.Undefined;
        List<Real> points = [.. Enumerable.Range(1, moments.Count + 1).Select(k => (Real)k / 7)];
        var coefficients = Extrapolation.Interpolate(points, points.ConvertAll(x => f(x).Value));
        return coefficients.Zip(moments.Prepend(1), (c, moment) => c * moment).Aggregate((a, b) => a + b);
    }
}
