using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>A model with sets, compiled once for any members.</summary>
/// <param name="Source">The model as it is written.</param>
/// <param name="Generic">What was derived. With an obstacle, that is only the data.</param>
/// <param name="Listing">Its structure and programs, for the runtime.</param>
/// <param name="Patterns">The patterns, in the listing's order.</param>
/// <param name="Obstacle">Why it has no patterns, so that it can only be written out member by member; or null.</param>
internal sealed record IndexedModel(
    Declarations Source,
    GenericModel Generic,
    Listing Listing,
    IReadOnlyList<PatternModel> Patterns,
    NoPatternException? Obstacle
)
{
    /// <summary>The model, or null when it has errors.</summary>
    public static IndexedModel? Compile(Declarations source, DiagnosticBag diagnostics)
    {
        var errors = new DiagnosticBag();
        try
        {
            using var budget = Work.Limit(Limits.ModelWork);
            try
            {
                return source.HasErrors ? null : Compile(source, null, errors);
            }
            catch (NoPatternException obstacle)
            {
                return errors.HasErrors ? null : Compile(source, obstacle, errors);
            }
        }
        catch (Exception refusal) when (refusal is AlgebraLimitException or DiagnosticException or NoPatternException)
        {
            errors.Add(
                (refusal as DiagnosticException)?.Diagnostic ?? ModelErrors.TooLarge.At(source.Syntax.Name.Location, refusal.Message)
            );
            return null;
        }
        finally
        {
            diagnostics.AddRange(errors.InOrder());
        }
    }

    private static IndexedModel? Compile(Declarations source, NoPatternException? obstacle, DiagnosticBag errors)
    {
        if (source.Objective is null)
            errors.Add(ModelErrors.NoObjective.At(source.Syntax.Name.Location, source.Name));
        var generic = new GenericModel(source, dataOnly: obstacle is not null, errors);
        if (generic.Model is null || errors.HasErrors)
            return null;
        var listing = new Listing();
        listing
            .Add("model")
            .With("name", source.Name)
            .With("about", source.Syntax.Description)
            .With("maximize", source.Objective!.Maximize)
            .With("obstacle", obstacle?.Message);
        var families = new Families(generic, listing);
        families.AddResults(withFormulas: obstacle is null);
        var patterns = obstacle is null ? new Patterns(generic, families, listing).Write() : [];
        foreach (var slot in generic.Members.Slots)
            listing.Add("slot").With("name", slot.Name).With("set", families.LineOf(slot.Set));
        return new(source, generic, listing, patterns, obstacle);
    }
}
