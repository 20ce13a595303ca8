using ImperfectEpq.Algebra;
using ImperfectEpq.Language;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The structure and the rows of one problem for the solver: the model's own, or its stepped form.</summary>
/// <param name="owner">The class.</param>
/// <param name="compiled">The problem.</param>
/// <param name="variables">The variable of each of its decisions.</param>
internal sealed class RowsTemplate(ModelClass owner, CompiledModel compiled, IReadOnlyList<string> variables)
{
    private const string RowArguments = "Sys::ReadOnlySpan<double> point, Sys::ReadOnlySpan<double> sides, Sys::Span<double> rows";

    private const string TermsRemark =
        "// For each comparison inside a sum: the first index, the last, and what is compared with zero at the given one.";

    private readonly Model _model = compiled.Model;
    private readonly RegimeSet _regimes = compiled.Regimes;

    public bool IsPiecewise => _regimes.Indexed.All.Count > 0;

    public string Structure(string name)
    {
        var indexed = Commas(_regimes.Indexed.All, (_, i) => $"new({Like(i, Sign.Positive)}, {Like(i, Sign.Negative)})");
        var replying = Commas(compiled.Shapes.Replies, (reply, _) => $"{reply.Decision}");
        var settings = Commas([.. Setting("IndexedSwitches", indexed), .. Setting("Replying", replying)]);
        return Fill(
            $$"""
            private static readonly Epq::ProblemShape {{name}} = new(
                maximize: {{(_model.Objective.Maximize ? "true" : "false")}},
                {{List("decisions", Each(_model.Decisions, (own, i) => $"{Traits(own)}, // {variables[i]}"))}},
                {{List("constraints", _model.Constraints.Select(own => $"{Signs(own.Signs)}, // {UserText.Escape(own.Name)}"))}},
                {{List("regimes", _regimes.All.Select(regime => $"[{Commas(regime.Select(Signs))}],"))}}){{(
                settings.Length > 0 ? $" {{ {settings} }}" : ""
            )}};
            """
        );

        string Like(int index, Sign sign) => Signs(_regimes.Indexed.SignsLike(index, sign));

        static string[] Setting(string property, string items) => items.Length == 0 ? [] : [$"{property} = [{items}]"];
    }

    /// <summary>The methods that the solver calls.</summary>
    public IReadOnlyList<Method> Methods()
    {
        var bounds = Write(compiled.Bounds, "the ranges").Results;
        var sides = Each(_regimes.Sides, (_, i) => $"sides[{i}]").ToList();
        var ends = Fill(
            $$"""
            {
                {{Each(variables, (_, i) => $"(lower[{i}], upper[{i}]) = ({bounds[i]}, {bounds[variables.Count + i]});")}}
            }
            """
        );
        List<Method> methods =
        [
            new("IProblem", "Bounds", "Sys::Span<double> lower, Sys::Span<double> upper", ends),
            new("IProblem", "Evaluate", RowArguments, Fills(Write(compiled.Rows, "the solver's rows", sides))),
            new(
                "IProblem",
                "Differentiate",
                RowArguments,
                Fills(Write(compiled.RowDerivatives, "the derivatives of the solver's rows", sides))
            ),
        ];
        if (compiled.Screen is { } screen)
        {
            var body = Fills(Write(screen, "the bound on the objective", sides), "return true;");
            methods.Add(new("IProblem", "Screen", RowArguments, body) { Returns = "bool" });
        }

        if (IsPiecewise)
        {
            var terms = Fills(Write(compiled.Terms, "the comparisons inside sums", "index"));
            methods.Add(
                new("IPiecewiseProblem", "Terms", "Sys::ReadOnlySpan<double> point, double index, Sys::Span<double> rows", terms)
                {
                    Remark = TermsRemark + "\n",
                }
            );
        }

        return [.. methods, .. new ShapesTemplate(owner, compiled, variables).Methods()];
    }

    public static string List(string label, IEnumerable<string> entries) =>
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
            (compiled.IsDiscrete(decision), "Discrete")
        );

    private Body Write(StraightLineProgram program, string purpose, params IEnumerable<string> moreInputs) =>
        owner.Write(program, purpose, [.. variables.Skip(owner.Decisions.Count), .. moreInputs]);

    private string Fills(Body body, string? last = null) =>
        Fill(
            $$"""
            {
                {{Each(variables, (x, i) => $"var {x} = point[{i}];")}}
                {{body.Lines}}
                {{Each(body.Results, (result, i) => $"rows[{i}] = {result};")}}
                {{last}}
            }
            """
        );

    /// <summary>A method of one of the runtime's interfaces, with its parameters as they are declared.</summary>
    internal sealed record Method(string Interface, string Name, string Parameters, string Body)
    {
        public string Remark { get; init; } = "";
        public string Returns { get; init; } = "void";

        /// <summary>The head of its explicit implementation.</summary>
        public string Head => $"{Returns} Epq::{Interface}.{Name}({Parameters})";

        public string Arguments => Commas(Parameters.Split(',').Select(parameter => parameter.Split(' ').Last()));
    }
}
