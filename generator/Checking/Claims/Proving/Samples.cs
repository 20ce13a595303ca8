using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>Points of a region, which keep a proof from trying steps that are false. They never show that a step is true.</summary>
internal sealed class Samples
{
    private const int Count = 40;
    private const int CountWithLoops = 12;
    private const long Budget = 300_000;

    // A point may lie outside the region by rounding, so it stands for a small box.
    private const double Blur = 1e-13;

    // One that was solved for from an equation has fewer digits.
    private const double SolvedBlur = 1e-10;
    private const double Noise = 1e-7;

    private readonly double _blur;
    private readonly List<Dictionary<Symbol, double>> _points;
    private readonly Dictionary<Expr, Interval[]> _enclosures = [];
    private readonly Dictionary<(Expr, Rational), double[]> _powers = [];

    public Samples(Region region, Expr value)
    {
        _blur = region.Equations.Any() ? SolvedBlur : Blur;
        _points = Work.Try(Budget, () => Draw(region, value), []);

        // Where a curved condition is a matter of rounding, the point may be one of a region that has none.
        var curved = region
            .Conditions.OfType<Comparison>()
            .Where(own => own.Signs != Sign.Zero && own.Value.IsPartial && own.LoopDepth == 0 && !own.Symbols.Any(region.IsInteger));
        if (Junction.And(curved) is not Truth and var inside && !IsEmpty)
            _points = [.. _points.Zip(Enclosures(inside)).Where(own => own.Second.Truth == true).Select(own => own.First)];
        _enclosures.Clear();
    }

    public bool IsEmpty => _points.Count == 0;

    /// <summary>The signs that the value clearly takes.</summary>
    public Sign SignsOf(Expr value) =>
        Enclosures(value)
            .Aggregate(
                Sign.None,
                (signs, range) =>
                    signs
                    | range switch
                    {
                        { IsContinuous: false } => Sign.None,
                        { Lower: > 0 } => Sign.Positive,
                        { Upper: < 0 } => Sign.Negative,
                        { Lower: 0, Upper: 0 } => Sign.Zero,
                        _ => Sign.None,
                    }
            );

    public Sign SignsOf(Polynomial value)
    {
        Work.Spend(value.Count);
        var (sums, sizes, term) = (new double[_points.Count], new double[_points.Count], new double[_points.Count]);
        foreach (var (coefficient, monomial) in value.Terms)
        {
            Array.Fill(term, coefficient.ToDouble());
            foreach (var power in monomial.Powers.Select(Values))
            {
                for (var i = 0; i < term.Length; i++)
                    term[i] *= power[i];
            }

            for (var i = 0; i < term.Length; i++)
                (sums[i], sizes[i]) = (sums[i] + term[i], sizes[i] + Math.Abs(term[i]));
        }

        return sums.Zip(sizes)
            .Aggregate(
                Sign.None,
                (signs, at) =>
                    signs
                    | (
                        at.Second == 0 ? Sign.Zero
                        : at.First > Noise * at.Second ? Sign.Positive
                        : at.First < -Noise * at.Second ? Sign.Negative
                        : 0
                    )
            );
    }

    private static List<Dictionary<Symbol, double>> Draw(Region region, Expr value)
    {
        var slices = Slices.Of(new(region.Free, region.Conditions));
        var count = region.Conditions.Append(value).Any(own => own.LoopDepth > 0) ? CountWithLoops : Count;
        return
        [
            .. from slice in slices
            let walk = new Walk(new(slice, Truth.True, [new(slice.Apply(value), Sign.Any, 0)]))
            where walk.Home is not null
            from reading in walk.Wander(count / slices.Count).Prepend(walk.Home!)
            select walk.Named(reading),
        ];
    }

    private double[] Values((Expr Atom, Rational Exponent) power)
    {
        if (!_powers.TryGetValue(power, out var values))
        {
            _powers[power] = values = Array.ConvertAll(
                Enclosures(power.Atom),
                range =>
                    range.Width <= Noise / 10 * range.Magnitude
                    && Math.Pow(range.Middle, power.Exponent.ToDouble()) is var raised
                    && (range.Middle == 0 || Math.Abs(raised) > 1e-60)
                        ? raised
                        : double.NaN
            );
        }

        return values;
    }

    private Interval[] Enclosures(Expr value)
    {
        if (_enclosures.TryGetValue(value, out var known))
            return known;
        if (IsEmpty || !value.Symbols.All(_points[0].ContainsKey))
            return _enclosures[value] = [.. _points.Select(_ => Interval.Unknown)];
        var evaluator = value is Symbol ? null : new Evaluator(value.Symbols, [value]);
        return _enclosures[value] = [
            .. _points
                .Select(point => value.Symbols.Select(symbol => point[symbol] * new Interval(1 - _blur, 1 + _blur)).ToArray())
                .Select(box => (evaluator?.Run(box) ?? box)[0]),
        ];
    }
}
