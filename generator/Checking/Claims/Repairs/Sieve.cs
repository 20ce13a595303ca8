using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>How far some formulas' values are from making a claim true at a point, and the size against which that is small.</summary>
internal delegate (double Gap, double Size) Residual(IReadOnlyDictionary<Symbol, double> point, double[] values);

/// <summary>Tells, in doubles at a few points, whether changes would make a refuted claim true.</summary>
internal sealed class Sieve
{
    // An edit passes when it leaves a gap that is rounding, or one that cancellation explains and that is far less than before.
    public const double Rounding = 1e-9;
    private const double Cancellation = 1e-6;
    private const double Improvement = 1e-4;
    private const double SamplingError = 1e-7;

    private readonly IReadOnlyList<Dictionary<Symbol, double>> _points;
    private readonly IReadOnlyList<ExpressionSyntax> _formulas;
    private readonly Residual _residual;
    private readonly double[][] _values;
    private readonly string[][] _mentions;
    private readonly int[] _order;

    public Sieve(
        Setting setting,
        IReadOnlyList<Dictionary<Symbol, double>> points,
        IReadOnlyList<ExpressionSyntax> formulas,
        Residual residual
    )
    {
        (_points, _formulas, _residual, Screen) = (points, formulas, residual, new(setting, points[0].Keys));
        formulas.ToList().ForEach(Screen.Keep);
        foreach (var definition in setting.Declarations.All.Where(setting.IsPrinted))
            Screen.Keep(((DefinitionSyntax)definition.Statement).Value);
        Places = [.. points.Select(Screen.PlaceOf)];
        _mentions = [.. formulas.Select(Screen.Mentions)];
        _values = [.. Places.Select(place => formulas.Select(formula => Screen.At(place, formula, null)).ToArray())];
        Before = [.. points.Select((point, i) => residual(point, [.. _values[i]]))];
        Failing =
        [
            .. Enumerable
                .Range(0, points.Count)
                .Where(point => double.IsInfinity(Before[point].Gap) || Math.Abs(Before[point].Gap) > Rounding * Before[point].Size),
        ];
        _order = [.. Failing.Union(Enumerable.Range(0, points.Count)).Where(point => !double.IsNaN(Before[point].Gap))];
    }

    public Screen Screen { get; }
    public Place[] Places { get; }
    public (double Gap, double Size)[] Before { get; }

    /// <summary>The points at which the claim fails.</summary>
    public int[] Failing { get; }

    /// <summary>The gap that the changes last tried left at the first failing point.</summary>
    public double LastGap { get; private set; }

    public bool Passes(params ReadOnlySpan<Change> changes)
    {
        foreach (var point in _order)
        {
            var ((gap, size), before) = (_residual(_points[point], Values(point, changes)), Math.Abs(Before[point].Gap));
            LastGap = point == _order[0] ? gap : LastGap;

            // Against a side of zero, the sides' own size says nothing of rounding.
            var floor = Rounding * Math.Max(size, Array.IndexOf(_values[point], 0) >= 0 ? before / 1000 : 0);
            var tolerance = Math.Max(Math.Min(Improvement * before, Cancellation * size), floor);
            if (!double.IsFinite(gap) || Math.Abs(gap) > tolerance)
                return false;
        }

        return true;
    }

    /// <summary>The claim's formulas at a point, after some changes. The screen is left with those in force.</summary>
    public double[] Values(int point, params ReadOnlySpan<Change> changes)
    {
        (Screen.Edited, Screen.Samples) = ([], changes.Length > 0);
        foreach (var (target, formula, _) in changes)
        {
            Screen.Samples &= target.IsSampled;
            if (target.Definition is { } definition)
                Screen.Edited = [.. Screen.Edited, definition with { Value = formula }];
        }

        double[] values = [.. _values[point]];
        for (var i = 0; i < values.Length; i++)
        {
            var formula = Screen.Edited.Length > 0 && Array.Exists(_mentions[i], Screen.IsEdited) ? _formulas[i] : null;
            foreach (var change in changes)
                formula = change.Target.Definition is null && change.Target.Index == i ? change.Formula : formula;
            Work.Spend(1 + (formula?.Location.Length ?? 0) / Screen.CharactersPerStep);
            values[i] = formula is null ? values[i] : Screen.At(Places[point], formula, null);
        }

        return values;
    }

    /// <summary>Whether sampling a target's calculus gives what the algebra does.</summary>
    public bool CanSample(Target target)
    {
        // A kink that misses the nodes now may be moved among them by an edit.
        var sampled = target.IsInCalculus ? [target.Formula] : target.Formula.Descendants().Where(Screen.IsCalculus);
        if (
            sampled
                .SelectMany(own => own.Descendants())
                .Any(node => node is IfSyntax or CallSyntax { Function.Name: "min" or "max" or "abs" })
        )
            return false;
        Screen.Tested = target.Formula.Location.File;
        var agrees = Failing.All(point =>
            Values(point, new Change(target with { IsSampled = true }, target.Formula, ""))
                .Zip(_values[point])
                .All(own => own.First == own.Second || Math.Abs(own.First - own.Second) <= SamplingError * Math.Abs(own.Second))
        );
        Screen.Tested = null;
        return agrees;
    }

    /// <summary>The value that a change's hole needs at a point, and the arguments around it there. NaN when none is found.</summary>
    /// <param name="point">The point.</param>
    /// <param name="open">The change.</param>
    /// <param name="start">The value that leaves the formula as it was.</param>
    /// <param name="isScale">Whether it is a factor, which may be of any size.</param>
    public (double Value, Arguments? Arguments) Need(int point, Change open, double start, bool isScale)
    {
        Arguments? scope = null;
        double Gap(double hole)
        {
            Screen.Hole = (_, arguments) => (scope = arguments, hole).hole;
            return _residual(_points[point], Values(point, open)).Gap;
        }

        double[] sizes = start == 0 ? [1, 1e6, 1e-6] : [Math.Max(Math.Abs(start), 1e-6), -8 * start];
        var value = sizes.Select(size => Fitting.Zero(Gap, start, size)).FirstOrDefault(double.IsFinite, double.NaN);
        return (double.IsNaN(value) && isScale ? Fitting.PositiveZero(Gap) : value, scope);
    }
}
