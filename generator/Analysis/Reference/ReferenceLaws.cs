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
        ["Beta"] = (a, f) => Positive(a[0], () => Positive(a[1], () => Beta(f, a[0], a[1]) / Beta(One, a[0], a[1]))),
        ["Normal"] = (a, f) => Spread(a[1], () => f(a[0]).Value, () => Gaussian(z => f(a[0] + a[1] * z))),
        ["LogNormal"] = (a, f) => Spread(a[1], () => f(a[0].Exp()).Value, () => Gaussian(z => f((a[0] + a[1] * z).Exp()))),
        ["Exponential"] = (a, f) => Positive(a[0], () => Weighted(u => f(u / a[0]), u => (-u).Exp(), 0, Ball.Infinity)),
        ["Gamma"] = (a, f) => Positive(a[0], () => Positive(a[1], () => Gamma(u => f(a[1] * u), a[0]) / Gamma(One, a[0]))),
        ["Weibull"] = (a, f) => Positive(a[0], () => Positive(a[1], () => Weibull(u => f(a[1] * u), a[0]))),
        ["Poisson"] = (a, f) => Spread(a[0], () => f(0).Value, () => ReferenceCounts.Mean(f, (-a[0]).Exp(), k => a[0] / (k + 1))),
        ["Geometric"] = (a, f) =>
            Positive(a[0], () => Spread(1 - a[0], () => f(0).Value, () => ReferenceCounts.Mean(f, a[0], _ => 1 - a[0]))),
        ["Binomial"] = (a, f) => Binomial(f, a[0], a[1]),
        ["Discrete"] = OfAtoms,
        ["Moments"] = OfMoments,
    };

    // A density counts as integrating to 1 within this.
    private const int TotalBits = 30;
    private const int DensityCost = 24;

    public static Real Mean(string law, List<Real> arguments, Func<Real, Sample> function) => Means[law](arguments, function);

    /// <summary>The mean given that the variable lies in a closed range, from a way to take means without that condition.</summary>
    public static Real Truncated(Func<Func<Real, Sample>, Real> mean, Real low, Real high, Func<Real, Sample> f)
    {
        var mass = mean(x => Inside(One(x)));
        return mass.IsFinite ? Positive(mass, () => mean(x => Inside(f(x))) / mass) : mass;

        Sample Inside(Sample sample)
        {
            var (above, below) = (sample.At - low, high - sample.At);
            var value =
                above.Sign < 0 || below.Sign < 0 ? 0
                : above.Sign is null || below.Sign is null ? Ball.Hull(0, sample.Value.Ball)
                : sample.Value;
            return new(sample.At, value, [.. sample.Marks, above, below]);
        }
    }

    public static Real OfDensity(Func<Real, Sample> density, Real low, Real high, Func<Real, Sample> f)
    {
        var isEndless = !low.IsFinite && !high.IsFinite;
        return Positive(
            isEndless ? high.Sign!.Value - low.Sign!.Value : high - low,
            () =>
                Mean(One) is { IsFinite: true } total
                    ? IsOne(total)
                        ? Mean(f)
                        : Real.Undefined
                    : Mean(One)
        );

        Real Mean(Func<Real, Sample> function) =>
            Quadrature.Integral(
                x =>
                    (function(x), density(x)) is var (own, weight)
                        ? new(
                            x,
                            weight.Value.Sign < 0 ? Real.Undefined : own.Value * weight.Value,
                            [.. own.Marks, .. weight.Marks, weight.Value]
                        )
                        : own,
                low,
                high
            );

        static bool IsOne(Real total) => !total.Widen(((Real)1).Scale(-TotalBits)).DiffersFrom(1);
    }

    private static Sample One(Real x) => new(x, 1, []);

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

    private static Real Gamma(Func<Real, Sample> f, Real shape) => AroundPeak(f, u => u.Pow(shape - 1) * (-u).Exp(), shape, shape);

    private static Real Weibull(Func<Real, Sample> f, Real shape) =>
        AroundPeak(f, u => shape * u.Pow(shape - 1) * (-u.Pow(shape)).Exp(), 1, shape);

    private static Real AroundPeak(Func<Real, Sample> f, Func<Real, Real> density, Real peak, Real shape)
    {
        return (4 * shape - 1).Sign < 0 ? Real.Unknown : Weighted(f, Counted, 0, peak) + Weighted(f, Counted, peak, Ball.Infinity);

        Real Counted(Real u)
        {
            Algebra.Work.Spend(DensityCost);
            return density(u);
        }
    }

    private static Real Binomial(Func<Real, Sample> f, Real n, Real p) =>
        n.Exact is not { } trials ? Real.Unknown
        : !trials.IsInteger || trials.Sign < 0 || (p * (1 - p)).Sign < 0 ? Real.Undefined
        : Spread(1 - p, () => f(n).Value, () => ReferenceCounts.Mean(f, (1 - p).Pow(n), k => (n - k) / (k + 1) * p / (1 - p)));

    private static Real OfAtoms(List<Real> pairs, Func<Real, Sample> f)
    {
        var atoms = pairs.Chunk(2).ToList();
        var total = atoms.Aggregate((Real)0, (sum, atom) => sum + atom[1]);
        return total.Widen(((Real)1).Scale(-TotalBits - 10)).DiffersFrom(1)
            ? Real.Undefined
            : atoms.Aggregate((Real)0, (sum, atom) => sum + Spread(atom[1], () => 0, () => atom[1] * f(atom[0]).Value));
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
