using System.Text;

namespace ImperfectEpq.Compiler;

/// <summary>Instructions in the order of evaluation, and the positions of those whose values are the outputs.</summary>
internal sealed record StraightLineProgram(int InputCount, IReadOnlyList<Instruction> Instructions, IReadOnlyList<int> Outputs)
{
    /// <summary>For the body of an integral or a root, the parts that tell doubles where to look.</summary>
    public IReadOnlyList<Feature> Features { get; init; } = [];

    /// <summary>For the body of a panel, how many of its outputs are of each kind.</summary>
    public (int Integrands, int Exponents, int Bases)? Counts { get; init; }

    /// <summary>The operations of one evaluation, with the body of a loop counted once.</summary>
    public int OperationCount => Instructions.Sum(instruction => (instruction.IsLeaf ? 0 : 1) + (instruction.Body?.OperationCount ?? 0));

    public bool HasLoops => Instructions.Any(instruction => instruction.Body is not null);

    /// <summary>For each instruction, whether it depends on no input but the leading parameters.</summary>
    public bool[] FixedValues(int parameterCount)
    {
        var isFixed = new bool[Instructions.Count];
        for (var i = 0; i < isFixed.Length; i++)
            isFixed[i] =
                Instructions[i].Operation == Operation.Input
                    ? Instructions[i].Index < parameterCount
                    : Instructions[i].Operands.All(operand => isFixed[operand]);
        return isFixed;
    }

    /// <summary>The operations that remain at each point once the parameters' work is done.</summary>
    public int OperationsPerPoint(int parameterCount) =>
        FixedValues(parameterCount)
            .Zip(Instructions, (isFixed, instruction) => isFixed || instruction.IsLeaf ? 0 : 1 + (instruction.Body?.OperationCount ?? 0))
            .Sum();

    /// <summary>Where the program reads its inputs.</summary>
    public IEnumerable<(int Position, int Index)> InputPositions() =>
        Enumerable
            .Range(0, Instructions.Count)
            .Where(i => Instructions[i].Operation == Operation.Input)
            .Select(i => (i, Instructions[i].Index));

    /// <summary>Whether it has a loop that the parameters alone do not settle, and so runs at each point.</summary>
    public bool LoopsAtEachPoint(int parameterCount) =>
        FixedValues(parameterCount).Where((isFixed, i) => !isFixed && Instructions[i].Body is not null).Any();

    /// <summary>For a loop's body, the inputs that it reads besides its running variable.</summary>
    public List<int> InputsRead() => [.. InputPositions().Select(input => input.Index).Where(index => index > 0).OrderBy(index => index)];

    /// <summary>The body with only those inputs.</summary>
    public StraightLineProgram Reading(List<int> inputs) =>
        new(
            1 + inputs.Count,
            [.. Instructions.Select(i => i.Operation == Operation.Input ? i with { Index = 1 + inputs.IndexOf(i.Index) } : i)],
            Outputs
        );

    /// <summary>For each instruction, how often it is an operand or an output.</summary>
    public int[] UseCounts()
    {
        var uses = new int[Instructions.Count];
        foreach (var value in Instructions.SelectMany(instruction => instruction.Operands).Concat(Outputs))
            uses[value]++;
        return uses;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        Print(text, "");
        return text.ToString();
    }

    private static string Positions(IEnumerable<int> positions) =>
        string.Concat(positions.Select(position => FormattableString.Invariant($" %{position}")));

    private void Print(StringBuilder text, string indent)
    {
        for (var i = 0; i < Instructions.Count; i++)
        {
            var instruction = Instructions[i];
            object? detail = instruction.Operation switch
            {
                Operation.Constant => instruction.Number,
                Operation.Input or Operation.Part => instruction.Index,
                Operation.Panel => instruction.Body!.Counts,
                Operation.Call when instruction.Index > 0 => FormattableString.Invariant($"{instruction.Function} {instruction.Index}"),
                Operation.Call => instruction.Function,
                _ => null,
            };
            text.Append(FormattableString.Invariant($"{indent}%{i} = {instruction.Operation}{(detail is null ? "" : " ")}{detail}"));
            text.Append(Positions(instruction.Operands)).Append('\n');
            instruction.Body?.Print(text, indent + "    ");
        }

        text.Append(indent).Append("return").Append(Positions(Outputs)).Append('\n');
    }
}
