namespace ImperfectEpq.Compiler;

/// <summary>
/// Gives the integrals of a program in doubles a first try, which is an <see cref="Operation.Panel"/> for all that have the same range.
/// A value and its derivatives then share their nodes and most of their work. Each integral stays, for when its panel has no answer.
/// </summary>
internal sealed class SharedPanels
{
    private const int MostIntegrands = 16;

    private readonly StraightLineProgram _program;
    private readonly List<Instruction> _instructions;

    private SharedPanels(StraightLineProgram program) => (_program, _instructions) = (program, [.. program.Instructions]);

    /// <param name="program">The program.</param>
    /// <param name="parameterCount">How many inputs are parameters. An integral of those alone is computed once, and is left alone.</param>
    public static StraightLineProgram Add(StraightLineProgram program, int parameterCount)
    {
        if (!program.HasLoops)
            return program;
        var (pass, isFixed, arms) = (new SharedPanels(program), program.FixedValues(parameterCount), Block.ArmsOf(program));
        var infinity = pass.Append(new(Operation.Infinity));
        foreach (var group in pass.Groups(i => !isFixed[i] && FitsPanel(program, i), i => arms[i]))
        {
            foreach (var (integral, part) in group.Zip(pass.Parts(group), (integral, part) => (integral, part)))
            {
                var (isKnown, slow) = (pass.Append(new(Operation.GreaterOrEqual, infinity, part)), program.Instructions[integral]);
                pass._instructions[integral] = new(Operation.Select, isKnown, part, pass.Append(slow with { Origin = null }))
                {
                    Origin = slow.Origin,
                };
            }
        }

        return DeadCode.Remove(program with { Instructions = pass._instructions }) with
        {
            Features = program.Features,
        };
    }

    /// <summary>Whether an instruction is an integral over what may be a finite range, with only such loops inside it.</summary>
    private static bool FitsPanel(StraightLineProgram program, int position) =>
        program.Instructions[position] is { Operation: Operation.Integral, Body: { } body } integral
        && !integral.Operands.Take(2).Any(end => IsInfinite(program, end))
        && body.Features.Select(feature => feature.Program).Append(body).All(HasOnlyPanels);

    private static bool HasOnlyPanels(StraightLineProgram program) =>
        Enumerable.Range(0, program.Instructions.Count).All(i => program.Instructions[i].Body is null || FitsPanel(program, i));

    private static bool IsInfinite(StraightLineProgram program, int position) =>
        program.Instructions[position] is var end && end.Operation == Operation.Negate
            ? IsInfinite(program, end.Operands[0])
            : end.Operation == Operation.Infinity;

    /// <summary>The integrals that can share a panel: they have one range, are needed together, and none needs another.</summary>
    private List<List<int>> Groups(Func<int, bool> isChosen, Func<int, object?> armOf)
    {
        var loopsBefore = new int[_instructions.Count];
        for (var i = 0; i < loopsBefore.Length; i++)
            loopsBefore[i] = _instructions[i]
                .Operands.Append(-1)
                .Max(k => k < 0 ? 0 : loopsBefore[k] + (_instructions[k].Body is null ? 0 : 1));
        return
        [
            .. Enumerable
                .Range(0, _program.Instructions.Count)
                .Where(isChosen)
                .GroupBy(i => (_instructions[i].Operands[0], _instructions[i].Operands[1], loopsBefore[i], armOf(i)))
                .SelectMany(same => same.Select((integral, k) => (integral, k)).GroupBy(one => one.k / MostIntegrands, one => one.integral))
                .Select(group => group.ToList()),
        ];
    }

    /// <summary>Adds the panel of some integrals, and returns where each one's result is.</summary>
    private List<int> Parts(List<int> group)
    {
        var (body, captured) = (new ProgramBuilder(0), new List<int>());
        var integrals = group.ConvertAll(i => _program.Instructions[i]);
        var integrands = integrals.ConvertAll(integral => Copy(integral.Body!, integral));
        var (exponents, bases) = (Features(FeatureKind.Exponent), Features(FeatureKind.Base));
        var joined = WithInnerPanels(body.Build(1 + captured.Count, [.. integrands, .. exponents, .. bases]), integrands.Count);

        var counts = (integrands.Count, joined.Outputs.Count - integrands.Count - bases.Count, bases.Count);

        // Only what the values read is handed in, and not what their slopes did.
        var read = joined.InputsRead();
        var panel = Append(
            new(Operation.Panel, [.. integrals[0].Operands.Take(2), .. read.Select(input => captured[input - 1])])
            {
                Body = Fusion.Fuse(TailChains.Link(joined.Reading(read)), 0, []) with { Counts = counts },
            }
        );
        return [.. integrands.Select((_, k) => Append(new(Operation.Part, panel) { Index = k }))];

        List<int> Features(FeatureKind kind) =>
            [.. integrals.SelectMany(own => own.Body!.Features.Where(f => f.Kind == kind).Select(f => Copy(f.Program, own))).Distinct()];

        int Copy(StraightLineProgram program, Instruction integral)
        {
            var copies = new List<int>();
            foreach (var step in program.Instructions)
            {
                // Tails are linked afresh, since the others may bring a higher one.
                var operands = step.Operands.Take(step.IsTail ? 1 : step.Operands.Length).Select(operand => copies[operand]);
                copies.Add(
                    step.Operation != Operation.Input ? body.Append(step with { Operands = [.. operands] })
                    : step.Index == 0 ? body.Input(0)
                    : body.Input(1 + Capture(integral.Operands[step.Index + 1]))
                );
            }

            return copies[program.Outputs[0]];
        }

        int Capture(int value)
        {
            if (!captured.Contains(value))
                captured.Add(value);
            return captured.IndexOf(value);
        }
    }

    /// <summary>
    /// A panel's body with panels in place of its own integrals. A comparison could hide the failure of one, so each adds an exponent
    /// that is zero or else NaN.
    /// </summary>
    private static StraightLineProgram WithInnerPanels(StraightLineProgram body, int integrands)
    {
        var (pass, outputs) = (new SharedPanels(body), body.Outputs.ToList());
        foreach (var group in pass.Groups(i => body.Instructions[i].Body is not null, _ => null))
        {
            var parts = pass.Parts(group);
            for (var k = 0; k < group.Count; k++)
                pass._instructions[group[k]] = pass._instructions[parts[k]];
            outputs.Insert(integrands, pass.Append(new(Operation.Subtract, group[0], group[0])));
        }

        return DeadCode.Remove(new(body.InputCount, pass._instructions, outputs));
    }

    private int Append(Instruction instruction)
    {
        _instructions.Add(instruction);
        return _instructions.Count - 1;
    }
}
