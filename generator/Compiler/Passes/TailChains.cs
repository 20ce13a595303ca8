namespace ImperfectEpq.Compiler;

internal static class TailChains
{
    /// <summary>Hands each tail the next higher one of the same argument, so that only the highest sums a series.</summary>
    public static StraightLineProgram Link(StraightLineProgram program)
    {
        var tails = Enumerable
            .Range(0, program.Instructions.Count)
            .Where(i => program.Instructions[i].IsTail)
            .ToDictionary(i => (program.Instructions[i].Function, program.Instructions[i].Operands[0], program.Instructions[i].Index));
        return tails.Count < 2 ? program : DeadCode.Remove(program with { Instructions = [.. program.Instructions.Select(Linked)] });

        Instruction Linked(Instruction tail) =>
            tail is { IsTail: true, Operands: [var z] } && tails.TryGetValue((tail.Function, z, tail.Index + 1), out var next)
                ? tail with
                {
                    Operands = [z, next],
                }
                : tail;
    }
}
