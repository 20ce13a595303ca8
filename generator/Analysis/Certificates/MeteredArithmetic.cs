using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Interval arithmetic that counts its operations, so that a search gives up at the same place on every run.</summary>
internal sealed class MeteredArithmetic : Arithmetic<Interval>
{
    // The body of a loop also runs on jets and inside searches, which this does not see.
    private const int LoopWeight = 6;

    private readonly IntervalArithmetic _inner = IntervalArithmetic.Instance;
    private readonly IntervalArithmetic _crude = new(Effort.Crude);
    private long _weight = 1;

    /// <summary>Whether loops get only <see cref="Effort.Crude"/> for now.</summary>
    public bool IsCrude { get; set; }

    /// <summary>The operations left. Once they run out, a loop promises nothing: loops inside loops can take minutes for one box.</summary>
    public long Remaining { get; set; }

    public override Interval Pi => _inner.Pi;
    public override Interval Infinity => _inner.Infinity;
    public override Interval Undefined => _inner.Undefined;

    public override Interval Constant(Rational value) => _inner.Constant(value);

    public override bool? Decide(Interval condition) => _inner.Decide(condition);

    public override void Execute(ReadOnlySpan<Step> steps, Interval[] registers)
    {
        Remaining -= _weight * (steps.Length + 1);
        _inner.Execute(steps, registers);
    }

    public override Interval Loop(in Step step, Interpreter<Interval> body, Interval from, Interval to, Span<Interval> captured)
    {
        if (Remaining < 0)
            return Interval.Unknown;
        _weight *= LoopWeight;
        var result = (IsCrude ? _crude : _inner).Loop(step, body, from, to, captured);
        _weight /= LoopWeight;
        return result;
    }
}
