using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>When each instruction of a program runs: once for the parameters, on every run, or only if a Select asks for it.</summary>
internal sealed class Schedule
{
    private readonly StraightLineProgram _program;

    public Schedule(StraightLineProgram program, int firstParameter, int parameterCount)
    {
        _program = program;
        var count = program.InputCount + program.Instructions.Count;
        Steps = new Step[count];
        Varies = new bool[count];
        IsDeferred = new bool[count];
        Operands = new int[count][];
        for (var i = 0; i < program.InputCount; i++)
            Varies[i] = i < firstParameter || i >= firstParameter + parameterCount;

        var certain = Needed(program, static instruction => instruction.Operation == Operation.Select ? 1 : instruction.Operands.Length);
        var usual = Needed(program, static instruction => instruction.IsSafeguard ? 2 : instruction.Operands.Length);
        List<Step> once = [],
            always = [];
        for (var i = 0; i < program.Instructions.Count; i++)
        {
            var instruction = program.Instructions[i];
            if (instruction.IsLeaf)
                continue;
            var register = RegisterOf(i);
            var operands = Operands[register] = Array.ConvertAll(instruction.Operands, RegisterOf);
            int Operand(int place) => place < operands.Length ? operands[place] : -1;
            var function = instruction.Function is { } called ? FunctionValues.Of(called) : null;
            Steps[register] = new(instruction.Operation, register, Operand(0), Operand(1), Operand(2), instruction.Index, function);
            Varies[register] = Array.Exists(operands, operand => Varies[operand]);
            IsDeferred[register] =
                !certain[i] && (!usual[i] || instruction.Body is not null || Array.Exists(operands, operand => IsDeferred[operand]));
            if (!IsDeferred[register])
                (Varies[register] ? always : once).Add(Steps[register]);
        }

        ForParameters = ToStage(once);
        ForEachRun = ToStage(always);
    }

    public Stage ForParameters { get; }
    public Stage ForEachRun { get; }

    // These four are indexed by register.
    public Step[] Steps { get; }
    public int[][] Operands { get; }
    public bool[] Varies { get; }

    /// <summary>Careful forms, loops that only an arm of a Select needs, and whatever in such an arm follows from them.</summary>
    public bool[] IsDeferred { get; }

    /// <summary>The inputs take the first registers.</summary>
    public int RegisterOf(int position) =>
        _program.Instructions[position] is { Operation: Operation.Input } input ? input.Index : _program.InputCount + position;

    /// <summary>What the outputs need, when each instruction reads only so many of its operands.</summary>
    private static bool[] Needed(StraightLineProgram program, Func<Instruction, int> operandsRead)
    {
        var needed = new bool[program.Instructions.Count];
        foreach (var output in program.Outputs)
            needed[output] = true;
        for (var i = needed.Length - 1; i >= 0; i--)
        {
            var instruction = program.Instructions[i];
            var count = operandsRead(instruction);
            for (var place = 0; needed[i] && place < count; place++)
                needed[instruction.Operands[place]] = true;
        }

        return needed;
    }

    private Stage ToStage(List<Step> steps)
    {
        List<int> pauses = [];
        for (var i = 0; i < steps.Count; i++)
        {
            var isApart = steps[i].IsLoop || steps[i].Operation is Operation.Panel or Operation.Part;
            if (isApart || Array.Exists(Operands[steps[i].Result], operand => IsDeferred[operand]))
                pauses.Add(i);
        }

        return new([.. steps], [.. pauses]);
    }

    /// <summary>Steps in order, and the places of those that are loops or have deferred operands.</summary>
    internal sealed record Stage(Step[] Steps, int[] Pauses);
}
