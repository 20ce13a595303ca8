using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A value that the constructor computes from the parameters.</summary>
internal sealed record Field(string Type, string Name, string? Remark);

/// <summary>Writes the method bodies of one class, and last the constructor that does their parameter-only work.</summary>
internal sealed class Methods(CompiledModel compiled, ClassNames names)
{
    private readonly Hoisting _hoisting = new(compiled.ParameterCount);
    private readonly List<Field> _fields = [];

    public ClassContext Context { get; } =
        new(
            NamesOf([
                .. compiled.Model.Definitions,
                new(compiled.Model.Objective.Name, DefinitionKind.Formula, [], compiled.Objective, null),
            ]),
            new(names.Members)
        );

    public IReadOnlyList<Field> Fields => _fields;

    /// <summary>The first name that each formula has.</summary>
    public static Dictionary<Expr, string> NamesOf(IEnumerable<Definition> definitions) =>
        definitions
            .Where(own => own.Variables.Count == 0 && own.Value.Operands.Count > 0)
            .GroupBy(own => own.Value)
            .ToDictionary(same => same.Key, same => same.First().Name.TrimStart('_'));

    public static Body WithinLimit(Body body, Location model) =>
        body.Lines.Count <= Limits.Statements
            ? body
            : throw new DiagnosticException(
                ModelErrors.TooLarge.At(model, $"a method of its class would have more than {Limits.Statements} statements")
            );

    /// <summary>A constant as one expression.</summary>
    public static string Expression(Expr constant, ClassContext context) =>
        new BodyWriter(Lowering.Plain([], [constant]), Dialect.Scalar, new Dictionary<int, Code>(), new(), context) { InlinesAll = true }
            .Write()
            .Results[0];

    /// <param name="program">A program whose inputs start with the parameters.</param>
    /// <param name="purpose">What it computes, for the comments on its fields.</param>
    /// <param name="inputs">The C# for its other inputs.</param>
    /// <param name="dialect">Numbers or vectors.</param>
    public Body Write(StraightLineProgram program, string purpose, IReadOnlyList<string> inputs, Dialect dialect)
    {
        program = SharedPanels.Add(program, compiled.ParameterCount);
        var coefficients = new Coefficients(program, compiled.Inputs, Context.Declared);
        var given = _hoisting
            .Add(program)
            .ToDictionary(
                slot => slot.Key,
                slot => Read(program.Instructions[slot.Key], slot.Value, dialect, () => coefficients.Explain(slot.Key, purpose))
            );
        foreach (var (position, index) in program.InputPositions().Where(input => input.Index >= compiled.ParameterCount))
            given[position] = new(inputs[index - compiled.ParameterCount]);
        var scope = names.Variables.Inner();
        foreach (var input in inputs)
            scope.Claim(input);
        return WithinLimit(new BodyWriter(program, dialect, given, scope, Context).Write(), compiled.Model.Location);
    }

    /// <summary>The conditions of the assumptions, and after them the statements that fill the fields. They share one scope.</summary>
    public (Body Assumptions, Body Setup) WriteConstructor()
    {
        var (scope, setup) = (names.Variables.Inner(), _hoisting.Setup);
        var assumptions = new BodyWriter(compiled.Assumptions, Dialect.Scalar, Parameters(compiled.Assumptions), scope, Context).Write();
        var targets = setup
            .Outputs.Select((value, slot) => (value, slot))
            .ToDictionary(output => output.value, output => _fields[output.slot].Name);
        var body = new BodyWriter(setup, Dialect.Scalar, Parameters(setup), scope, Context) { Targets = targets }.Write();
        var copies = _fields.Zip(body.Results, (field, value) => field.Name == value ? null : $"{field.Name} = {value};").OfType<string>();
        return (assumptions, body with { Lines = [.. copies, .. body.Lines] });
    }

    private Dictionary<int, Code> Parameters(StraightLineProgram program) =>
        program
            .InputPositions()
            .ToDictionary(input => input.Position, input => new Code(names.OfVariable(compiled.Inputs[input.Index].Name)));

    private Code Read(Instruction instruction, int slot, Dialect dialect, Func<string> explain)
    {
        if (slot == _fields.Count)
        {
            var name =
                instruction.Origin?.Value is Symbol parameter ? parameter.Name
                : instruction.Origin is { By.Length: 0 } origin && Context.Declared.TryGetValue(origin.Value, out var declared) ? declared
                : null;
            var identifier = name is null
                ? names.Members.Number(instruction.IsCondition ? "_test" : "_c")
                : names.Members.Claim("_" + name);
            var remark = name is null ? explain() : ValueNames.Remark(instruction.Origin, Context.Declared);
            _fields.Add(new(Dialect.Scalar.TypeOf(instruction), identifier, remark));
        }

        return dialect.Uniform(_fields[slot].Name, instruction.IsCondition);
    }
}
