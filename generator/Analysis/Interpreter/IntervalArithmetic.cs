using System.Diagnostics;
using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Intervals: each output encloses the exact value at every point of the inputs' box where there is one.</summary>
internal sealed class IntervalArithmetic(Effort effort) : Arithmetic<Interval>
{
    public static IntervalArithmetic Instance { get; } = new(Effort.Brief);

    public override Interval Pi => Interval.Pi;
    public override Interval Infinity => double.PositiveInfinity;
    public override Interval Undefined => Interval.Undefined;

    public override Interval Constant(Rational value) => Interval.FromRational(value);

    public override bool? Decide(Interval condition) => condition.Truth;

    // The commonest operations have statements of their own, which keeps their ends in the processor's registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Execute(ReadOnlySpan<Step> steps, Interval[] registers)
    {
        foreach (ref readonly var step in steps)
        {
            switch (step.Operation)
            {
                case Operation.Add:
                    registers[step.Result] = registers[step.A] + registers[step.B];
                    continue;
                case Operation.Subtract:
                    registers[step.Result] = registers[step.A] - registers[step.B];
                    continue;
                case Operation.Multiply or Operation.MultiplyAdd:
                    Multiply(step, registers);
                    continue;
            }

            registers[step.Result] = Apply(step, registers);
        }
    }

    public override Interval Loop(in Step step, Interpreter<Interval> body, Interval from, Interval to, Span<Interval> captured)
    {
        if (from.IsUndefined || to.IsUndefined)
            return Interval.Undefined;

        // A captured value is constant while the running variable moves, so its jumps concern only the result.
        var doubts = from.Doubts | to.Doubts;
        foreach (ref var value in captured)
        {
            doubts |= value.Doubts & Doubts.MayJump;
            value = value.Without(Doubts.MayJump);
        }

        var forms = IntervalBody.Of(body, captured);
        var result = step.Loop switch
        {
            LoopKind.Integral => new IntervalIntegral(forms, effort).Enclose(from, to),
            LoopKind.Sum when double.IsPositiveInfinity(to.Lower) => IntervalSum.Endless(forms, from),
            LoopKind.Sum => IntervalSum.Enclose(body.ValueAt, from, to),
            LoopKind.Product => IntervalProduct.Enclose(body.ValueAt, from, to),
            LoopKind.ArgMin => new IntervalMinimum(forms, effort).Enclose(from, to),
            LoopKind.Root => new IntervalRoot(forms, effort).Enclose(from, to),
        };
        return result.With(doubts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(in Step step, Interval[] registers)
    {
        Interval a = registers[step.A],
            b = registers[step.B];
        if (step.A == step.B)
            a = b = a.Abs();
        var product = a * b;
        registers[step.Result] = step.C < 0 ? product : product + registers[step.C];
    }

    private static Interval Apply(in Step step, Interval[] registers)
    {
        var a = registers[step.A];
        return step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Divide => a / registers[step.B],
            Operation.Sqrt => IntervalMaths.Sqrt(a),
            Operation.Power => IntervalMaths.Pow(a, registers[step.B]),
            Operation.Call => step.Function!.Interval(step.Index, a, Operand(registers, step.B)),
            Operation.Greater => IntervalLogic.Greater(a, registers[step.B]),
            Operation.GreaterOrEqual => IntervalLogic.GreaterOrEqual(a, registers[step.B]),
            Operation.Equal => IntervalLogic.Equal(a, registers[step.B]),
            Operation.And => Interval.FromTruth(a.Truth & registers[step.B].Truth),
            Operation.Or => Interval.FromTruth(a.Truth | registers[step.B].Truth),
            Operation.Not => Interval.FromTruth(!a.Truth),
            Operation.Select => IntervalLogic.Select(a, registers[step.B], registers[step.C]),
            Operation.WhereDefined => IntervalLogic.WhereDefined(a, registers[step.B]),
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.MultiplyAdd => throw new UnreachableException(),
            Operation.Input or Operation.Constant or Operation.Pi or Operation.Infinity or Operation.Undefined =>
                throw new UnreachableException(),
            Operation.Integral or Operation.Sum or Operation.Root or Operation.Product or Operation.ArgMin =>
                throw new UnreachableException(),
            Operation.Panel or Operation.Part => throw new UnreachableException(),
        };
    }
}
