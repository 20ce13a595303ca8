using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>Works out the values that options and clauses give for an indexed model, such as 1/12, 1:9:2 or W/room[bolt].</summary>
internal static class IndexedConstants
{
    /// <param name="model">The model.</param>
    /// <param name="data">Its data, or null if the values may not use parameters.</param>
    /// <param name="parts">Single values and ranges.</param>
    /// <param name="errors">Where errors go. After any, there are no values.</param>
    public static double[] Of(Declarations model, Valuation? data, IReadOnlyList<GridPartSyntax> parts, DiagnosticBag errors)
    {
        var formulas = parts.SelectMany(part => new[] { part.From, part.To, part.Step }).OfType<ExpressionSyntax>();
        if (
            data is null
            && formulas
                .SelectMany(own => own.Descendants())
                .OfType<NameSyntax>()
                .FirstOrDefault(name => model.Find(name.Family) is not null)
                is { } used
        )
        {
            errors.Add(ModelErrors.NotAllowedToDepend.At(used.Location, "This value", used.Name, "Use numbers."));
            return [];
        }

        // Only what the values use is written out, with each parameter as its number.
        var unrolling = data is null ? null : new Unrolling(model, new KnownMembers(data), fixesData: true, errors);
        List<GridPartSyntax> plain =
        [
            .. parts.Select(part => part with { From = Expand(part.From)!, To = Expand(part.To), Step = Expand(part.Step) }),
        ];
        var name = model.Syntax.Name;
        var statements = (unrolling?.Statements ?? []).Select(own =>
            own is ParameterSyntax parameter ? Instantiation.Define(parameter.Name, parameter.Default) : own
        );
        var objective = new ObjectiveSyntax(name.Location, false, name with { Name = "#none" }, new NumberSyntax(name.Location, 0));
        var declarations = Declarations.Of(model.Syntax with { Base = null, Statements = [.. statements, objective] }, null, errors);
        if (errors.HasErrors || ModelBinder.Bind(declarations, errors) is not { } bound)
            return [];
        var values = new RestrictionBinder(declarations, bound, ClausesSyntax.None, errors).Constants(plain);
        return errors.HasErrors ? [] : [.. values.Take(RestrictionBinder.MostGridValues + 1)];

        ExpressionSyntax? Expand(ExpressionSyntax? syntax) => syntax is null ? null : unrolling?.Expand(syntax, null) ?? syntax;
    }
}
