using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>What the clauses of a check's item mean in an indexed model, where a bare name stands for every member.</summary>
internal static class IndexedClauses
{
    public static bool IsOfFamily(Declarations model, DefinitionSyntax replacement) =>
        replacement.Name.Subscripts.Count == 0
        && (replacement.Over.Indices.Count > 0 || model.Find(replacement.Name.Name)?.Statement.Over.Indices.Count > 0);

    /// <summary>The model with the replacements of whole names made.</summary>
    public static Declarations Replacing(Declarations model, IEnumerable<DefinitionSyntax> replacements, DiagnosticBag errors) =>
        model.With(
            replacements
                .Where(own => own.Name.Subscripts.Count == 0)
                .Select(own =>
                    own.Over.Indices.Count > 0 ? own : own with { Over = model.Find(own.Name.Name)?.Statement.Over ?? own.Over }
                ),
            errors
        );

    /// <summary>
    /// A claim for each combination of the members that it runs over. A point is one claim, with every member's decisions.
    /// </summary>
    public static List<(string Label, AssertionSyntax Claim, ClausesSyntax Clauses)> Cases(
        Unrolling unrolling,
        AssertionSyntax assertion,
        ClausesSyntax clauses
    )
    {
        var indices = clauses.For.Where(own => own.Set is not null).Select(own => new IndexSyntax(own.Name, own.Set!)).ToList();
        var free = clauses.For.Where(own => own.Set is null).ToList();
        var hidden = free.Where(own => unrolling.Source.Find(own.Name.Family) is null)
            .Aggregate((Bindings?)null, (outer, own) => new(own.Name.Name, null, outer));
        var cases = new List<(string Label, AssertionSyntax Claim, ClausesSyntax Clauses)>();
        foreach (var (members, bindings) in unrolling.Combinations(indices, hidden))
        {
            if (unrolling.Open(clauses.When, bindings) is not { } when)
                continue;
            var given = clauses with
            {
                For = [.. free.Select(own => new VariableSyntax(unrolling.ExpandName(own.Name, bindings), own.Range?.Map(Here)))],
                When = when,
                With =
                [
                    .. clauses
                        .With.Where(own => !IsOfFamily(unrolling.Source, own))
                        .Select(own => own with { Name = unrolling.ExpandName(own.Name, bindings), Value = Here(own.Value) }),
                ],
                Relax = [.. clauses.Relax.SelectMany(name => unrolling.ConstraintsNamed(name, bindings))],
            };
            var claim = assertion is ShapeAssertion shape
                ? shape with
                {
                    Function = Here(shape.Function),
                    Variables =
                    [
                        .. shape.Variables.SelectMany(name =>
                            shape is MonotonicityAssertion ? [unrolling.ExpandName(name, bindings)] : unrolling.Every(name, bindings)
                        ),
                    ],
                }
                : assertion.Map(Here, name => unrolling.ExpandName(name, bindings));
            cases.Add((string.Join(", ", indices.Zip(members, (index, member) => $"{index.Name!.Name} = {member.Text}")), claim, given));

            ExpressionSyntax Here(ExpressionSyntax syntax) => unrolling.Expand(syntax, bindings);
        }

        return cases.Count > 1 && assertion is StationaryAssertion or OptimumAssertion ? [Joined(cases)] : cases;
    }

    private static (string, AssertionSyntax, ClausesSyntax) Joined(List<(string Label, AssertionSyntax Claim, ClausesSyntax Clauses)> cases)
    {
        List<AssignmentSyntax> point =
        [
            .. cases
                .SelectMany(own => (own.Claim as StationaryAssertion)?.Point ?? ((OptimumAssertion)own.Claim).Point)
                .DistinctBy(own => own.Name.Name),
        ];
        var clauses = cases[0].Clauses with
        {
            When = [.. cases.SelectMany(own => own.Clauses.When).DistinctBy(SyntaxText.Of)],
            With = [.. cases.SelectMany(own => own.Clauses.With).DistinctBy(own => own.Name.Name)],
            Relax = [.. cases.SelectMany(own => own.Clauses.Relax).DistinctBy(own => own.Name)],
        };
        return (
            "",
            cases[0].Claim is StationaryAssertion stationary
                ? stationary with
                {
                    Point = point,
                }
                : (OptimumAssertion)cases[0].Claim with
                {
                    Point = point,
                },
            clauses
        );
    }
}
