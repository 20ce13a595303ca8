using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>A loop's body on intervals, with its interpreters in the other forms, each made when it is first needed.</summary>
internal sealed class IntervalBody(Interpreter<Interval> intervals) : ILoopBody
{
    private Interval[] _captured = [];
    private Interpreter<Jet>? _jets;
    private Interpreter<Asymptote>? _asymptotes;
    private Interpreter<Interval>? _cases;
    private bool _jetsAreSet;
    private bool _asymptotesAreSet;

    /// <summary>The one that is kept with an interpreter, over a new box of captured values.</summary>
    public static IntervalBody Of(Interpreter<Interval> intervals, ReadOnlySpan<Interval> captured)
    {
        intervals.SetParameters(captured);
        var body = intervals.Keep(static own => new IntervalBody(own));
        (body._captured, body._jetsAreSet, body._asymptotesAreSet) = (captured.ToArray(), false, false);
        return body;
    }

    public Interval At(Interval cell) => intervals.ValueAt(cell);

    public (Interval Value, Interval Slope) WithSlopeAt(Interval cell) => intervals.ValueAndSlopeAt(cell);

    public Jet At(Jet variable)
    {
        _jets ??= intervals.In(new JetArithmetic(intervals.Arithmetic));
        if (!_jetsAreSet)
            _jets.SetParameters(Array.ConvertAll(_captured, value => (Jet)value));
        _jetsAreSet = true;
        return _jets.ValueAt(variable);
    }

    public Asymptote At(Asymptote variable)
    {
        _asymptotes ??= intervals.In(new AsymptoteArithmetic(intervals.Arithmetic));
        if (!_asymptotesAreSet)
            _asymptotes.SetParameters(Array.ConvertAll(_captured, value => (Asymptote)value));
        _asymptotesAreSet = true;
        return _asymptotes.ValueAt(variable);
    }

    public IEnumerable<Interval> CasesAt(Interval cell)
    {
        _cases ??= intervals.In(new CaseArithmetic(intervals.Arithmetic));
        return ((CaseArithmetic)_cases.Arithmetic).EachCase(() =>
        {
            _cases.SetParameters(_captured);
            return _cases.ValueAt(cell);
        });
    }
}
