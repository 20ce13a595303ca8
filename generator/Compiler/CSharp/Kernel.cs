namespace ImperfectEpq.Compiler;

/// <summary>One result of a kernel: its member, and its place in a batch.</summary>
internal sealed record KernelEntry(string Member, string Summary, string Span, int Block)
{
    public string Offset =>
        Block switch
        {
            0 => "index",
            1 => "count + index",
            _ => FormattableString.Invariant($"{Block} * count + index"),
        };
}

/// <summary>The objective with its derivatives up to an order.</summary>
internal sealed record Kernel(string Name, int Order, IReadOnlyList<KernelEntry> Entries, int Operations, Body Scalar, Body Vector)
{
    private static readonly string[] Names = ["Value", "Gradient", "Hessian"];

    public IEnumerable<string> Spans => ((string[])["values", "gradients", "hessians"]).Take(Order + 1);

    public static IReadOnlyList<Kernel> AllOf(ModelClass owner)
    {
        var compiled = owner.Compiled;
        var entries = EntriesOf([.. compiled.Continuous.Select(decision => decision.Name)]);
        return [Of(0, compiled.Value), Of(1, compiled.Gradient), Of(2, compiled.Hessian)];

        Kernel Of(int order, StraightLineProgram program)
        {
            var purpose = (order == 0 ? "" : $"the {(order == 1 ? "gradient" : "Hessian")} of ") + owner.Model.Objective.Name;
            return new(
                Names[order],
                order,
                [.. entries.Take(program.Outputs.Count)],
                program.OperationsPerPoint(compiled.ParameterCount),
                owner.Write(program, purpose),
                owner.Methods.Write(program, purpose, owner.Decisions, VectorDialect.Instance)
            );
        }
    }

    private static List<KernelEntry> EntriesOf(List<string> variables)
    {
        var members = new Identifiers();
        var pairs = variables.SelectMany((x, i) => variables.Skip(i).Select(y => (x, y, Both: x == y ? x : $"{x} and {y}")));
        return
        [
            new("Value", "The objective.", "values", 0),
            .. variables.Select((x, i) => new KernelEntry(members.Claim($"d_{x}"), $"The derivative in {x}.", "gradients", i)),
            .. pairs.Select(
                (pair, i) =>
                    new KernelEntry(members.Claim($"d2_{pair.x}_{pair.y}"), $"The second derivative in {pair.Both}.", "hessians", i)
            ),
        ];
    }
}
