using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>What a class tells the runtime of itself: its structure, its names, and the solver's rows.</summary>
internal sealed class ProblemTemplate(ModelClass owner)
{
    private const string RowArguments = "Sys::ReadOnlySpan<double> point, Sys::ReadOnlySpan<double> sides, Sys::Span<double> rows";

    private readonly string _listing = owner.Names.Members.Claim("NamesAndDescriptions");
    private readonly Model _model = owner.Model;
    private readonly RegimeSet _regimes = owner.Compiled.Regimes;

    public bool IsPiecewise => _regimes.Indexed.All.Count > 0;

    public string Structure()
    {
        var indexed = Commas(_regimes.Indexed.All, (_, i) => $"new({Like(i, Sign.Positive)}, {Like(i, Sign.Negative)})");
        return Fill(
            $$"""
            private static readonly Epq::ProblemShape Structure = new(
                maximize: {{(_model.Objective.Maximize ? "true" : "false")}},
                {{List("decisions", Each(_model.Decisions, (own, i) => $"{Traits(own)}, // {owner.Decisions[i]}"))}},
                {{List("constraints", _model.Constraints.Select(own => $"{Signs(own.Signs)}, // {UserText.Escape(own.Name)}"))}},
                {{List("regimes", _regimes.All.Select(regime => $"[{Commas(regime.Select(Signs))}],"))}}){{Indexed()}};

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

        string Like(int index, Sign sign) => Signs(_regimes.Indexed.SignsLike(index, sign));

        string Indexed() => IsPiecewise ? $" {{ IndexedSwitches = [{indexed}] }}" : "";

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

    public string Rows()
    {
        var (compiled, count) = (owner.Compiled, owner.Decisions.Count);
        var bounds = owner.Write(compiled.Bounds, "the ranges").Results;
        var sides = Each(_regimes.Sides, (_, i) => $"sides[{i}]").ToList();
        var smooth = Fill(
            $$"""
            // The solver's rows are the objective, the constraints, and the switches between regimes.
            Epq::ProblemShape Epq::IProblem.Shape => Structure;

            void Epq::IProblem.Bounds(Sys::Span<double> lower, Sys::Span<double> upper)
            {
                {{Each(owner.Decisions, (_, i) => $"(lower[{i}], upper[{i}]) = ({bounds[i]}, {bounds[count + i]});")}}
            }

            void Epq::IProblem.Evaluate({{RowArguments}})
            {{Fills(owner.Write(compiled.Rows, "the solver's rows", sides))}}

            void Epq::IProblem.Differentiate({{RowArguments}})
            {{Fills(owner.Write(compiled.RowDerivatives, "the derivatives of the solver's rows", sides))}}
            """
        );
        return Spaced(smooth, IsPiecewise ? Terms() : null);
    }

    private static string List(string label, IEnumerable<string> entries) =>
        !entries.Any()
            ? $"{label}: []"
            : Fill(
                $"""
                {label}:
                [
                    {entries}
                ]
                """
            );

    private static string Flags(string type, params IEnumerable<(bool IsSet, string Name)> flags) =>
        string.Join(
            " | ",
            flags.Where(flag => flag.IsSet).Select(flag => flag.Name).DefaultIfEmpty("None").Select(name => $"Epq::{type}.{name}")
        );

    private static string Signs(Sign signs) =>
        signs == Sign.Any
            ? "Epq::Signs.Any"
            : Flags("Signs", new[] { Sign.Negative, Sign.Zero, Sign.Positive }.Select(sign => (signs.HasFlag(sign), sign.ToString())));

    private string Traits(Decision decision) =>
        Flags(
            "DecisionTraits",
            (decision.Range.LowerOpen, "LowerOpen"),
            (decision.Range.UpperOpen, "UpperOpen"),
            (decision.IsInteger, "Whole"),
            (owner.Compiled.IsDiscrete(decision), "Discrete")
        );

    private string Terms() =>
        Fill(
            $"""
            // For each comparison inside a sum: the first index, the last, and what is compared with zero at the given one.
            void Epq::IPiecewiseProblem.Terms(Sys::ReadOnlySpan<double> point, double index, Sys::Span<double> rows)
            {Fills(owner.Write(owner.Compiled.Terms, "the comparisons inside sums", "index"))}
            """
        );

    private string Fills(Body body) =>
        Fill(
            $$"""
            {
                {{Each(owner.Decisions, (x, i) => $"var {x} = point[{i}];")}}
                {{body.Lines}}
                {{Each(body.Results, (result, i) => $"rows[{i}] = {result};")}}
            }
            """
        );
}
