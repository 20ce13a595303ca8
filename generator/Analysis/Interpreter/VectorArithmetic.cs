using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;
using Lanes = System.Numerics.Vector<double>;

namespace ImperfectEpq.Analysis;

/// <summary>Vectors of doubles, for scans and the bodies of loops. A condition is a mask, and the only loop is a panel.</summary>
internal sealed class VectorArithmetic : Arithmetic<Lanes>
{
    public static VectorArithmetic Instance { get; } = new();

    public override Lanes Pi => new(Math.PI);
    public override Lanes Infinity => new(double.PositiveInfinity);
    public override Lanes Undefined => new(double.NaN);

    public override Lanes Constant(Rational value) => new(value.ToDouble());

    public override bool? Decide(Lanes condition) =>
        condition == Lanes.Zero ? false
        : Vector.EqualsAny(condition, Lanes.Zero) ? null
        : true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Execute(ReadOnlySpan<Step> steps, Lanes[] registers)
    {
        // As for doubles, no index is checked. Each branch stores its own result, which would otherwise pass through the stack.
        ref var first = ref MemoryMarshal.GetArrayDataReference(registers);
        foreach (ref readonly var step in steps)
        {
            var operation = step.Operation;
            ref var a = ref Unsafe.Add(ref first, step.A);
            ref var result = ref Unsafe.Add(ref first, step.Result);
            if (operation == Operation.MultiplyAdd)
                result = Vector.MultiplyAddEstimate(a, Unsafe.Add(ref first, step.B), Unsafe.Add(ref first, step.C));
            else if (operation == Operation.Multiply)
                result = a * Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Add)
                result = a + Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Divide)
                result = a / Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Subtract)
                result = a - Unsafe.Add(ref first, step.B);
            else if (operation == Operation.Negate)
                result = -a;
            else
                Apply(step, registers);
        }
    }

    public override Lanes Loop(in Step step, Interpreter<Lanes> body, Lanes from, Lanes to, Span<Lanes> captured)
    {
        body.SetParameters(captured);
        var parts = SharedPanel.Integrate(new Integrands(body), from, to);
        parts[..body.Parts.Length].CopyTo(body.Parts);
        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Apply(in Step step, Lanes[] registers)
    {
        var a = registers[step.A];
        registers[step.Result] = step.Operation switch
        {
            Operation.Sqrt => Maths.Sqrt(a),
            Operation.Power => Maths.Pow(a, registers[step.B]),
            Operation.Call => Call(step, a, Operand(registers, step.B)),
            Operation.Greater => Vector.GreaterThan<double>(a, registers[step.B]),
            Operation.GreaterOrEqual => Vector.GreaterThanOrEqual<double>(a, registers[step.B]),
            Operation.Equal => Vector.Equals<double>(a, registers[step.B]),
            Operation.And => a & registers[step.B],
            Operation.Or => a | registers[step.B],
            Operation.Not => ~a,
            Operation.Select => Vector.ConditionalSelect(a, registers[step.B], registers[step.C]),
            Operation.WhereDefined => Vector.ConditionalSelect(Vector.IsNaN(registers[step.B]), new(double.NaN), a),
            _ => throw new UnreachableException(),
        };
    }

    // The functions that fill most integrands. The others take their lanes one by one.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Call(in Step step, Lanes x, Lanes a) =>
        (step.Function!.Function, step.B < 0) switch
        {
            (Function.Exp, _) => Maths.Exp(x),
            (Function.Ln, _) => Maths.Log(x),
            (Function.NormalCdf, _) => Maths.NormalCdf(x),
            (Function.ExpTail, true) => Maths.ExpTail(step.Index, x),
            (Function.ExpTail, false) => Maths.ExpTail(step.Index, x, next: a),
            (Function.LogTail, true) => Maths.LogTail(step.Index, x),
            (Function.LogTail, false) => Maths.LogTail(step.Index, x, next: a),
            _ => InEachLane(step, x, a),
        };

    private static Lanes InEachLane(in Step step, Lanes x, Lanes a)
    {
        for (var i = 0; i < Lanes.Count; i++)
            x = x.WithElement(i, step.B < 0 ? step.Function!.Double(step.Index, x[i]) : step.Function!.Double(step.Index, x[i], a[i]));
        return x;
    }

    /// <summary>The body of a panel, with its parameters set.</summary>
    internal readonly struct Integrands(Interpreter<Lanes> body) : IIntegrands
    {
        public (int Integrands, int Exponents, int Bases) Counts => body.Program.Counts!.Value;

        public void Values(Lanes x, Span<Lanes> values) => body.Run(new(in x), values);
    }
}
