using static ImperfectEpq.Compiler.Snippet;

namespace ImperfectEpq.Compiler;

/// <summary>The public methods that test a point and solve.</summary>
internal static class SolveTemplate
{
    private const string Token = "Sys::Threading.CancellationToken";
    private const string Sequence = "Sys::Collections.Generic.IEnumerable";

    public static string Write(ModelClass owner)
    {
        var (decisions, feasible) = (owner.Decisions, owner.Write(owner.Compiled.Feasible, "the test of the ranges and constraints"));
        var whole = string.Concat(decisions.Where((_, i) => owner.Model.Decisions[i].IsInteger).Select(x => $" && double.IsInteger({x})"));
        var name = owner.Names.Class;
        var token = owner.Names.Variables.Inner().Claim("cancellation");
        var cancels = Fill(
            $"""
            /// <param name="{token}">Stops the search.</param>
            /// <exception cref="Sys::OperationCanceledException">The search was cancelled.</exception>
            """
        );
        return Fill(
            $$"""
            /// <summary>
            /// Whether a point lies in the ranges, meets the constraints to 1e-9 of their terms, and gives the objective a value.
            /// </summary>
            {{owner.DecisionDocs}}
            public bool IsFeasible({{owner.Arguments}})
            {
                {{feasible.Lines}}
                return ({{feasible.Results[0]}}){{whole}} && double.IsFinite(this.Value({{Commas(decisions)}}));
            }

            /// <summary>Finds the best point over all regimes. It needs no starting guess and allocates nothing.</summary>
            public Solution Solve() => new(this, []);

            /// <summary>Finds the best point over all regimes, unless it is cancelled.</summary>
            {{cancels}}
            public Solution Solve({{Token}} {{token}})
            {
                using (Epq::Interruption.On({{token}})) return this.Solve();
            }

            /// <summary>Finds the best point with some decisions held. Those left out are free.</summary>
            {{owner.DecisionDocs}}
            public Solution SolveWith({{Commas(decisions, (x, _) => $"double? {x} = null")}}) =>
                new(this, [{{Commas(decisions, (x, _) => $"Epq::Arguments.Held({x}, nameof({x}))")}}]);

            /// <summary>Finds the best point with the decisions held that are not null, unless it is cancelled.</summary>
            {{owner.DecisionDocs}}
            {{cancels}}
            public Solution SolveWith({{Commas([.. decisions.Select(x => $"double? {x}"), $"{Token} {token}"])}})
            {
                using (Epq::Interruption.On({{token}})) return this.SolveWith({{Commas(decisions)}});
            }

            /// <summary>Solves for many sets of parameters on every core, streaming the solutions in order.</summary>
            /// <param name="items">The parameters. A set that is refused gives the status Invalid and a reason.</param>
            /// <param name="cancellation">Stops the work.</param>
            public static {{Sequence}}<Solution> SolveAll({{Sequence}}<Parameters> items, {{Token}} cancellation = default) =>
                Epq::Bulk.Solve(items, static item => new {{name}}(item).Solve(), static reason => new Solution(reason), cancellation);
            """
        );
    }
}
