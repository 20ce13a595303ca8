namespace ImperfectEpq.Compiler;

internal static class DeadCode
{
    /// <summary>
    /// Keeps what the outputs need, in its present order but each instruction after its operands. That order finishes one
    /// subexpression's derivatives before it starts the next, which keeps few values alive.
    /// </summary>
    /// <param name="program">The program.</param>
    /// <param name="first">Instructions to move to the start, with what they need.</param>
    public static StraightLineProgram Remove(StraightLineProgram program, params IEnumerable<int> first)
    {
        var needed = AfterTheirOperands(program, program.Outputs);
        var kept = AfterTheirOperands(program, first.Concat(needed.OrderBy(value => value)));
        var positions = new int[program.Instructions.Count];
        for (var position = 0; position < kept.Count; position++)
            positions[kept[position]] = position;
        return new(program.InputCount, kept.ConvertAll(Renumbered), [.. program.Outputs.Select(output => positions[output])]);

        Instruction Renumbered(int value) =>
            program.Instructions[value] with
            {
                Operands = Array.ConvertAll(program.Instructions[value].Operands, operand => positions[operand]),
            };
    }

    private static List<int> AfterTheirOperands(StraightLineProgram program, IEnumerable<int> values)
    {
        var (order, done) = (new List<int>(), new bool[program.Instructions.Count]);
        var pending = new Stack<(int Value, int Operand)>(values.Reverse().Select(value => (value, 0)));
        while (pending.Count > 0)
        {
            var (value, next) = pending.Pop();
            var operands = program.Instructions[value].Operands;
            while (next < operands.Length && done[operands[next]])
                next++;
            if (next < operands.Length)
            {
                pending.Push((value, next));
                pending.Push((operands[next], 0));
            }
            else if (!done[value])
            {
                done[value] = true;
                order.Add(value);
            }
        }

        return order;
    }
}
