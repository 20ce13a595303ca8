namespace ImperfectEpq.Compiler;

/// <summary>Gathers the work that depends only on parameters, from several programs, into one program that runs once.</summary>
internal sealed class Hoisting(int parameterCount)
{
    private readonly ProgramBuilder _builder = new(parameterCount);
    private readonly Dictionary<int, int> _slots = [];

    /// <summary>The program whose outputs fill the slots, in order.</summary>
    public StraightLineProgram Setup => _builder.Build(parameterCount, _slots.OrderBy(slot => slot.Value).Select(slot => slot.Key));

    /// <summary>For each instruction that the rest of a program can read from a slot, that slot.</summary>
    public IReadOnlyDictionary<int, int> Add(StraightLineProgram program)
    {
        var isFixed = program.FixedValues(parameterCount);
        var copies = new int[isFixed.Length];
        for (var i = 0; i < copies.Length; i++)
        {
            var instruction = program.Instructions[i];
            copies[i] = isFixed[i]
                ? _builder.Append(instruction with { Operands = Array.ConvertAll(instruction.Operands, operand => copies[operand]) })
                : -1;
        }

        return program
            .Instructions.Where((_, i) => !isFixed[i])
            .SelectMany(instruction => instruction.Operands)
            .Concat(program.Outputs)
            .Where(value => isFixed[value] && !IsLiteral(program, value))
            .Distinct()
            .ToDictionary(value => value, value => SlotOf(copies[value]));
    }

    private int SlotOf(int copy) => _slots.TryGetValue(copy, out var slot) ? slot : _slots[copy] = _slots.Count;

    private static bool IsLiteral(StraightLineProgram program, int value) =>
        program.Instructions[value] switch
        {
            { Operation: Operation.Negate, Operands: [var operand] } => IsLiteral(program, operand),
            var instruction => instruction.IsLeaf && instruction.Operation != Operation.Input,
        };
}
