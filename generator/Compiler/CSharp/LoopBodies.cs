namespace ImperfectEpq.Compiler;

/// <summary>A struct that holds what a loop's body reads from outside, and evaluates the body.</summary>
internal sealed record LoopBody(string Name, bool IsEquation, IReadOnlyList<string> Captured, Body Body);

/// <summary>The bodies of a class's integrals, sums and roots, each distinct one written once.</summary>
internal sealed class LoopBodies(Identifiers members)
{
    private readonly Dictionary<string, LoopBody> _bodies = [];

    public IEnumerable<LoopBody> All => _bodies.Values;

    public Code Call(Instruction loop, IReadOnlyList<Code> operands, ClassContext context)
    {
        var stem = loop.Operation switch
        {
            Operation.Integral => "Integrand",
            Operation.Sum => "Term",
            Operation.Product => "Factor",
            Operation.ArgMin => "Criterion",
            _ => "Equation",
        };
        var (body, range) = (Create(loop.Body!, stem), $"{operands[0].Text}, {operands[1].Text}");
        if (loop.Body!.Features.Count > 0)
        {
            var features = loop.Body.Features.Select(feature => $".{feature.Kind}({Create(feature.Program, feature.Kind.ToString())})");
            return new($"new Epq::BreakPoints({range}){string.Concat(features)}.{loop.Operation}({body})");
        }

        var monotone =
            loop.Operation != Operation.Root ? ""
            : loop.Index == 1 ? ", monotone: true"
            : ", monotone: false";
        return new($"Epq::Loops.{loop.Operation}({body}, {range}{monotone})");

        // Each struct takes only the values that it reads.
        string Create(StraightLineProgram program, string name)
        {
            var read = program.InputPositions().Select(input => input.Index).Where(index => index > 0).OrderBy(index => index).ToList();
            var declared = Declare(Reading(program, read), name, context);
            return $"new {declared.Name}({string.Join(", ", read.Select(index => operands[index + 1].Text))})";
        }
    }

    private static StraightLineProgram Reading(StraightLineProgram program, List<int> inputs) =>
        new(
            1 + inputs.Count,
            [.. program.Instructions.Select(i => i.Operation == Operation.Input ? i with { Index = 1 + inputs.IndexOf(i.Index) } : i)],
            program.Outputs
        );

    private LoopBody Declare(StraightLineProgram program, string stem, ClassContext context)
    {
        var key = FormattableString.Invariant($"{program.InputCount} {program}");
        if (_bodies.TryGetValue(key, out var known))
            return known;

        var scope = new Identifiers(Dialect.BareNames);
        List<string> inputs = [scope.Claim("x"), .. Enumerable.Range(1, program.InputCount - 1).Select(_ => scope.Number("c"))];
        var given = program.InputPositions().ToDictionary(input => input.Position, input => new Code(inputs[input.Index]));
        var body = new BodyWriter(program, Dialect.Scalar, given, scope, context).Write();
        return _bodies[key] = new(members.Number(stem), program.Outputs.Count == 2, [.. inputs.Skip(1)], body);
    }
}
