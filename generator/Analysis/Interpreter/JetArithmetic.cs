using System.Diagnostics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Jets in the running variable of an integral, whose high derivative bounds the error of its quadrature.</summary>
/// <param name="intervals">Encloses the loops inside.</param>
internal sealed class JetArithmetic(Arithmetic<Interval> intervals) : Arithmetic<Jet>
{
    private const int InnerCells = 4;
    private const int MaxTerms = 4096;

    public override Jet Pi => Interval.Pi;
    public override Jet Infinity => intervals.Infinity;
    public override Jet Undefined => Interval.Undefined;

    public override Jet Constant(Rational value) => Interval.FromRational(value);

    public override bool? Decide(Jet condition) => condition[0].Truth;

    public override void Execute(ReadOnlySpan<Step> steps, Jet[] registers)
    {
        foreach (ref readonly var step in steps)
            registers[step.Result] = Apply(step, registers[step.A], Operand(registers, step.B), Operand(registers, step.C));
    }

    public override Jet Loop(in Step step, Interpreter<Jet> body, Jet from, Jet to, Span<Jet> captured)
    {
        body.SetParameters(captured);
        var (loop, values) = (step, captured.ToArray());
        return step.Loop switch
        {
            LoopKind.Integral when Array.TrueForAll(values, value => value.IsConstant) => BetweenMovingEnds(body, from, to, Value()),
            LoopKind.Integral => Integral(body, from, to),
            LoopKind.Sum => Counted(body, from, to, default, static (a, b) => a + b),
            LoopKind.Product => Counted(body, from, to, (Interval)1, static (a, b) => a * b),
            LoopKind.ArgMin => Jet.Unknown,
            LoopKind.Root => Root(body, Value()),
        };

        Interval Value() => intervals.Loop(loop, body.Twin(intervals), from[0], to[0], Array.ConvertAll(values, own => own[0]));
    }

    /// <summary>When only the ends move, the derivatives come from the body at the ends, however rough it is between them.</summary>
    private static Jet BetweenMovingEnds(Interpreter<Jet> body, Jet from, Jet to, Interval value) =>
        value.Without(Doubts.MayJump).With(from[0].Doubts | to[0].Doubts) + Increase(body, to) - Increase(body, from);

    /// <summary>The derivatives of the body's antiderivative at a moving end.</summary>
    private static Jet Increase(Interpreter<Jet> body, Jet end)
    {
        if (end.IsConstant)
            return default;
        var integrand = body.ValueAt(Jet.Variable(end[0]));
        return end.Compose(n => n == 0 ? 0 : integrand[n - 1] / n);
    }

    /// <summary>Between fixed points near its ends, the body need not be smooth in its own variable, as the root of it is not.</summary>
    private static Jet Integral(Interpreter<Jet> body, Jet from, Jet to)
    {
        Jet start = from.IsConstant ? from : (Interval)from[0].Middle,
            stop = to.IsConstant ? to : (Interval)to[0].Middle;
        var parted = Mean(body, start, stop, InnerCells) + Moving(stop, to) - Moving(start, from);
        return parted.IsSmooth ? parted : Mean(body, from, to, InnerCells);

        Jet Moving(Jet near, Jet end) => end.IsConstant ? default : Mean(body, near, end, 1);
    }

    /// <summary>
    /// (to - from) times the mean of the body at from + (to - from) s for s in [0, 1], which holds for the derivatives too.
    /// </summary>
    private static Jet Mean(Interpreter<Jet> body, Jet from, Jet to, int cells)
    {
        Jet sum = default;
        for (var i = 0; i < cells; i++)
            sum += body.ValueAt(from + new Interval(i, i + 1) / cells * (to - from));
        return (Interval)1 / cells * (to - from) * sum is { IsSmooth: true } integral ? integral : Jet.Unknown;
    }

    private static Jet Counted(Interpreter<Jet> body, Jet from, Jet to, Jet total, Func<Jet, Jet, Jet> join)
    {
        if (IntervalSum.Count(from[0], to[0]) is not { IsPoint: true, IsContinuous: true, Upper: <= MaxTerms and var count })
            return Jet.Unknown;
        for (var i = 0; i < count; i++)
            total = join(total, body.ValueAt(from + (Interval)i));
        return total;
    }

    /// <summary>The body is zero along the root, so each coefficient must cancel what those before it leave in that place.</summary>
    private static Jet Root(Interpreter<Jet> body, Interval value)
    {
        Jet root = value;
        for (var n = 1; n <= Jet.Order && root.IsSmooth; n++)
        {
            var (left, slope) = body.ValueAndSlopeAt(root);
            root = root.With(n, (-left[n] / slope[0]).With(left[0].Doubts));
        }

        return root.IsSmooth ? root : Jet.Unknown;
    }

    private static Jet Apply(in Step step, Jet a, Jet b, Jet c) =>
        step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => step.A == step.B ? a.Square() : a * b,
            Operation.Divide => a * JetMaths.ConstantPower(b, -1),
            Operation.MultiplyAdd => a * b + c,
            Operation.Sqrt => JetMaths.ConstantPower(a, 0.5),
            Operation.Power => JetMaths.Pow(a, b),
            Operation.Call => step.Function!.Jet(step.Index, a, b),
            Operation.Greater => IntervalLogic.Greater(a[0], b[0]),
            Operation.GreaterOrEqual => IntervalLogic.GreaterOrEqual(a[0], b[0]),
            Operation.Equal => IntervalLogic.Equal(a[0], b[0]),
            Operation.And => Interval.FromTruth(a[0].Truth & b[0].Truth),
            Operation.Or => Interval.FromTruth(a[0].Truth | b[0].Truth),
            Operation.Not => Interval.FromTruth(!a[0].Truth),
            Operation.Select => a[0].Truth switch
            {
                true => b,
                false => c,
                null => Jet.Unknown,
            },
            Operation.WhereDefined => b[0].MayBeUndefined ? Jet.Unknown : a,
            Operation.Input or Operation.Constant or Operation.Pi or Operation.Infinity or Operation.Undefined =>
                throw new UnreachableException(),
            Operation.Integral or Operation.Sum or Operation.Root or Operation.Product or Operation.ArgMin =>
                throw new UnreachableException(),
            Operation.Panel or Operation.Part => throw new UnreachableException(),
        };
}
