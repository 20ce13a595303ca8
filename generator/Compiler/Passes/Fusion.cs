namespace ImperfectEpq.Compiler;

internal static class Fusion
{
    /// <summary>
    /// Joins a product with the one addition that uses it, and with a reciprocal that nothing else uses. What a comparison
    /// reads is left alone, so that a condition rounds the same way in every program.
    /// </summary>
    /// <param name="program">The program.</param>
    /// <param name="parameterCount">How many inputs are parameters; their work is done once, and stays as written.</param>
    /// <param name="comparedOutputs">The outputs whose signs stand for comparisons.</param>
    public static StraightLineProgram Fuse(StraightLineProgram program, int parameterCount, IEnumerable<int> comparedOutputs)
    {
        var instructions = program.Instructions.ToList();
        var uses = program.UseCounts();
        var keep = program.FixedValues(parameterCount);
        foreach (var output in comparedOutputs)
            keep[program.Outputs[output]] = true;
        for (var i = instructions.Count - 1; i >= 0; i--)
        {
            if (keep[i] || instructions[i].IsCondition)
                Array.ForEach(instructions[i].Operands, operand => keep[operand] = true);
        }

        for (var i = 0; i < program.Instructions.Count; i++)
            instructions[i] =
                keep[i] ? instructions[i]
                : Fused(instructions[i]) is { } fused ? fused with { Origin = instructions[i].Origin }
                : instructions[i];
        return DeadCode.Remove(program with { Instructions = instructions });

        Instruction? Fused(Instruction instruction) =>
            (instruction.Operation, instruction.Operands) switch
            {
                (Operation.Add, [var a, var b]) when Private(b, Operation.Multiply) is [var x, var y] => new(
                    Operation.MultiplyAdd,
                    x,
                    y,
                    a
                ),
                (Operation.Add, [var a, var b]) when Private(a, Operation.Multiply) is [var x, var y] => new(
                    Operation.MultiplyAdd,
                    x,
                    y,
                    b
                ),
                (Operation.Subtract, [var a, var b]) when Private(b, Operation.Multiply) is [var x, var y] => new(
                    Operation.MultiplyAdd,
                    Negated(x),
                    y,
                    a
                ),
                (Operation.Subtract, [var a, var b]) when Private(a, Operation.Multiply) is [var x, var y] => new(
                    Operation.MultiplyAdd,
                    x,
                    y,
                    Negated(b)
                ),
                (Operation.Multiply, [var a, var b]) when Private(b, Operation.Divide) is [var one, var x] && IsOne(one) => new(
                    Operation.Divide,
                    a,
                    x
                ),
                (Operation.Multiply, [var a, var b]) when Private(a, Operation.Divide) is [var one, var x] && IsOne(one) => new(
                    Operation.Divide,
                    b,
                    x
                ),
                _ => null,
            };

        int[]? Private(int value, Operation operation) =>
            uses[value] == 1 && !keep[value] && instructions[value].Operation == operation ? instructions[value].Operands : null;

        bool IsOne(int value) => instructions[value] is { Operation: Operation.Constant, Number.IsOne: true };

        int Negated(int value)
        {
            instructions.Add(
                instructions[value] is { Operation: Operation.Constant } constant
                    ? constant with
                    {
                        Number = -constant.Number,
                    }
                    : new(Operation.Negate, value)
            );
            return instructions.Count - 1;
        }
    }
}
