using System.Text;

namespace ImperfectEpq.Compiler;

/// <summary>Instructions in the order of evaluation, and the positions of those whose values are the outputs.</summary>
internal sealed record StraightLineProgram(int InputCount, IReadOnlyList<Instruction> Instructions, IReadOnlyList<int> Outputs)
{
    /// <summary>The operations of one evaluation, with the body of a loop counted once.</summary>
    public int OperationCount => Instructions.Sum(instruction => (instruction.IsLeaf ? 0 : 1) + (instruction.Body?.OperationCount ?? 0));

    public bool HasLoops => Instructions.Any(instruction => instruction.Body is not null);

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
                Operation.Input or Operation.ExpTail or Operation.LogTail => instruction.Index,
                _ => null,
            };
            text.Append(FormattableString.Invariant($"{indent}%{i} = {instruction.Operation}{(detail is null ? "" : " ")}{detail}"));
            text.Append(Positions(instruction.Operands)).Append(instruction.Name is null ? "" : "  # " + instruction.Name).Append('\n');
            instruction.Body?.Print(text, indent + "    ");
        }

        text.Append(indent).Append("return").Append(Positions(Outputs)).Append('\n');
    }
}
