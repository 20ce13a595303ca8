using ImperfectEpq.Algebra;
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

        errors.AddRange(clauses.For.Select(free => free.Set).OfType<NameSyntax>().Select(Resolver.NotASet));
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

    /// <summary>Reports a name in a point that is no decision, or is there twice.</summary>
    public static void CheckPoint(IReadOnlyList<AssignmentSyntax> point, Setting setting)
    {
        var (decisions, seen) = (Problem.DecisionsOf(setting).Select(own => own.Name).ToList(), new HashSet<string>());
        foreach (var (name, _) in point)
        {
            if (!decisions.Contains(name.Name))
                setting.Errors.Add(
                    ModelErrors.NotADecision.At(
                        name.Location,
                        name.Name,
                        Spelling.Suggest(name.Name, decisions, "Name a decision that no clause replaces.")
                    )
                );
            else if (!seen.Add(name.Name))
                setting.Errors.Add(ClaimErrors.Repeated.At(name.Location, name.Name));
        }
    }

    /// <summary>The variables that a claim lists, or else all the continuous decisions.</summary>
    public static IReadOnlyList<Symbol> VariablesOf(ShapeAssertion shape, Declarations section)
    {
        var continuous = section.All.Where(own => own.Statement is DecisionSyntax { IsInteger: false }).Select(own => own.Name);
        return [.. (shape.Variables.Count > 0 ? shape.Variables.Select(name => name.Name) : continuous).Distinct().Select(Symbol.Of)];
    }

    /// <summary>The same, after reporting any that cannot vary in the claim's function.</summary>
    public static IReadOnlyList<Symbol> VariablesOf(ShapeAssertion shape, Setting setting, Expr function)
    {
        var variables = VariablesOf(shape, setting.Declarations);
        foreach (var name in shape.Variables.Where(name => !setting.CanVary(Symbol.Of(name.Name), [function])))
            setting.Errors.Add(ClaimErrors.NotAVariable.At(name.Location, name.Name));
        if (variables.Count == 0)
            setting.Errors.Add(ClaimErrors.NoVariables.At(shape.Location));
        return variables;
    }
}
