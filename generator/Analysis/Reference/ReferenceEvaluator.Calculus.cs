using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

// The forms that bind or vary a variable.
internal sealed partial class ReferenceEvaluator
{
    private const int MostTerms = 3000;

    // The fewest values that each takes, but for an empty range or a root at an end.
    private const int ScanSamples = 20;
    private const int NewtonSamples = 9;
    private const int SlopeSamples = 12;

    private readonly Dictionary<(Stated, Stated), List<Stated>> _features = [];

    /// <summary>A body as a function of its variable. Its marks change sign at each kink, pole, peak and edge of the domain.</summary>
    private Func<Real, Sample> Probe(
        Stated body,
        Stated variable,
        Frame frame,
        Func<Frame, Real>? evaluate = null,
        int samples = ScanSamples
    )
    {
        if (!_features.TryGetValue((body, variable), out var features))
        {
            _features[(body, variable)] = features = [
                .. body.Nodes(node => node.DependsOn(variable))
                    .SelectMany(node =>
                        node.Form is Form.Comparison ? [node]
                        : IsBroken(node) ? [node]
                        : node.Form is Form.Power or Form.Reciprocal or Form.Call or Form.Product ? node.Operands
                        : []
                    )
                    .Where(node => node.DependsOn(variable))
                    .Distinct(),
            ];
        }

        return x =>
        {
            var there = frame.With(variable, x, samples);
            var value = evaluate?.Invoke(there) ?? Value(body, there);
            Real Seen(Stated node) => there.OwnerOf(node).Known.GetValueOrDefault(node, Real.Unknown);
            return new(
                x,
                value,
                features.ConvertAll(own =>
                    own.Form == Form.Comparison ? Seen(own.Operands[0]) - Seen(own.Operands[1])
                    : IsBroken(own) ? SineValues.Sine(BallMaths.Pi(Real.Bits) * Seen(own.Operands[0]).Ball, 0)
                    : Seen(own)
                )
            );
        };
    }

    // Its jumps or poles are at whole numbers, where a sine changes sign.
    private static bool IsBroken(Stated node) =>
        node is { Form: Form.Call, Operands.Count: 1 } && FunctionRules.Of(node.Function).Breaks != Breaks.None;

    /// <summary>A sum or a product.</summary>
    private Real Counted(Stated sum, Frame frame)
    {
        var (from, to) = (Value(sum.Operands[1], frame), Value(sum.Operands[2], frame));
        var (total, largest, negligible) = ((Real)(sum.Form == Form.Summation ? 0 : 1), long.MinValue / 2, 0);
        for (var i = 0; i < MostTerms && total.IsFinite; i++)
        {
            if ((to - from - i) is var left && left.Sign is not >= 0)
                return left.Sign < 0 ? total
                    : left.IsUndefined ? left
                    : Real.Unknown;
            var term = WithLimits(sum.Operands[0], frame.With(sum.Variables[0], from + i));
            total = sum.Form == Form.Summation ? total + term : total * term;

            // An endless sum is geometric, and is cut where a few terms in a row no longer count.
            largest = Math.Max(largest, term.IsFinite ? term.Ball.SizeBits : 0);
            negligible = term.IsFinite && (term.Sign == 0 || term.Ball.SizeBits < largest - 80) ? negligible + 1 : 0;
            if (!to.IsFinite && negligible > 4)
                return total.Widen(term.Scale(20));
        }

        return total.IsUndefined ? total : Real.Unknown;
    }

    private Real SmallestRoot(Stated body, Stated variable, (Real From, bool, Real To, bool) range, Frame frame)
    {
        // An equation that a rate of zero makes zero throughout has the limit of its root, which is not estimated here.
        var mayHaveRate = body.Nodes(node => node.DependsOn(variable))
            .Any(node => node.Form is Form.Call or Form.OdeValue || (node.Form == Form.Power && node.Operands[1].Form != Form.Number));
        return RootSearch.Smallest(Probe(body, variable, frame, there => WithLimits(body, there)), range, mayHaveRate);
    }

    private Real Solution(Stated system, Frame frame)
    {
        var (unknowns, count) = (system.Variables, system.Variables.Count);
        (Real, bool, Real, bool) RangeOf(int i, Frame there) =>
            system.Operands[count + i] is var range
                ? (Value(range.Operands[0], there), range.Open.Lower, Value(range.Operands[1], there), range.Open.Upper)
                : default;
        if (count == 1)
            return SmallestRoot(system.Operands[0], unknowns[0], RangeOf(0, frame), frame);

        var ones = new Frame(frame, unknowns, [.. unknowns.Select(_ => (Real)1)]);
        var start = Enumerable.Range(0, count).Select(i => RangeOf(i, ones) is var (from, _, to, _) ? RootSearch.Inside(from, to) : 1);
        var found = RootSearch.Newton(
            x =>
                new Frame(frame, unknowns, x, NewtonSamples) is var there
                    ? [.. system.Operands.Take(count).Select(own => WithLimits(own, there))]
                    : [],
            [.. start]
        );
        var isInRange =
            found is not null
            && Enumerable
                .Range(0, count)
                .All(i =>
                    RangeOf(i, new(frame, unknowns, found)) is var (from, _, to, _)
                    && (found[i] - from).Sign > 0
                    && (to - found[i]).Sign > 0
                );
        return isInRange ? found![system.Index] : Real.Unknown;
    }

    /// <summary>The mean over the variables from one on, given the values of those before it.</summary>
    private Real Mean(Stated mean, int first, Frame frame) =>
        first == mean.Variables.Count
            ? WithLimits(mean.Operands[0], frame)
            : Mean(
                mean.Operands[first + 1],
                frame,
                Probe(
                    mean.Operands[0],
                    mean.Variables[first],
                    frame,
                    there => Mean(mean, first + 1, there),
                    SamplesOf(mean.Operands[first + 1])
                )
            );

    private static int SamplesOf(Stated law) =>
        law.Law.Form is LawForm.List or LawForm.OfLaw || law.Law.Name is "Moments" or "Binomial" ? 2 : ScanSamples;

    private Real Mean(Stated law, Frame frame, Func<Real, Sample> function)
    {
        var (form, first) = (law.Law.Form, law.Operands[0]);
        List<Real> numbers = [.. law.Operands.Skip(form is LawForm.OfLaw or LawForm.OfFormula ? 1 : 0).Select(own => Value(own, frame))];
        if (numbers.Where(number => number.Ball.Kind > BallKind.Infinite).ToList() is [_, ..] missing)
            return missing.Aggregate((a, b) => a + b);
        return form switch
        {
            LawForm.OfLaw => ReferenceLaws.Truncated(own => Mean(first, frame, own), numbers[0], numbers[1], function),
            LawForm.OfFormula => ReferenceLaws.OfDensity(Probe(first, law.Variables[0], frame), numbers[0], numbers[1], function),
            LawForm.Numbers or LawForm.List => ReferenceLaws.Mean(law.Law.Name, numbers, function),
        };
    }

    private Real Derivative(Stated derivative, Frame frame)
    {
        var (body, variable, order) = (derivative.Operands[0], derivative.Operands[1], OrderOf(derivative.Operands[2], frame));
        var (x, here) = (Value(variable, frame), WithLimits(body, frame));
        if (order == 0 || !here.IsFinite || !x.IsFinite)
            return order == 0 || !here.IsFinite ? here : x;
        var scale = x.Sign is 1 or -1 ? x.Ball.SizeBits : 0;
        List<Real>? Side(int side) =>
            Extrapolation.Taylor(h => WithLimits(body, frame.With(variable, x + h, SlopeSamples)), order, side, scale);
        if (Side(1) is not { } right || Side(-1) is not { } left)
            return Real.Unknown;
        if (!right.Zip(left).Any(both => both.First.DiffersFrom(both.Second)) && !right[0].DiffersFrom(here))
            return Real.Of(Combinatorics.Factorial(order)) * Ball.Hull(right[order].Ball, left[order].Ball);

        // A sum to a whole decision is differentiated as its closed form, of which nothing is known here.
        var counts = body.Nodes()
            .Any(node => node.Form is Form.Summation or Form.Multiplication && node.Operands.Skip(1).Any(end => end.DependsOn(variable)));
        return counts || IsBesideTie(body, variable, frame, scale) ? Real.Unknown : Real.Undefined;
    }

    /// <summary>Whether a condition changes so near the point, though not at it, that the steps of a derivative may cross it.</summary>
    private static bool IsBesideTie(Stated body, Stated variable, Frame frame, long scale)
    {
        const int nearBits = 8;
        var gaps = body.Nodes(node => node.DependsOn(variable))
            .Where(node => node.Form == Form.Comparison)
            .Select(node => Seen(node.Operands[0]) - Seen(node.Operands[1]))
            .Where(gap => gap.IsFinite)
            .ToList();
        return !gaps.Exists(gap => gap.Sign == 0) && gaps.Exists(gap => gap.Ball.SizeBits < scale - nearBits);

        Real Seen(Stated node) => frame.OwnerOf(node).Known.GetValueOrDefault(node, Real.Unknown);
    }

    private Real Limit(Stated limit, Frame frame)
    {
        var (variable, point) = (limit.Variables[0], Value(limit.Operands[1], frame));
        // An inner limit would not be taken far enough for the outer one's steps.
        var isNested = limit.Operands[0].Nodes().Any(node => node.Form is Form.Limit or Form.Series && node.DependsOn(variable));
        if (point.Ball.Kind > BallKind.Infinite || isNested)
            return point.Ball.Kind > BallKind.Infinite ? point : Real.Unknown;
        var value = Extrapolation.Limit(Sides(variable, point), h => WithLimits(limit.Operands[0], frame.With(variable, Beside(point, h))));

        // A limit that runs into a pole is one itself, which the formula around it may remove.
        var isPole = value.IsUndefined && point.IsFinite && Value(limit.Operands[0], frame.With(variable, point)).Pole is not null;
        return isPole ? value with { Pole = limit } : value;
    }

    private Real Series(Stated series, Frame frame)
    {
        var (variable, point, order) = (series.Operands[1], Value(series.Operands[2], frame), OrderOf(series.Operands[3], frame));
        if (point.Ball.Kind > BallKind.Infinite)
            return point;
        Real Function(Real h) => WithLimits(series.Operands[0], frame.With(variable, Beside(point, h)));
        var side = Sides(variable, point)[0];
        var pole = Extrapolation.OrderOfPole(Function, side);
        var step = point.IsFinite ? Value(variable, frame) - point : -1 / Value(variable, frame);
        return Extrapolation.Taylor(h => Function(h) * h.Pow(pole), order + pole, side, 0) is { } terms
            ? terms.Select((term, k) => term * step.Pow(k - pole)).Aggregate((a, b) => a + b) is { IsUndefined: false } sum
                ? sum
                : Real.Unknown
            : Real.Unknown;
    }

    // A point that meets the assumptions has the variable on a side that they allow.
    private int[] Sides(Stated variable, Real point) =>
        !point.IsFinite ? [-point.Sign!.Value]
        : (_inputs(variable.Variable.Name) - point).Sign is (1 or -1) and var side ? [side]
        : [1, -1];

    // Far points are no whole numbers, at which alone a negative base has a power.
    private static Real Beside(Real point, Real step) => point.IsFinite ? point + step : -1 / (3 * step);

    private int OrderOf(Stated order, Frame frame) => Value(order, frame).Exact?.AsInt ?? 0;

    private static bool IsLinear(Stated formula, Stated y) =>
        formula
            .Nodes(node => node.DependsOn(y))
            .All(node =>
                node.Form switch
                {
                    Form.Product => node.Operands.Count(factor => factor.DependsOn(y)) == 1,
                    var form => form is Form.Variable or Form.Named or Form.Sum or Form.Negation or Form.If,
                }
            );

    // y(T) = y0*e^G(t0) + integral of f(s)*e^G(s), where the slope is f + g*y and G(s) is the integral of g from s to T.
    private Real Ode(Stated ode, Real end, Frame frame)
    {
        var (slope, time, y) = (ode.Operands[0], ode.Variables[0], ode.Variables[1]);
        var (start, initial) = (Value(ode.Operands[1], frame), Value(ode.Operands[2], frame));
        if ((end - start).Sign == 0)
            return initial;
        if (!IsLinear(slope, y))
            return Stepping.Solve((t, value) => Value(slope, frame.With(time, t).With(y, value)), start, initial, end);
        Real Forcing(Frame there) => Value(slope, there.With(y, 0));
        var rate = Probe(slope, time, frame, there => Value(slope, there.With(y, 1)) - Forcing(there));
        var isSteady = slope
            .Nodes(node => node.DependsOn(y))
            .All(node => node.Form == Form.Sum || node.Operands.All(part => part.DependsOn(y) || !part.DependsOn(time)));
        Real? steady = isSteady ? rate((start + end) / 2).Value : (Real?)null;
        Real Carried(Real s) => (steady * (end - s) ?? Quadrature.Integral(rate, s, end)).Exp();

        // Where f and g are both constant, the integral is f*(e^(g*w) - 1)/g over a width w.
        if (!slope.DependsOn(time) && steady * (end - start) is { IsFinite: true } growth)
        {
            var mean = FunctionValues.Of(Function.ExpTail).Ball(1, growth.Ball, growth.Ball);
            return initial * growth.Exp() + Forcing(frame) * (end - start) * mean;
        }

        var supply = Probe(slope, time, frame, there => Forcing(there) * Carried(there.Find(time)!.Value));
        return initial * Carried(start) + Quadrature.Integral(supply, start, end);
    }
}
