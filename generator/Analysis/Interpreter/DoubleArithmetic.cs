using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        // A schedule names no register that its interpreter lacks, and checking each index would double the work.
        ref var first = ref MemoryMarshal.GetArrayDataReference(registers);
        foreach (ref readonly var step in steps)
        {
            // Testing for the commonest operations in turn takes fewer instructions than a jump table.
            var (operation, a) = (step.Operation, Unsafe.Add(ref first, step.A));
            if (operation == Operation.MultiplyAdd)
                a = Math.FusedMultiplyAdd(a, Unsafe.Add(ref first, step.B), Unsafe.Add(ref first, step.C));
            else if (operation == Operation.Multiply)
                a *= Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Add)
                a += Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Divide)
                a /= Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Subtract)
                a -= Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Negate)
                a = -a;
            else
                a = Apply(step, a, registers);
            Unsafe.Add(ref first, step.Result) = a;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Apply(in Step step, double a, double[] registers) =>
        step.Operation switch
        {
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Power => Maths.Pow(a, registers[step.B]),
            Operation.Call => step.B < 0 ? step.Function!.Double(step.Index, a) : step.Function!.Double(step.Index, a, registers[step.B]),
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
