namespace ImperfectEpq.Compiler;

internal static class DeadCode
{
    /// <summary>Keeps what the outputs need, ordered so that each instruction follows its operands.</summary>
    public static StraightLineProgram Remove(StraightLineProgram program)
    {
        var positions = new Dictionary<int, int>();
        var kept = new List<Instruction>();
        var pending = new Stack<int>(program.Outputs.Reverse());
        while (pending.Count > 0)
        {
            var instruction = program.Instructions[pending.Peek()];
            var missing = Array.FindIndex(instruction.Operands, operand => !positions.ContainsKey(operand));
            if (missing >= 0)
            {
                pending.Push(instruction.Operands[missing]);
            }
            else if (pending.Pop() is var done && !positions.ContainsKey(done))
            {
                positions[done] = kept.Count;
                kept.Add(instruction with { Operands = Array.ConvertAll(instruction.Operands, operand => positions[operand]) });
            }
        }

        return new(program.InputCount, kept, [.. program.Outputs.Select(output => positions[output])]);
    }
}
