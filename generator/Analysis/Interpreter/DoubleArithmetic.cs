using System.Diagnostics;
using System.Runtime.CompilerServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Doubles, through the same runtime functions as generated code.</summary>
internal sealed class DoubleArithmetic : Arithmetic<double>
{
    private const int TermsPerStep = 64;
    private const int TermsOfRule = 256;

    public static DoubleArithmetic Instance { get; } = new();

    public override double Pi => Math.PI;
    public override double Infinity => double.PositiveInfinity;
    public override double Undefined => double.NaN;

    public override double Constant(Rational value) => value.ToDouble();

    public override bool? Decide(double condition) => condition != 0;

    // A short run of the tool would otherwise spend most of its time in this loop before it is optimised.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Execute(ReadOnlySpan<Step> steps, double[] registers)
    {
        foreach (ref readonly var step in steps)
        {
            var a = registers[step.A];
            registers[step.Result] = step.Operation switch
            {
                Operation.Negate => -a,
                Operation.Add => a + registers[step.B],
                Operation.Subtract => a - registers[step.B],
                Operation.Multiply => a * registers[step.B],
                Operation.Divide => a / registers[step.B],
                Operation.MultiplyAdd => Math.FusedMultiplyAdd(a, registers[step.B], registers[step.C]),
                Operation.Sqrt => Math.Sqrt(a),
                Operation.Power => Maths.Pow(a, registers[step.B]),
                Operation.Call => step.B < 0
                    ? step.Function!.Double(step.Index, a)
                    : step.Function!.Double(step.Index, a, registers[step.B]),
                Operation.Greater => a > registers[step.B] ? 1 : 0,
                Operation.GreaterOrEqual => a >= registers[step.B] ? 1 : 0,
                Operation.Equal => a == registers[step.B] ? 1 : 0,
                Operation.And => a != 0 && registers[step.B] != 0 ? 1 : 0,
                Operation.Or => a != 0 || registers[step.B] != 0 ? 1 : 0,
                Operation.Not => a == 0 ? 1 : 0,
                Operation.Select => registers[a != 0 ? step.B : step.C],
                Operation.WhereDefined => double.IsNaN(registers[step.B]) ? double.NaN : a,
                _ => throw new UnreachableException(),
            };
        }
    }

    public override double Loop(in Step step, Interpreter<double> body, double from, double to, Span<double> captured)
    {
        // Loops inside loops have no other bound on their work. This counts only where a budget is open.
        var terms =
            step.Operation is not (Operation.Sum or Operation.Product) ? TermsOfRule
            : to - from is > 0 and <= Loops.MaxTerms ? to - from
            : 0;
        Work.Spend((long)terms / TermsPerStep);
        body.SetParameters(captured);
        return step.Operation switch
        {
            _ when body.Features.Length > 0 => BetweenBreakPoints(step.Operation, body, new(from, to), captured),
            Operation.Integral => Loops.Integral(new Body(body), from, to),
            Operation.Sum => Loops.Sum(new Body(body), from, to),
            Operation.Product => Loops.Product(new Body(body), from, to),
            Operation.ArgMin => Loops.ArgMin(new Body(body), from, to),
            _ => Loops.Root(new Body(body), from, to, monotone: step.Index == 1),
        };
    }

    private static double BetweenBreakPoints(Operation operation, Interpreter<double> body, BreakPoints points, Span<double> captured)
    {
        foreach (var (kind, feature) in body.Features)
        {
            feature.SetParameters(captured);
            if (kind == FeatureKind.Base)
                points.Base(new Body(feature));
            else
                points.Exponent(new Body(feature));
        }

        return operation switch
        {
            Operation.Integral => points.Integral(new Body(body)),
            Operation.ArgMin => points.ArgMin(new Body(body)),
            _ => points.Root(new Body(body)),
        };
    }

    private readonly struct Body(Interpreter<double> interpreter) : IFunction, IEquation
    {
        public double Value(double x) => interpreter.ValueAt(x);

        public (double Value, double Slope) Evaluate(double x) => interpreter.ValueAndSlopeAt(x);
    }
}
