using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Intervals that take one side of each undecided comparison, and of each divisor that straddles zero. A body that jumps across
/// zero has no root there, which one interval around both sides cannot show.
/// </summary>
internal sealed class CaseArithmetic(Arithmetic<Interval> intervals) : Arithmetic<Interval>
{
    // Each choice doubles the runs, and those after these keep both sides.
    private const int MaxChoices = 4;

    private int _sides;
    private int _choices;

    public override Interval Pi => intervals.Pi;
    public override Interval Infinity => intervals.Infinity;
    public override Interval Undefined => intervals.Undefined;

    /// <summary>The results of a run for every way to choose the sides.</summary>
    public IEnumerable<Interval> EachCase(Func<Interval> run)
    {
        for (int sides = 0, mostChoices = 0; sides < 1 << mostChoices; sides++)
        {
            (_sides, _choices) = (sides, 0);
            yield return run();
            mostChoices = Math.Max(mostChoices, _choices);
        }
    }

    public override Interval Constant(Rational value) => intervals.Constant(value);

    public override bool? Decide(Interval condition) => intervals.Decide(condition);

    public override void Execute(ReadOnlySpan<Step> steps, Interval[] registers)
    {
        foreach (ref readonly var step in steps)
        {
            var isDivision = step.Operation == Operation.Divide;
            if (isDivision && registers[step.B] is { Lower: < 0, Upper: > 0 } divisor && Choose() is { } isAbove)
            {
                registers[step.Result] = registers[step.A] / (isAbove ? divisor with { Lower = 0 } : divisor with { Upper = 0 });
                continue;
            }

            intervals.Execute(new(in step), registers);
            var isComparison = step.Operation is Operation.Greater or Operation.GreaterOrEqual or Operation.Equal;
            if (isComparison && registers[step.Result].Truth is null)
                registers[step.Result] = Interval.FromTruth(Choose());
        }
    }

    public override Interval Loop(in Step step, Interpreter<Interval> body, Interval from, Interval to, Span<Interval> captured) =>
        intervals.Loop(step, body.Twin(intervals), from, to, captured);

    private bool? Choose() => _choices < MaxChoices ? (_sides >> _choices++ & 1) == 1 : null;
}
