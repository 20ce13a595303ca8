using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The listing of a model with sets as a constant, and each of its kernels as a method.</summary>
internal sealed class IndexedKernels(IndexedClass owner)
{
    private readonly Listing _listing = owner.Model.Listing;

    public IReadOnlyList<string> Names { get; } =
    [.. Each(owner.Model.Listing.Kernels, (_, number) => $"Kernel{number}").Select(owner.Members.Claim)];

    public string Listing(string name) =>
        Fill(
            $"""
            // The model's structure: a line for each family of values, then the patterns that the solver runs over the members. Lines
            // name families by the numbers on the left, and the methods below by theirs.
            private const string {name} = ""
                {_listing.Lines.Select(line => $"{Number(line)} + {Literals.Exact(line + "\n")}")};
            """
        );

    public string Methods() => Spaced(_listing.Kernels.Select(Method));

    private static string Number(Listing.Line line) => line.Id < 0 ? "         " : FormattableString.Invariant($"/* {line.Id,3} */");

    private string Method(StraightLineProgram whole, int number)
    {
        // Most of the conditions always hold, which a program says by comparing a constant with itself.
        var computed = Enumerable
            .Range(0, whole.Outputs.Count)
            .Where(i => !IsCertain(whole, whole.Instructions[whole.Outputs[i]]))
            .ToList();
        var program = DeadCode.Remove(whole with { Outputs = computed.ConvertAll(i => whole.Outputs[i]) });
        var scope = new Identifiers([.. Dialect.BareNames, "inputs", "outputs", "nameof", "_"]);
        var inputs = program
            .InputPositions()
            .OrderBy(input => input.Index)
            .Select(input => (input.Position, input.Index, Variable: Variable(program.Instructions[input.Position], scope)))
            .ToList();
        var given = inputs.ToDictionary(input => input.Position, input => new Code(input.Variable));
        var body = new BodyWriter(program, Dialect.Scalar, given, scope, owner.Context).Write();
        var results = whole.Outputs.Select(
            (value, i) =>
                computed.IndexOf(i) is >= 0 and var k ? body.Results[k] + (whole.Instructions[value].IsCondition ? " ? 1 : 0" : "") : "1"
        );
        return Fill(
            $$"""
            // Computes {{UserText.Escape(_listing.KernelNames[number])}}{{Layout(number)}}.
            private static void {{Names[number]}}(Sys::ReadOnlySpan<double> inputs, Sys::Span<double> outputs)
            {
                {{Each(inputs, (input, _) => $"var {input.Variable} = inputs[{input.Index}];")}}
                {{Compiler.Methods.WithinLimit(body, owner.Model.Source.Syntax.Name.Location).Lines}}
                {{Each(results, (result, i) => $"outputs[{i}] = {result};")}}
            }
            """
        );
    }

    private static bool IsCertain(StraightLineProgram program, Instruction test) =>
        test.Operation == Operation.GreaterOrEqual
        && test.Operands[0] == test.Operands[1]
        && program.Instructions[test.Operands[0]].Operation == Operation.Constant;

    // The compiler's own symbols are the sides of switches and the levels of steps.
    private static string Variable(Instruction input, Identifiers scope) =>
        input.Origin?.Value is Symbol symbol && symbol.Name[0] != '$' ? scope.Claim(symbol.Name) : scope.Number("input");

    private string Layout(int number) =>
        _listing.Lines.FirstOrDefault(line => line["kernel"] == Fill($"{number}")) is { Word: not "parameter" } formula
            ? $": whether it applies{(formula["input"] is null ? " and its value" : ", its value, and whether each input is used")}"
            : "";
}
