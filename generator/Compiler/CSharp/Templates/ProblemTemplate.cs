using static ImperfectEpq.Compiler.RowsTemplate;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>What a class tells the runtime of itself: its structure, its names, and the solver's rows.</summary>
internal sealed class ProblemTemplate(ModelClass owner)
{
    private readonly string _listing = owner.Names.Members.Claim("NamesAndDescriptions");
    private readonly Model _model = owner.Model;
    private readonly RowsTemplate _rows = new(owner, owner.Compiled, owner.Decisions);

    public bool IsPiecewise => _rows.IsPiecewise;

    public string Structure()
    {
        return Fill(
            $$"""
            {{_rows.Structure("Structure")}}

            private static readonly Epq::ModelListing {{_listing}} = new(
                model: {{Entry(_model.Name, _model.Description)}}
                objective: {{Entry(_model.Objective.Name, _model.Objective.Description)}}
                {{List("parameters", _model.Parameters.Select(own => Entry(own.Name, own.Description)))}},
                {{List("decisions", _model.Decisions.Select(own => Entry(own.Name, own.Description)))}},
                {{List("constraints", _model.Constraints.Select(own => Entry(own.Name, own.Description)))}},
                {{List("outputs", _model.Outputs.Select(own => Entry(own.Name, own.Description)))}},
                shape: Structure,
                create: static values => (Epq::IGeneratedModel)FromValues(values));
            """
        );

        static string Entry(string name, string? description) =>
            $"new({Literals.String(name)}, {(description is null ? "null" : Literals.String(description))}),";
    }

    public string Interface()
    {
        var members = _model.Parameters.Select(parameter => owner.Names.OfParameter(parameter.Name)).ToList();
        var values = Commas(members, (member, _) => $"{owner.Names.InputsField}.{member}");
        return Fill(
            $$"""
            // For a caller that knows the parameters only by their order.
            internal static Epq::IProblem FromValues(double[] values) => new {{owner.Names.Class}}(new Parameters
            {
                {{Each(members, (member, i) => $"{member} = values[{i}],")}}
            });

            // What IModel is built on.
            Epq::ModelListing Epq::IGeneratedModel.Listing => {{_listing}};

            double[] Epq::IGeneratedModel.Values() => [{{values}}];

            bool Epq::IGeneratedModel.IsFeasible(double[] point) => this.IsFeasible({{Commas(owner.FromPoint)}});
            """
        );
    }

    public string Rows() =>
        Spaced([
            """
            // The solver's rows are the objective, the constraints, and the switches between regimes.
            Epq::ProblemShape Epq::IProblem.Shape => Structure;
            """,
            .. _rows.Methods().Select(method => $"{method.Remark}{method.Head}\n{method.Body}"),
            owner.Compiled.Searched == owner.Compiled ? null : StepsTemplate.Write(owner, owner.Compiled.Searched),
        ]);
}
