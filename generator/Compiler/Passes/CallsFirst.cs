namespace ImperfectEpq.Compiler;

internal static class CallsFirst
{
    /// <summary>
    /// Moves the functions, and what they need, to the start. The JIT keeps on the stack whatever is alive across a call, even
    /// one on a rare path, and the long latencies of these functions overlap best when they start early.
    /// </summary>
    public static StraightLineProgram Order(StraightLineProgram program) =>
        DeadCode.Remove(program, Enumerable.Range(0, program.Instructions.Count).Where(i => program.Instructions[i].IsCall));
}
