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
        var positions = kept.Select((value, position) => (value, position)).ToDictionary(pair => pair.value, pair => pair.position);
        return new(program.InputCount, kept.ConvertAll(Renumbered), [.. program.Outputs.Select(output => positions[output])]);

        Instruction Renumbered(int value) =>
            program.Instructions[value] with
            {
                Operands = Array.ConvertAll(program.Instructions[value].Operands, operand => positions[operand]),
            };
    }

    private static List<int> AfterTheirOperands(StraightLineProgram program, IEnumerable<int> values)
    {
        var (order, done) = (new List<int>(), new HashSet<int>());
        var pending = new Stack<int>(values.Reverse());
        while (pending.Count > 0)
        {
            var operands = program.Instructions[pending.Peek()].Operands;
            if (Array.FindIndex(operands, operand => !done.Contains(operand)) is >= 0 and var missing)
                pending.Push(operands[missing]);
            else if (pending.Pop() is var next && done.Add(next))
                order.Add(next);
        }

        return order;
    }
}
