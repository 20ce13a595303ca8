using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The problem that the solver searches in place of a model with steps.</summary>
internal static class StepsTemplate
{
    public static string Write(ModelClass owner, CompiledModel stepped)
    {
        var (members, scope) = (owner.Names.Members, owner.Names.Variables.Inner());
        var levels = stepped.Model.Decisions.Skip(owner.Decisions.Count).Select(_ => scope.Number("level"));
        var rows = new RowsTemplate(owner, stepped, [.. owner.Decisions, .. levels]);
        var (structure, type, field) = (members.Claim("SteppedStructure"), members.Claim("SteppedProblem"), members.Claim("_stepped"));
        var methods = rows.Methods().Select(method => (Own: method, Name: members.Claim(method.Name + "Stepped"))).ToList();
        var head = Fill(
            $$"""
            // The solver takes each floor and ceiling of a decision as one more whole decision, held between two more constraints.
            Epq::IProblem Epq::IProblem.Stepped => this.{{field}} ??= new {{type}}(this);

            private {{type}}? {{field}};

            {{rows.Structure(structure)}}

            private sealed class {{type}}({{owner.Names.Class}} model) : Epq::{{(rows.IsPiecewise ? "IPiecewiseProblem" : "IProblem")}}
            {
                Epq::ProblemShape Epq::IProblem.Shape => {{structure}};
                {{methods.Select(method => $"{method.Own.Head} => model.{method.Name}({method.Own.Arguments});")}}
            }
            """
        );
        return Spaced([
            head,
            .. methods.Select(method => $"private {method.Own.Returns} {method.Name}({method.Own.Parameters})\n{method.Own.Body}"),
        ]);
    }
}
