using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// The reference evaluator's integrals. The range is cut at each feature of the formula, which leaves every peak and singularity at an
/// end, where the tanh-sinh rule finds it at any scale. The error is taken as the change from a coarser rule.
/// </summary>
internal static class Quadrature
{
    // Nodes and weights are doubles, which limits the result to about this.
    private const int GoalBits = 44;
    private const int MostCuts = 12;

    // The outermost nodes, at t = 4, are within 2^-123 of the ends.
    private const int Reach = 4;
    private const int FirstDivision = 4;
    private const int FinestDivision = 64;

    private static readonly (double Node, double Weight)[][] GaussRules = [Gauss(7), Gauss(11)];

    public static Real Integral(Func<Real, Sample> body, Real from, Real to)
    {
        if (from.Ball.Kind > BallKind.Infinite || to.Ball.Kind > BallKind.Infinite)
            return from + to;
        if (!from.IsFinite && !to.IsFinite)
            return from.Sign == to.Sign ? 0 : Integral(body, from, 0) + Integral(body, 0, to);

        // Whether a body needs a value on an empty range is left open.
        if ((to - from).Sign is null or 0)
            return body(from).Value is { IsFinite: true } value ? value * (to - from) : Real.Unknown;
        return from.IsFinite ? Piece(body, from, to, MostCuts) : -Piece(body, to, from, MostCuts);
    }

    private static Real Piece(Func<Real, Sample> body, Real from, Real to, int cuts)
    {
        if (to.IsFinite && ByGauss(body, from, to) is { } smooth)
            return smooth;
        var nodes = Enumerable.Range(-Reach * FirstDivision, 2 * Reach * FirstDivision + 1).Select(i => (double)i / FirstDivision).ToList();
        var samples = nodes.ConvertAll(t => body(Place(from, to, t).At));

        // A mark that is zero on a node shows between the nodes beside it.
        var cut = samples
            .Zip(samples.Skip(1))
            .Concat(samples.Zip(samples.Skip(2)))
            .Select(pair => Sample.Feature(body, pair.First, pair.Second));
        if (cut.FirstOrDefault(at => at is not null) is { } at)
            return cuts == 0 ? Real.Unknown : Piece(body, from, at, cuts - 1) + Piece(body, at, to, cuts - 1);

        var terms = nodes.Select((t, i) => samples[i].Value * Place(from, to, t).Weight).ToList();

        // One point without a value, such as a kink under a derivative, does not rob the integral of its own.
        if (terms.Where(term => term.IsUndefined).ToList() is [_, ..] missing)
            return missing is [{ Pole: null }] ? Real.Unknown : missing.Aggregate((a, b) => a + b);
        var size = terms.Where(term => term.IsFinite).Select(term => term.Ball.SizeBits).DefaultIfEmpty().Max();

        // Beyond the nodes that matter, overflow or noise does no harm.
        bool Matters(Real term) => term.Sign is 1 or -1 && term.Ball.SizeBits > size - 2 * GoalBits;
        var (first, last) = (terms.FindIndex(Matters), terms.FindLastIndex(Matters));
        if (first < 0)
            return terms.Aggregate((a, b) => a + b);
        if (Diverges(terms, first, 1) || Diverges(terms, last, -1))
            return Real.Undefined;
        (first, last) = (Math.Max(first - 1, 0), Math.Min(last + 1, terms.Count - 1));
        var sum = terms[first..(last + 1)].Aggregate((a, b) => a + b);
        for (var division = FirstDivision; sum.IsFinite; division *= 2)
        {
            Real between = 0;
            for (var t = nodes[first] + 0.5 / division; t < nodes[last]; t += 1.0 / division)
                between += Place(from, to, t) is var (x, weight) ? body(x).Value * weight : 0;
            var change = (between - sum) / (2 * division);
            sum += between;
            var hasSettled = change.Sign is null or 0 || change.Ball.SizeBits < size - GoalBits / 2 - 8;
            if (hasSettled || 2 * division == FinestDivision)
            {
                // A rule that has not settled may be far from its limit.
                var error = hasSettled ? change.Scale(-4) : change.Scale(6);
                return (sum / (2 * division)).Widen(error).Widen(terms[first].Scale(4)).Widen(terms[last].Scale(4)).Widen(Unit(size));
            }
        }

        return sum;
    }

    private static Real Unit(long sizeBits) => ((Real)1).Scale(sizeBits - GoalBits);

    /// <summary>Whether the terms still grow at the outermost one that has a value.</summary>
    private static bool Diverges(List<Real> terms, int end, int inwards) =>
        (end - inwards < 0 || end - inwards == terms.Count || !terms[end - inwards].IsFinite)
        && terms.ElementAtOrDefault(end + inwards) is { Sign: 1 or -1 } inner
        && (terms[end].Ball.Abs() - inner.Ball.Abs()).Sign > 0;

    /// <summary>The point for the parameter t of the tanh-sinh rule, or of the exp-sinh rule on a half-line, and its weight.</summary>
    private static (Real At, Real Weight) Place(Real from, Real to, double t)
    {
        var (ratio, rate) = (Math.Exp(Math.PI * Math.Sinh(t)), Math.PI * Math.Cosh(t));
        if (!to.IsFinite)
            return (from + Real.Near(to.Sign!.Value * ratio), Real.Near(to.Sign.Value * ratio * rate));
        var offset = 1 / (1 + Math.Max(ratio, 1 / ratio));
        var width = to - from;
        return (t < 0 ? from + width * Real.Near(offset) : to - width * Real.Near(offset), width * Real.Near(rate * offset * (1 - offset)));
    }

    /// <summary>Most integrands are smooth, and two short Gauss rules show it. Null when they do not.</summary>
    private static Real? ByGauss(Func<Real, Sample> body, Real from, Real to)
    {
        var width = to - from;
        List<Sample> samples = [body(from + width.Scale(-2 * GoalBits)), body(to - width.Scale(-2 * GoalBits))];
        var sums = Array.ConvertAll(
            GaussRules,
            rule =>
                rule.Aggregate(
                    (Real)0,
                    (sum, own) =>
                    {
                        samples.Add(body(from + width * Real.Near(own.Node)));
                        return sum + samples[^1].Value * Real.Near(own.Weight);
                    }
                )
        );
        if (!samples.TrueForAll(sample => sample.Value.IsFinite))
            return null;
        var isFeatureless = Enumerable.Range(0, samples[0].Marks.Count).All(i => !(HasSign(i, 1) && HasSign(i, -1)));
        var (size, change) = (samples.Skip(2).Max(sample => sample.Value.Ball.SizeBits), sums[1] - sums[0]);
        var isTame = samples.TrueForAll(sample => sample.Value.Ball.SizeBits <= size + 2);
        return isFeatureless && isTame && (change.Sign is null or 0 || change.Ball.SizeBits < size - GoalBits + 8)
            ? width * (samples.TrueForAll(sample => sample.Value.Sign == 0) ? 0 : sums[1].Widen(change.Scale(-4)).Widen(Unit(size)))
            : (Real?)null;

        bool HasSign(int mark, int sign) => samples.Exists(sample => sample.Marks[mark].Sign == sign);
    }

    /// <summary>The Gauss-Legendre rule on [0, 1], by Newton's method on the Legendre polynomial.</summary>
    private static (double, double)[] Gauss(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                {
                    var (x, slope) = (Math.Cos(Math.PI * (i + 0.75) / (count + 0.5)), 0.0);
                    for (var step = 0; step < 8; step++)
                    {
                        var (lower, value) = (1.0, x);
                        for (var n = 2; n <= count; n++)
                            (lower, value) = (value, ((2 * n - 1) * x * value - (n - 1) * lower) / n);
                        slope = count * (x * value - lower) / (x * x - 1);
                        x -= value / slope;
                    }

                    return ((1 + x) / 2, 1 / ((1 - x * x) * slope * slope));
                }),
        ];
}
