namespace ImperfectEpq.Compiler;

internal static class PlainForms
{
    /// <summary>
    /// The program without what only doubles need: the careful forms of its safeguards, and the features of its loops. An enclosure of a
    /// choice between two forms would be wider than that of either, and a careful form may be exact only to a double's precision.
    /// </summary>
    public static StraightLineProgram Of(StraightLineProgram program)
    {
        if (!program.Instructions.Any(instruction => instruction.IsSafeguard || instruction.Body is not null))
            return program;

        // A loop is handed this in place of the values that its body no longer reads.
        var zero = program.Instructions.Count;
        var standsFor = new int[zero];
        var instructions = new List<Instruction>();
        foreach (var instruction in program.Instructions)
        {
            var operands = Array.ConvertAll(instruction.Operands, operand => standsFor[operand]);
            standsFor[instructions.Count] = instruction.IsSafeguard ? operands[1] : instructions.Count;
            var body = instruction.Body is null ? null : Of(instruction.Body) with { Features = [] };
            for (var k = 2; body is not null && k < operands.Length; k++)
                operands[k] = body.InputPositions().Any(input => input.Index == k - 1) ? operands[k] : zero;
            instructions.Add(instruction with { Operands = operands, Body = body });
        }

        instructions.Add(new(Operation.Constant) { Number = 0 });
        return DeadCode.Remove(new(program.InputCount, instructions, [.. program.Outputs.Select(output => standsFor[output])]));
    }
}
