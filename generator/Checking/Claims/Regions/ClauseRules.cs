using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Reports the clauses that would have no effect on a claim, because a slip there changes what is checked.</summary>
internal static class ClauseRules
{
    public static void Check(Declarations section, AssertionSyntax assertion, ClausesSyntax clauses, DiagnosticBag errors)
    {
        var strays = clauses
            .Fix.Select(own => (own.Name, Word: "fix"))
            .Concat(clauses.Grids.Select(own => (own.Name, Word: "grid")))
            .Concat(clauses.Given.Select(name => (Name: name, Word: "given")));
        errors.AddRange(strays.Select(stray => ClaimErrors.NotForAClaim.At(stray.Name.Location, stray.Word)));

        var constraints = section.Constraints.Select(constraint => constraint.Name.Name).ToList();
        foreach (var name in clauses.Relax.Where(name => !constraints.Contains(name.Name)))
            errors.Add(
                ModelErrors.UnknownName.At(name.Location, name.Name, Spelling.Suggest(name.Name, constraints, "Name a constraint."))
            );

        var ends = clauses.For.SelectMany(free => new[] { free.Range?.Lower, free.Range?.Upper }).OfType<ExpressionSyntax>();
        var used = Declaration
            .Mentions([.. assertion.Formulas(), .. clauses.When, .. ends])
            .Concat(clauses.With.SelectMany(Declaration.MentionsOf))
            .Concat(constraints)
            .ToList();
        foreach (
            var name in clauses.With.Select(own => own.Name).Where(name => section.Find(name.Name) is null && !used.Contains(name.Name))
        )
            errors.Add(
                ModelErrors.UnknownName.At(
                    name.Location,
                    name.Name,
                    Spelling.Suggest(name.Name, section.All.Select(own => own.Name), "Replace a name that the model has.")
                )
            );
    }
}
