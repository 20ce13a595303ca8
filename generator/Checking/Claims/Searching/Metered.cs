using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;

namespace ImperfectEpq.Checking;

/// <summary>An arithmetic that charges what it does to the work budget, inside integrals and roots too.</summary>
/// <param name="inner">The arithmetic that does the work.</param>
/// <param name="stepsPerOperation">The steps of algebra that take about as long as one plain operation.</param>
internal sealed class Metered<T>(Arithmetic<T> inner, double stepsPerOperation) : Arithmetic<T>
{
    private const int CallOverhead = 4;
    private const int FunctionCost = 16;
    private const int Batch = 16;

    private double _unpaid;

    public long Operations { get; private set; }

    public override T Pi => inner.Pi;
    public override T Infinity => inner.Infinity;
    public override T Undefined => inner.Undefined;

    public override T Constant(Rational value) => inner.Constant(value);

    public override bool? Decide(T condition) => inner.Decide(condition);

    public override void Execute(ReadOnlySpan<Step> steps, T[] registers)
    {
        inner.Execute(steps, registers);
        var operations = CallOverhead;
        foreach (ref readonly var step in steps)
            operations += step.Operation is Operation.Call or Operation.Power ? FunctionCost : 1;
        Operations += operations;
        _unpaid += operations * stepsPerOperation;
        if (_unpaid < Batch)
            return;
        var due = (long)_unpaid;
        _unpaid -= due;
        Work.Spend(due);
    }

    public override T Loop(in Step step, Interpreter<T> body, T from, T to, Span<T> captured) => inner.Loop(step, body, from, to, captured);
}
