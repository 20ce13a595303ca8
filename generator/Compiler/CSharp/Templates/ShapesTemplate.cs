using ImperfectEpq.Algebra;
using static ImperfectEpq.Compiler.RowsTemplate;
using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The methods that shorten the solver's search: what is proved of a problem's shape, and its rows in vectors.</summary>
/// <param name="owner">The class.</param>
/// <param name="compiled">The problem.</param>
/// <param name="variables">The variable of each of its decisions.</param>
internal sealed class ShapesTemplate(ModelClass owner, CompiledModel compiled, IReadOnlyList<string> variables)
{
    private const string Sides = "Sys::ReadOnlySpan<double> sides";

    private readonly KnownShapes _shapes = compiled.Shapes;

    /// <summary>The methods for one point.</summary>
    public IEnumerable<Method> Methods()
    {
        if (_shapes.OneValleyWhen.Any(condition => condition != Truth.False))
        {
            var open = _shapes.OneValleyWhen.Where(condition => condition is not Truth).ToList();
            var body = owner.Write(_shapes.Conditions(open), "the proof that there is one valley");
            var results = _shapes
                .OneValleyWhen.Select(own =>
                    own is not Truth truth ? body.Results[open.IndexOf(own)]
                    : truth.Value ? "true"
                    : "false"
                )
                .ToList();
            var cases = Fill(
                $$"""
                {
                    {{body.Lines}}
                    return index switch
                    {
                        {{Each(results, (result, i) => $"{i} => {result},")}}
                        _ => false,
                    };
                }
                """
            );
            yield return new("IProblem", "HasOneValley", "int index", cases)
            {
                Returns = "bool",
                Remark = "// Whether it is proved that each local optimum of a regime is its best.\n",
            };
        }

        if (_shapes.Replies.Count > 0)
            yield return Reply("IProblem", "double", Dialect.Scalar);
    }

    /// <summary>The methods for a vector of points; none if the rows need a loop at each point, or are never scanned.</summary>
    public IReadOnlyList<Method> VectorMethods()
    {
        var rows = compiled.Rows;
        if (rows.LoopsAtEachPoint(compiled.ParameterCount) || variables.Count == 0 || compiled.Searched != compiled)
            return [];
        var body = Write(rows, "the solver's rows", VectorDialect.Instance);
        var fills = Fill(
            $$"""
            {
                {{Point}}
                {{body.Lines}}
                {{Each(body.Results, (result, i) => $"rows[{i}] = {result};")}}
            }
            """
        );
        Method evaluate = new("IVectorProblem", "Evaluate", $"Sys::ReadOnlySpan<Lanes> point, {Sides}, Sys::Span<Lanes> rows", fills);
        return _shapes.Replies.Count == 0 ? [evaluate] : [evaluate, Reply("IVectorProblem", "Lanes", VectorDialect.Instance)];
    }

    private IEnumerable<string> Point => Each(variables, (x, i) => $"var {x} = point[{i}];");

    private Method Reply(string contract, string type, Dialect dialect)
    {
        var text = Fill(
            $$"""
            {
                {{Point}}
                {{Spaced(_shapes.Replies.Select(reply => Case(reply.Decision, reply.Program)))}}

                return {{dialect.Uniform("double.NaN", isCondition: false).Text}};
            }
            """
        );
        return new(contract, "Reply", $"int index, Sys::ReadOnlySpan<{type}> point, {Sides}", text)
        {
            Returns = type,
            Remark = "// The best value of a decision, in closed form.\n",
        };

        string Case(int decision, StraightLineProgram program)
        {
            var body = Write(program, $"the best {compiled.Model.Decisions[decision].Name}", dialect);
            return Fill(
                $$"""
                if (index == {{decision}}) // {{variables[decision]}}
                {
                    {{body.Lines}}
                    return {{body.Results[0]}};
                }
                """
            );
        }
    }

    private Body Write(StraightLineProgram program, string purpose, Dialect dialect)
    {
        var sides = Each(compiled.Regimes.Sides, (_, i) => $"sides[{i}]").Select(side => dialect.Uniform(side, isCondition: false).Text);
        return owner.Methods.Write(program, purpose, [.. variables, .. sides], dialect);
    }
}
