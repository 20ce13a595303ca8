using System.Diagnostics;
using System.Numerics;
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
        if (step.Operation == Operation.Panel)
        {
            var parts = SharedPanel.Integrate(new VectorArithmetic.Integrands(InVectors(body, captured)), from, to);
            parts[..body.Parts.Length].CopyTo(body.Parts);
            return default;
        }

        body.SetParameters(captured);
        return Instruction.SamplesInVectors(step.Operation, step.Index, body.HasLoops) && Vector.IsHardwareAccelerated
            ? Loop(step, body, new VectorBody(body, InVectors(body, captured)), from, to, captured)
            : Loop(step, body, new Body(body), from, to, captured);
    }

    private static double Loop<T>(in Step step, Interpreter<double> interpreter, T body, double from, double to, Span<double> captured)
        where T : struct, IFunction, IEquation =>
        step.Operation switch
        {
            _ when interpreter.Features.Length > 0 => BetweenBreakPoints(step.Operation, interpreter, body, new(from, to), captured),
            Operation.Integral => Loops.Integral(body, from, to),
            Operation.Sum => Loops.Sum(body, from, to),
            Operation.Product => Loops.Product(body, from, to),
            Operation.ArgMin => Loops.ArgMin(body, from, to),
            _ => Loops.Root(body, from, to, monotone: step.Index == 1),
        };

    private static double BetweenBreakPoints<T>(
        Operation operation,
        Interpreter<double> interpreter,
        T body,
        BreakPoints points,
        Span<double> captured
    )
        where T : struct, IFunction, IEquation
    {
        foreach (var (kind, feature) in interpreter.Features)
        {
            feature.SetParameters(captured);
            if (kind == FeatureKind.Base)
                points.Base(new Body(feature));
            else
                points.Exponent(new Body(feature));
        }

        return operation switch
        {
            Operation.Integral => points.Integral(body),
            Operation.ArgMin => points.ArgMin(body),
            _ => points.Root(body),
        };
    }

    private static Interpreter<Vector<double>> InVectors(Interpreter<double> body, ReadOnlySpan<double> captured)
    {
        var (vectors, parameters) = body.Keep(own =>
            Tuple.Create(own.In(VectorArithmetic.Instance), new Vector<double>[own.Program.InputCount - 1])
        );
        for (var i = 0; i < parameters.Length; i++)
            parameters[i] = new(captured[i]);
        vectors.SetParameters(parameters);
        return vectors;
    }

    private readonly struct VectorBody(Interpreter<double> numbers, Interpreter<Vector<double>> vectors) : IFunction, IEquation
    {
        public static bool HasVectors => true;

        public double Value(double x) => numbers.ValueAt(x);

        public Vector<double> Value(Vector<double> x) => vectors.ValueAt(x);

        public (double Value, double Slope) Evaluate(double x) => numbers.ValueAndSlopeAt(x);

        public (Vector<double> Value, Vector<double> Slope) Evaluate(Vector<double> x) => vectors.ValueAndSlopeAt(x);
    }

    private readonly struct Body(Interpreter<double> interpreter) : IFunction, IEquation
    {
        public double Value(double x) => interpreter.ValueAt(x);

        public (double Value, double Slope) Evaluate(double x) => interpreter.ValueAndSlopeAt(x);
    }
}
