using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>One step of a straight-line program. Operands are the positions of earlier instructions.</summary>
internal sealed record Instruction(Operation Operation, params int[] Operands)
{
    public int Index { get; init; }
    public Rational Number { get; init; }

    /// <summary>What a call applies.</summary>
    public Function? Function { get; init; }

    /// <summary>
    /// For an integral, sum or root. Its inputs are the running variable, then this instruction's operands after the first two.
    /// </summary>
    public StraightLineProgram? Body { get; init; }

    /// <summary>What this value is in the model, where it is more than a step on the way.</summary>
    public Origin? Origin { get; init; }

    public bool IsCondition =>
        Operation is Operation.Greater or Operation.GreaterOrEqual or Operation.Equal or Operation.And or Operation.Or or Operation.Not;

    /// <summary>Whether this is a function or a loop, and not plain arithmetic.</summary>
    public bool IsCall => Body is not null || Operation is Operation.Call or Operation.Power;

    /// <summary>Whether this calls a tail that follows cheaply from that of the next order.</summary>
    public bool IsTail => Function is { } function && FunctionRules.Of(function) is { IsTail: true, ParameterDomain: null };

    /// <summary>Whether this selects between a plain and a careful form of one value.</summary>
    public bool IsSafeguard => Operation == Operation.Select && Index == 1;

    /// <summary>Inputs and constants cost nothing.</summary>
    public bool IsLeaf => Operands.Length == 0;

    /// <summary>Whether a loop knows many of its points in advance, and has a body with no loops of its own, so that vectors pay.</summary>
    public static bool SamplesInVectors(Operation loop, int index, bool isNested) =>
        (loop, index) is (Operation.Integral, _) or (Operation.Root, 0) && !isNested;
}

/// <summary>An expression, differentiated in none, one or two variables.</summary>
internal sealed record Origin(Expr Value, params Symbol[] By);
