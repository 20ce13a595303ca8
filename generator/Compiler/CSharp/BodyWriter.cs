using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>A method's statements, and an expression for each of its results.</summary>
internal sealed record Body(IReadOnlyList<string> Lines, IReadOnlyList<string> Results);

/// <summary>What the methods of one class share.</summary>
/// <param name="Declared">The model's names for its formulas.</param>
/// <param name="Loops">The class's loop bodies.</param>
internal sealed record ClassContext(IReadOnlyDictionary<Expr, string> Declared, LoopBodies Loops);

/// <summary>Writes a program as statements. A value that is used once goes into the expression that uses it.</summary>
/// <param name="program">The program.</param>
/// <param name="dialect">Numbers or vectors.</param>
/// <param name="given">The C# for each instruction whose value comes from outside: an input or a field.</param>
/// <param name="scope">The method's identifiers.</param>
/// <param name="context">What the class shares.</param>
internal sealed class BodyWriter(
    StraightLineProgram program,
    Dialect dialect,
    IReadOnlyDictionary<int, Code> given,
    Identifiers scope,
    ClassContext context
)
{
    private const int LongestInlined = 56;

    private readonly ValueNames _names = new(context.Declared, scope);
    private readonly Dictionary<int, Code> _code = given.ToDictionary(entry => entry.Key, entry => entry.Value);
    private readonly Dictionary<int, List<Block>> _usedIn = [];
    private readonly List<string> _declarations = [];
    private readonly List<string> _lines = [];
    private string? _lane;

    /// <summary>Fields to assign some instructions to.</summary>
    public IReadOnlyDictionary<int, string> Targets { get; init; } = new Dictionary<int, string>();

    /// <summary>Whether to write one expression however long, for a place that takes no statements.</summary>
    public bool InlinesAll { get; init; }

    public Body Write()
    {
        var top = InlinesAll
            ? new(-1, true, [.. Enumerable.Range(0, program.Instructions.Count).Select(i => (i, (Block?)null))])
            : Block.Arrange(program, given.ContainsKey);
        FindUses(top);
        foreach (var output in program.Outputs)
            Use(output, top);
        Write(top, []);
        return new([.. _declarations, .. _lines], [.. program.Outputs.Select(output => _code[output].Text)]);
    }

    private static IEnumerable<Block> Inside(Block block) =>
        block.Steps.Select(step => step.Inner).OfType<Block>().SelectMany(Inside).Prepend(block);

    private void Use(int value, Block block) => (_usedIn.TryGetValue(value, out var blocks) ? blocks : _usedIn[value] = []).Add(block);

    private void FindUses(Block top)
    {
        foreach (var block in Inside(top))
        {
            foreach (var (instruction, inner) in block.Steps)
                Array.ForEach(
                    inner is null ? program.Instructions[instruction].Operands : [inner.Condition],
                    operand => Use(operand, block)
                );
        }
    }

    /// <param name="block">The block.</param>
    /// <param name="around">The block and those around it, but for the outermost.</param>
    private void Write(Block block, IReadOnlyList<Block> around)
    {
        var indent = new string(' ', 4 * around.Count);
        var visible = Inside(block).ToList();
        foreach (var (value, inner) in block.Steps)
        {
            if (inner is null)
            {
                Write(
                    value,
                    block,
                    around,
                    outlivesBlock: !_usedIn[value].All(user => visible.Exists(other => ReferenceEquals(other, user)))
                );
                continue;
            }

            _lines.AddRange([$"{indent}if ({dialect.IsNeeded(_code[inner.Condition], inner.When)})", indent + "{"]);
            Write(inner, [.. around, inner]);
            _lines.Add(indent + "}");
        }
    }

    private void Write(int value, Block block, IReadOnlyList<Block> around, bool outlivesBlock)
    {
        var instruction = program.Instructions[value];
        var operands = Array.ConvertAll(instruction.Operands, operand => _code[operand]);
        var indent = new string(' ', 4 * around.Count);
        if (dialect is VectorDialect && instruction is { Body: not null, Operation: not Operation.Panel })
        {
            WriteForEachLane(value, operands, around, indent);
            return;
        }

        var code =
            instruction.Body is null ? dialect.Apply(instruction, operands)
            : instruction.Operation == Operation.Panel ? context.Loops.Panel(instruction, operands, dialect, context)
            : context.Loops.Call(instruction, operands, context);
        var isDeclared =
            instruction.Origin is { By.Length: 0 } origin && context.Declared.ContainsKey(origin.Value) && !program.Outputs.Contains(value);
        var isUsedOnce = _usedIn[value] is [var only] && ReferenceEquals(only, block);
        if (
            !Targets.TryGetValue(value, out var name)
            && (
                InlinesAll || instruction.IsLeaf || (isUsedOnce && !isDeclared && !instruction.IsCall && code.Text.Length <= LongestInlined)
            )
        )
        {
            _code[value] = code;
            return;
        }

        var declaration = name is not null || outlivesBlock ? "" : "var ";
        _code[value] = new(name ??= _names.For(instruction, operands));
        if (outlivesBlock)
            _declarations.Add($"{dialect.TypeOf(instruction)} {name} = default;");
        var remark = Targets.Count == 0 ? ValueNames.Remark(instruction.Origin, context.Declared) : null;
        var saysMore = remark is not null && remark != code.Text.Replace(" / ", "/").Replace(".0", "");
        _lines.Add($"{indent}{declaration}{name} = {code.Text};{(saysMore ? " // " + remark : "")}");
    }

    // A loop takes its own steps in each lane, and is left out where its block is not needed, since there it might never end.
    private void WriteForEachLane(int value, Code[] operands, IReadOnlyList<Block> around, string indent)
    {
        var (loop, lane) = (program.Instructions[value], _lane ??= scope.Claim("lane"));
        var name = _names.For(loop, operands);
        var call = context.Loops.Call(loop, Array.ConvertAll(operands, InLane), context);
        var masks = around.Where(block => !_code[block.Condition].IsUniform);
        var needed = string.Join(" && ", masks.Select(block => $"{InLane(_code[block.Condition]).Text} {(block.When ? "!=" : "==")} 0.0"));
        _declarations.Add($"Lanes {name} = default;");
        _lines.Add($"{indent}for (var {lane} = 0; {lane} < Lanes.Count; {lane}++)");
        _lines.Add($"{indent}    {(needed.Length == 0 ? "" : $"if ({needed}) ")}{name} = Simd.WithElement({name}, {lane}, {call.Text});");
        _code[value] = new(name);

        Code InLane(Code code) => new($"{code.Within(Binding.Primary)}[{lane}]");
    }
}
