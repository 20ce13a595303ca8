using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Compiler;

/// <summary>Checks which kinds of name a value depends on.</summary>
internal sealed class Dependence(Declarations declarations, DiagnosticBag errors)
{
    /// <summary>The first name of the given kind that a value depends on.</summary>
    public string? On<T>(Expr value)
        where T : StatementSyntax =>
        value
            .Symbols.Select(symbol => symbol.Name)
            .Where(name => declarations.Find(name)?.Statement is T)
            .OrderBy(name => name, StringComparer.Ordinal)
            .FirstOrDefault();

    public void Forbid<T>(Expr value, Location location, string subject, string fix)
        where T : StatementSyntax
    {
        if (On<T>(value) is { } name)
            errors.Add(ModelErrors.NotAllowedToDepend.At(location, subject, name, fix));
    }

    /// <summary>Checks that something to be computed has a value, and one that is not random.</summary>
    public Expr Computable(Expr value, Location location, string subject, bool mayUseBaselines = false)
    {
        if (On<RandomSyntax>(value) is { } random)
            errors.Add(ModelErrors.RandomOutsideExpectation.At(location, subject, random));
        if (!mayUseBaselines)
            Forbid<BaselineSyntax>(value, location, subject, "Only outputs may use a baseline.");
        if ((value.IsUndefined || value is Comparison { Value.IsUndefined: true }) && !errors.HasErrors && !declarations.HasErrors)
            errors.Add(ModelErrors.NoValue.At(location, subject));
        return value;
    }
}
