using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>One step of a straight-line program. Operands are the positions of earlier instructions.</summary>
internal sealed record Instruction(Operation Operation, params int[] Operands)
{
    public int Index { get; init; }
    public Rational Number { get; init; }

    /// <summary>For an integral, sum or root. Its inputs are the running variable, then this instruction's operands after the first two.</summary>
    public StraightLineProgram? Body { get; init; }

    /// <summary>The model's name for this value, if it has one.</summary>
    public string? Name { get; init; }

    public bool IsCondition => Operation is Operation.Greater or Operation.GreaterOrEqual or Operation.Equal
        or Operation.And or Operation.Or or Operation.Not;

    /// <summary>Inputs and constants cost nothing.</summary>
    public bool IsLeaf => Operands.Length == 0;
}
