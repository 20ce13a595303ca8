using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using static ImperfectEpq.Tests.ProgramSketch;

namespace ImperfectEpq.Tests.Analysis;

public class InterpreterTests
{
    // With inputs p and x: exp(p) + (if x > 0 then sum(i*p, i, 1, 3) + x else sum(i*x, i, 1, 4)).
    private static readonly StraightLineProgram Branching = Of(2, v =>
    {
        Value SumUpTo(int last, Value factor) => v[0].Number(1).Loop(Operation.Sum, v[0].Number(last), factor, (i, q) => [i * q]);
        return [v[0].Exp + v[1].IfAbove(v[0].Number(0), SumUpTo(3, v[0]) + v[1], SumUpTo(4, v[1]))];
    });

    [Fact]
    public void ParameterWorkIsDoneOnceAndUntakenLoopsNever()
    {
        var arithmetic = new CountingArithmetic();
        var interpreter = new Interpreter<double>(Branching, arithmetic, parameterCount: 1);
        interpreter.SetParameters([0]);
        Assert.Equal((1, 0), (arithmetic.Exps, arithmetic.Loops));
        Assert.Equal(1 - 10, interpreter.ValueAt(-1));
        Assert.Equal(1 - 20, interpreter.ValueAt(-2));
        Assert.Equal(1 + 5, interpreter.ValueAt(5));
        Assert.Equal(1 + 7, interpreter.ValueAt(7));
        Assert.Equal((1, 3), (arithmetic.Exps, arithmetic.Loops));

        interpreter.SetParameters([1]);
        Assert.Equal(Math.E + (6 + 7), interpreter.ValueAt(7));
        Assert.Equal((2, 4), (arithmetic.Exps, arithmetic.Loops));
    }

    [Fact]
    public void AnUndecidedConditionRunsBothArms() =>
        Assert.Equal(new(-9, 11, Doubts.MayJump), Run(Branching, IntervalArithmetic.Instance, 0, new Interval(-1, 1)));

    [Fact]
    public void ALongChainAfterADeferredLoopDoesNotOverflowTheStack()
    {
        var program = Of(1, v =>
        {
            var loop = v[0].Loop(Operation.Sum, v[0], v[0], (i, q) => [i]);
            return [v[0].IfAbove(v[0].Number(0), Enumerable.Range(0, 50_000).Aggregate(loop, (sum, _) => sum + v[0]), v[0])];
        });
        Assert.Equal(50_001, Run(program, DoubleArithmetic.Instance, 1));
    }

    [Fact]
    public void RunningInDoublesAllocatesNothing()
    {
        var interpreter = new Interpreter<double>(Branching, DoubleArithmetic.Instance);
        double[] inputs = [1, -1],
            outputs = [0];
        interpreter.Run(inputs, outputs);
        var before = GC.GetAllocatedBytesForCurrentThread();
        interpreter.Run(inputs, outputs);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void RefusesMissingParametersAndWrongLengths()
    {
        var interpreter = new Interpreter<double>(Branching, DoubleArithmetic.Instance, parameterCount: 1);
        Assert.Throws<InvalidOperationException>(() => interpreter.Run([1], new double[1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => interpreter.SetParameters([1, 2]));
        Assert.Throws<ArgumentOutOfRangeException>(() => interpreter.Run([1, 2], new double[1]));
    }

    private sealed class CountingArithmetic : Arithmetic<double>
    {
        public int Exps { get; private set; }
        public int Loops { get; private set; }

        public override double Pi => Math.PI;
        public override double Infinity => double.PositiveInfinity;
        public override double Undefined => double.NaN;

        public override double Constant(Rational value) => value.ToDouble();

        public override bool? Decide(double condition) => condition != 0;

        public override void Execute(ReadOnlySpan<Step> steps, double[] registers)
        {
            Exps += steps.ToArray().Count(step => step.Operation == Operation.Call);
            DoubleArithmetic.Instance.Execute(steps, registers);
        }

        public override double Loop(in Step step, Interpreter<double> body, double from, double to, Span<double> captured)
        {
            Loops++;
            return DoubleArithmetic.Instance.Loop(step, body, from, to, captured);
        }
    }
}
