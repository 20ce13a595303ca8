using System.Diagnostics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Asymptotes in the running variable of a loop, as it heads for an infinite or singular end.</summary>
/// <param name="intervals">Encloses the loops inside.</param>
internal sealed class AsymptoteArithmetic(Arithmetic<Interval> intervals) : Arithmetic<Asymptote>
{
    private static readonly Asymptote Share = new Interval(0, 1);

    public override Asymptote Pi => intervals.Pi;
    public override Asymptote Infinity => intervals.Infinity;
    public override Asymptote Undefined => intervals.Undefined;

    public override Asymptote Constant(Rational value) => intervals.Constant(value);

    public override bool? Decide(Asymptote condition) => condition.Offset.Truth;

    public override void Execute(ReadOnlySpan<Step> steps, Asymptote[] registers)
    {
        foreach (ref readonly var step in steps)
            registers[step.Result] = Apply(step, registers[step.A], Operand(registers, step.B), Operand(registers, step.C));
    }

    public override Asymptote Loop(in Step step, Interpreter<Asymptote> body, Asymptote from, Asymptote to, Span<Asymptote> captured)
    {
        var ranges = Array.ConvertAll(captured.ToArray(), value => value.Range);
        var plain = intervals.Loop(step, body.Twin(intervals), from.Range, to.Range, ranges);
        var form = step.Loop switch
        {
            LoopKind.Integral when IsInfinite(to) => Tail(body, from, to.Offset.Lower, ranges),
            LoopKind.Integral when IsInfinite(from) => -Tail(body, to, from.Offset.Lower, ranges),
            LoopKind.Integral => (to - from) * Between(body, from, to, captured),
            LoopKind.Sum => IntervalSum.Count(from.Range, to.Range) * Between(body, from, to, captured),
            LoopKind.Root or LoopKind.Product or LoopKind.ArgMin => plain,
        };
        var decays = form.Offset is { Lower: 0, Upper: 0 } && form.Rest.Growth.IsBounded;
        var isBetter = !form.Offset.MayBeUndefined && form.Leading.Factor.IsBounded && (decays || plain.MayBeUndefined || !plain.IsBounded);
        return isBetter ? form + new Interval(0, 0, plain.Doubts & Doubts.MayJump) : plain;
    }

    private static bool IsInfinite(Asymptote end) => end.Offset.IsPoint && !end.Offset.IsBounded;

    /// <summary>The body anywhere between the ends.</summary>
    private static Asymptote Between(Interpreter<Asymptote> body, Asymptote from, Asymptote to, Span<Asymptote> captured)
    {
        body.SetParameters(captured);
        return body.ValueAt(from + Share * (to - from));
    }

    /// <summary>The integral from a point that itself heads for the infinite end. It decays as the power that bounds the body.</summary>
    private static Asymptote Tail(Interpreter<Asymptote> body, Asymptote from, double end, Interval[] captured)
    {
        var start = end > 0 ? from.Range.Lower : from.Range.Upper;
        if (!(start * end > 0) || !double.IsFinite(start))
            return Interval.Unknown;
        body.SetParameters(Array.ConvertAll(captured, value => (Asymptote)value));
        var (factor, growth) = body.ValueAt(Asymptote.Leaving(start)).Leading;
        var power = growth.Exponent + 1;
        return power.Upper < 0
            ? (start * factor / -power).With(from.Offset.Doubts) * AsymptoteMaths.ConstantPower(from / (Interval)start, power)
            : Interval.Unknown;
    }

    private static Asymptote Apply(in Step step, Asymptote a, Asymptote b, Asymptote c) =>
        step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => step.A == step.B ? AsymptoteMaths.ConstantPower(a, 2) : a * b,
            Operation.Divide => a / b,
            Operation.MultiplyAdd => a * b + c,
            Operation.Sqrt => AsymptoteMaths.ConstantPower(a, 0.5),
            Operation.Power => AsymptoteMaths.Pow(a, b),
            Operation.Call => step.Function!.Asymptote(step.Index, a, b),
            Operation.Greater => IntervalLogic.Greater((a - b).Signs, 0),
            Operation.GreaterOrEqual => IntervalLogic.GreaterOrEqual((a - b).Signs, 0),
            Operation.Equal => IntervalLogic.Equal((a - b).Signs, 0),
            Operation.And => Interval.FromTruth(a.Offset.Truth & b.Offset.Truth),
            Operation.Or => Interval.FromTruth(a.Offset.Truth | b.Offset.Truth),
            Operation.Not => Interval.FromTruth(!a.Offset.Truth),
            Operation.Select => a.Offset.Truth switch
            {
                true => b,
                false => c,
                null => new(IntervalLogic.Select(a.Offset, b.Offset, c.Offset), (Share * b.Rest + Share * c.Rest).Leading),
            },
            Operation.WhereDefined => new(IntervalLogic.WhereDefined(a.Offset, b.Offset), a.Rest),
            Operation.Input or Operation.Constant or Operation.Pi or Operation.Infinity or Operation.Undefined =>
                throw new UnreachableException(),
            Operation.Integral or Operation.Sum or Operation.Root or Operation.Product or Operation.ArgMin =>
                throw new UnreachableException(),
            Operation.Panel or Operation.Part => throw new UnreachableException(),
        };
}
