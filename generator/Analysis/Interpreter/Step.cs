using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>An instruction with its result and operands as register numbers. An operand that it lacks is -1.</summary>
internal readonly record struct Step(Operation Operation, int Result, int A, int B, int C, int Index, FunctionValues? Function)
{
    private static readonly Dictionary<Operation, LoopKind> LoopKinds = new()
    {
        [Operation.Integral] = LoopKind.Integral,
        [Operation.Sum] = LoopKind.Sum,
        [Operation.Root] = LoopKind.Root,
        [Operation.Product] = LoopKind.Product,
        [Operation.ArgMin] = LoopKind.ArgMin,
    };

    public bool IsLoop => LoopKinds.ContainsKey(Operation);

    /// <summary>For a step that is a loop.</summary>
    public LoopKind Loop => LoopKinds[Operation];
}
