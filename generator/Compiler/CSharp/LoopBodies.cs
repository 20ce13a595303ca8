namespace ImperfectEpq.Compiler;

/// <summary>A struct that holds what a loop's body reads from outside, and evaluates the body for numbers, vectors or both.</summary>
internal sealed record LoopBody(string Name, StraightLineProgram Program, IReadOnlyList<string> Captured, Body? Scalar, Body? Vector);

/// <summary>The bodies of a class's integrals, sums and roots, each distinct one written once.</summary>
internal sealed class LoopBodies(Identifiers members)
{
    private readonly Dictionary<string, LoopBody> _bodies = [];

    public IEnumerable<LoopBody> All => _bodies.Values;

    /// <summary>A panel, whose body takes vectors whether or not its operands are.</summary>
    public Code Panel(Instruction panel, IReadOnlyList<Code> operands, Dialect dialect, ClassContext context)
    {
        var body = Declare(panel.Body!, "Integrands", hasVectors: true, context);
        var captured = operands.Skip(2).Select(value => dialect is VectorDialect ? value.Text : $"Create({value.Text})");
        return new($"Epq::SharedPanel.Integrate(new {body.Name}({string.Join(", ", captured)}), {operands[0].Text}, {operands[1].Text})");
    }

    /// <summary>Any other loop, on numbers.</summary>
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
        var body = Create(loop.Body!, stem, Instruction.SamplesInVectors(loop.Operation, loop.Index, loop.Body!.HasLoops));
        var range = $"{operands[0].Text}, {operands[1].Text}";
        if (loop.Body!.Features.Count > 0)
        {
            var features = loop.Body.Features.Select(f => $".{f.Kind}({Create(f.Program, f.Kind.ToString(), hasVectors: false)})");
            return new($"new Epq::BreakPoints({range}){string.Concat(features)}.{loop.Operation}({body})");
        }

        var monotone =
            loop.Operation != Operation.Root ? ""
            : loop.Index == 1 ? ", monotone: true"
            : ", monotone: false";
        return new($"Epq::Loops.{loop.Operation}({body}, {range}{monotone})");

        // Each struct takes only the values that it reads.
        string Create(StraightLineProgram program, string name, bool hasVectors)
        {
            var read = program.InputsRead();
            var declared = Declare(program.Reading(read), name, hasVectors, context);
            return $"new {declared.Name}({string.Join(", ", read.Select(index => operands[index + 1].Text))})";
        }
    }

    private LoopBody Declare(StraightLineProgram program, string stem, bool hasVectors, ClassContext context)
    {
        var key = FormattableString.Invariant($"{program.InputCount} {program.Counts} {hasVectors} {program}");
        if (_bodies.TryGetValue(key, out var known))
            return known;

        var scope = new Identifiers([.. Dialect.BareNames, "values"]);
        List<string> inputs = [scope.Claim("x"), .. Enumerable.Range(1, program.InputCount - 1).Select(_ => scope.Number("c"))];
        var isPanel = program.Counts is not null;
        var scalar = isPanel ? null : Write(SharedPanels.Add(program, 0), Dialect.Scalar);
        var vector = hasVectors ? Write(program, VectorDialect.Instance) : null;
        return _bodies[key] = new(members.Number(stem), program, [.. inputs.Skip(1)], scalar, vector);

        Body Write(StraightLineProgram steps, Dialect dialect)
        {
            var given = steps.InputPositions().ToDictionary(input => input.Position, input => Input(input.Index));
            return new BodyWriter(steps, dialect, given, scope.Inner(), context).Write();

            Code Input(int index) => isPanel || index == 0 ? new(inputs[index]) : dialect.Uniform(inputs[index], isCondition: false);
        }
    }
}
