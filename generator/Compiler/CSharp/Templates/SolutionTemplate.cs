using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The result of a solve. It holds the decisions, and asks its model for an output when that is read.</summary>
internal static class SolutionTemplate
{
    public const string Status = "global::ImperfectEpq.SolveStatus";

    public static string Write(ModelClass owner, OutputsTemplate outputs)
    {
        var (model, names) = (owner.Model, owner.Names);
        var decisions = model
            .Decisions.Select(own => new Stored(own.IsInteger ? "int" : "double", names.OfResult(own.Name), ModelClass.Summary(own)))
            .ToList();
        var objective = new Stored(
            "double",
            names.OfResult(model.Objective.Name),
            ModelClass.Summary(model.Objective.Description, "The objective")
        );
        List<Stored> stored =
        [
            new(Status, "Status", "How the solve ended."),
            new("string?", "Reason", "Why there is no optimum, or null when there is one."),
            new("bool", names.StoppedAtLimit, "Whether the search stopped at its limit on work, so that this is only the best it found."),
            .. decisions,
            objective,
        ];
        var json = new JsonTemplate(
            "Solution",
            [.. stored.Select(own => own.Member), .. model.Outputs.Select(output => names.OfResult(output.Name))]
        );
        return Fill(
            $$"""
            /// <summary>The result of a solve. Unless it is optimal its numbers are NaN, its integers 0 and its conditions false.</summary>
            {{json.Attribute}}
            public readonly record struct Solution{{json.Base}}
            {
                private readonly {{names.Class}}? _model;
                private readonly object?[]? {{names.ReadField}}; // A solution that is read from JSON has no model to ask.

                internal Solution({{names.Class}} model, Sys::ReadOnlySpan<double> held)
                {
                    Sys::Span<double> point = stackalloc double[{{decisions.Count}}];
                    var result = Epq::Solver.SolveWithinInt32(model, held, point);
                    this.Status = result.Status;
                    this.Reason = result.Reason;
                    this.{{names.StoppedAtLimit}} = result.StoppedAtLimit;
                    this._model = this.Reason is null ? model : null;
                    {{decisions.Select(Assign)}}
                    this.{{objective.Member}} = result.Objective;
                }

                internal Solution(string? reason)
                {
                    this.Status = {{Status}}.Invalid;
                    this.Reason = reason;
                    {{stored.Where(own => own.Type == "double").Select(own => $"this.{own.Member} = double.NaN;")}}
                }

                private Solution(object?[] values)
                {
                    this.{{names.ReadField}} = values;
                    {{Each(stored, (own, i) => $"this.{own.Member} = ({own.Type})values[{i}]!;")}}
                }

                {{Spaced(stored.Select(own => $"/// <summary>{own.Summary}</summary>\npublic {own.Type} {own.Member} {{ get; }}"))}}

                {{Spaced([.. model.Outputs.Select(Computed), json.Members("new(reason: null)", "new(values)")])}}
            }
            """
        );

        static string Assign(Stored decision, int i) =>
            Fill($"this.{decision.Member} = {(decision.Type == "int" ? "this._model is null ? 0 : (int)" : "")}point[{i}];");

        string Computed(Output output, int index)
        {
            var cost = outputs.BaselinesOf(output).Count > 0 ? " Each read solves the model again." : "";
            var (type, read) = (OutputsTemplate.TypeOf(output), Fill($"this.{names.ReadField}?[{stored.Count + index}]"));
            return Fill(
                $"""
                /// <summary>{ModelClass.Summary(output.Description, $"The output {output.Name}")}{cost}</summary>
                public {type} {names.OfResult(output.Name)} =>
                    this._model?.{outputs.CallFromSolution(output)} ?? ({type}?){read} ?? {OutputsTemplate.Missing(output)};
                """
            );
        }
    }

    private sealed record Stored(string Type, string Member, string Summary);
}
