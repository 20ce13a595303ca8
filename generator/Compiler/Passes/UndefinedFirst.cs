namespace ImperfectEpq.Compiler;

/// <summary>Lets an output skip its loops where a part that needs none already leaves it without a value.</summary>
/// <remarks>A loop takes longest just there, as it searches for the edges of where its body has a value.</remarks>
internal static class UndefinedFirst
{
    public static StraightLineProgram Order(StraightLineProgram program, int parameterCount)
    {
        var (instructions, isFixed) = (program.Instructions.ToList(), program.FixedValues(parameterCount));
        var needsLoop = new bool[instructions.Count];
        for (var i = 0; i < needsLoop.Length; i++)
            needsLoop[i] = !isFixed[i] && (instructions[i].Body is not null || instructions[i].Operands.Any(operand => needsLoop[operand]));
        if (!program.Outputs.Any(output => needsLoop[output]))
            return program;

        var (infinity, undefined) = (Append(new(Operation.Infinity)), Append(new(Operation.Undefined)));
        int[] outputs = [.. program.Outputs.Select(output => needsLoop[output] ? Guarded(output) : output)];
        return DeadCode.Remove(new(program.InputCount, instructions, outputs));

        // Functions are what usually has no value, and a NaN from one passes through all arithmetic.
        int Guarded(int output)
        {
            var spoils = new bool[output + 1];
            spoils[output] = true;
            var tests = new List<int>();
            for (var i = output; i >= 0; i--)
            {
                if (spoils[i] && !needsLoop[i] && !isFixed[i] && (instructions[i].IsCall || instructions[i].Operation == Operation.Sqrt))
                    tests.Add(Append(new(Operation.GreaterOrEqual, infinity, i)));
                else if (spoils[i] && instructions[i].Operation is >= Operation.Negate and <= Operation.Sqrt)
                    Array.ForEach(instructions[i].Operands, operand => spoils[operand] = true);
            }

            return tests.Count == 0
                ? output
                : Append(new(Operation.Select, tests.Aggregate((a, b) => Append(new(Operation.And, a, b))), output, undefined));
        }

        int Append(Instruction instruction)
        {
            instructions.Add(instruction);
            return instructions.Count - 1;
        }
    }
}
