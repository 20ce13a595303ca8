namespace ImperfectEpq.Language;

internal static class FeasibleSet
{
    /// <summary>As stated: the model's assumptions, some constraints, and that some decisions lie in their ranges.</summary>
    public static IEnumerable<Stated> Feasibility(
        this Resolver resolver,
        IEnumerable<ExpressionSyntax> constraints,
        IEnumerable<string> decisions
    )
    {
        var conditions = resolver.Declarations.Assumptions.Select(own => own.Condition).Concat(constraints);
        return conditions.Select(own => resolver.Condition(own)).Concat(decisions.Select(InRange));

        Stated InRange(string name) =>
            resolver.Make.Contains(
                resolver.Range(((DecisionSyntax)resolver.Declarations.Find(name)!.Statement).Range),
                resolver.Make.Input(name)
            );
    }
}
