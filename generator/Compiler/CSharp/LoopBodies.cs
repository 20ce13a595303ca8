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
        var body = Declare(loop, context);
        var monotone =
            loop.Operation != Operation.Root ? ""
            : loop.Index == 1 ? ", monotone: true"
            : ", monotone: false";
        var captured = string.Join(", ", operands.Skip(2).Select(operand => operand.Text));
        return new($"Epq::Loops.{loop.Operation}(new {body.Name}({captured}), {operands[0].Text}, {operands[1].Text}{monotone})");
    }

    private LoopBody Declare(Instruction loop, ClassContext context)
    {
        var program = loop.Body!;
        var key = FormattableString.Invariant($"{program.InputCount} {program}");
        if (_bodies.TryGetValue(key, out var known))
            return known;

        var scope = new Identifiers(Dialect.BareNames);
        List<string> inputs = [scope.Claim("x"), .. Enumerable.Range(1, program.InputCount - 1).Select(_ => scope.Number("c"))];
        var given = program.InputPositions().ToDictionary(input => input.Position, input => new Code(inputs[input.Index]));
        var body = new BodyWriter(program, Dialect.Scalar, given, scope, context).Write();
        var stem = loop.Operation switch
        {
            Operation.Integral => "Integrand",
            Operation.Sum => "Term",
            _ => "Equation",
        };
        return _bodies[key] = new(members.Number(stem), loop.Operation == Operation.Root, [.. inputs.Skip(1)], body);
    }
}
