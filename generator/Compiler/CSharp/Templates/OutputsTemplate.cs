using ImperfectEpq.Algebra;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>A private method for each output and baseline, and the calls to them.</summary>
internal sealed class OutputsTemplate(ModelClass owner)
{
    private readonly IReadOnlyList<Output> _outputs = owner.Model.Outputs;
    private readonly List<string> _baselines = [.. owner.Model.Baselines.Select(baseline => baseline.Name)];
    private readonly IReadOnlyList<string> _held = owner.Write(owner.Compiled.Held, "what the baselines hold").Results;

    private readonly Dictionary<string, string> _methods = owner.Model.Outputs.ToDictionary(
        output => output.Name,
        output =>
            owner.Names.Members.Claim(
                (output.Held is null ? "Compute" : "Solve") + char.ToUpperInvariant(output.Name[0]) + output.Name.Substring(1)
            )
    );

    public static string TypeOf(Output output) => output.Value.IsCondition ? "bool" : "double";

    /// <summary>What stands for an output that has no value.</summary>
    public static string Missing(Output output) => output.Value.IsCondition ? "false" : "double.NaN";

    /// <summary>The baselines that an output needs. A baseline needs itself.</summary>
    public List<string> BaselinesOf(Output output) => _baselines.FindAll(name => output.Value.DependsOn(Symbol.Of(name)));

    /// <summary>The call of an output's method, with the members of a solution for its arguments.</summary>
    public string CallFromSolution(Output output)
    {
        var names = output.Held is null ? owner.Model.Decisions.Select(decision => decision.Name).Concat(BaselinesOf(output)) : [];
        return $"{_methods[output.Name]}({Commas(names.Select(name => "this." + owner.Names.OfResult(name)))})";
    }

    public string Interface() =>
        Fill(
            $"""
            double[][] Epq::IGeneratedModel.Baselines() => [{Commas(owner.Model.Baselines.Select(Holds))}];

            double[] Epq::IGeneratedModel.OutputsAt(double[] point, double[] baselines) =>
            [
                {_outputs.Select(output => AtPoint(output) + ",")}
            ];
            """
        );

    public string Methods() => Spaced(_outputs.Select((output, i) => output.Held is null ? Formula(output, i) : Baseline(output)));

    private string Holds(Output baseline)
    {
        var values = _held.Skip(_baselines.IndexOf(baseline.Name) * owner.Decisions.Count);
        return $"[{Commas(owner.Model.Decisions.Zip(values, Hold))}]";

        string Hold(Decision decision, string value) =>
            baseline.Held!.ContainsKey(decision.Symbol) ? $"Epq::Arguments.HeldByBaseline({value})" : value;
    }

    private string AtPoint(Output output)
    {
        var given = BaselinesOf(output).ConvertAll(name => Fill($"baselines[{_baselines.IndexOf(name)}]"));
        var call = $"this.{_methods[output.Name]}({Commas([.. owner.FromPoint, .. given])})";
        return output.Held is not null ? given[0]
            : output.Value.IsCondition ? string.Concat(given.Select(value => $"double.IsNaN({value}) ? double.NaN : ")) + $"{call} ? 1 : 0"
            : call;
    }

    private string Baseline(Output output) =>
        Fill(
            $"""
            private double {_methods[output.Name]}() =>
                Epq::Solver.Solve(this, {Holds(output)}, stackalloc double[{owner.Decisions.Count}]).Objective;
            """
        );

    private string Formula(Output output, int index)
    {
        var all = owner.Compiled.Outputs;
        var program = DeadCode.Remove(all with { Outputs = [all.Outputs[index]] });
        var body = owner.Write(program, output.Name, _baselines.Select(owner.Names.OfVariable));
        var used = BaselinesOf(output).ConvertAll(owner.Names.OfVariable);
        var head = $"private {TypeOf(output)} {_methods[output.Name]}({Commas([.. owner.Decisions, .. used], (x, _) => $"double {x}")})";
        return used.Count + body.Lines.Count == 0
            ? $"{head} => {body.Results[0]};"
            : Fill(
                $$"""
                {{head}}
                {
                    {{used.Select(baseline => $"if (double.IsNaN({baseline})) return {Missing(output)};")}}
                    {{body.Lines}}
                    return {{body.Results[0]}};
                }
                """
            );
    }
}
