using System.Diagnostics;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>Jets in the running variable of an integral, whose high derivative bounds the error of its quadrature.</summary>
internal sealed class JetArithmetic : Arithmetic<Jet>
{
    private const int InnerCells = 4;

    public static JetArithmetic Instance { get; } = new();

    public override Jet Pi => Interval.Pi;
    public override Jet Infinity => IntervalArithmetic.Instance.Infinity;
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
        if (step.Operation != Operation.Integral)
            return Jet.Unknown;
        body.SetParameters(captured);
        foreach (var value in captured)
        {
            if (!value.IsConstant)
                return Integral(body, from, to);
        }

        // When only the ends move, the derivatives come from the body at the ends, however rough it is between them.
        return Integral(body, from[0], to[0]) + Growth(body, to) - Growth(body, from);
    }

    /// <summary>The derivatives of the body's antiderivative at a moving end.</summary>
    private static Jet Growth(Interpreter<Jet> body, Jet end)
    {
        var integrand = body.ValueAt(Jet.Variable(end[0]));
        return end.Compose(n => n == 0 ? 0 : integrand[n - 1] / n);
    }

    /// <summary>
    /// (to - from) times the mean of the body at from + (to - from) s for s in [0, 1], which holds for the derivatives too.
    /// </summary>
    private static Jet Integral(Interpreter<Jet> body, Jet from, Jet to)
    {
        Jet sum = default;
        for (var i = 0; i < InnerCells; i++)
            sum += body.ValueAt(from + new Interval(i, i + 1) / InnerCells * (to - from));
        return sum.IsSmooth ? (Interval)1 / InnerCells * (to - from) * sum : Jet.Unknown;
    }

    private static Jet Apply(in Step step, Jet a, Jet b, Jet c) =>
        step.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a * JetMaths.ConstantPower(b, -1),
            Operation.MultiplyAdd => a * b + c,
            Operation.Sqrt => JetMaths.ConstantPower(a, 0.5),
            Operation.Power => JetMaths.Pow(a, b),
            Operation.Call => step.Function!.Jet(step.Index, a),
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
            _ => throw new UnreachableException(),
        };
}
