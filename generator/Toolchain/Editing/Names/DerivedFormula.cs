using ImperfectEpq.Algebra;
using ImperfectEpq.Checking;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Editing;

/// <summary>Derives one definition by itself, so that an error elsewhere in the model does not hide it.</summary>
internal static class DerivedFormula
{
    private const long Budget = 2_000_000;
    private const long PrintingBudget = 20_000;

    // A formula is written in the parameters and decisions while it fits in a few lines, and otherwise with the model's other names.
    private const int LongestInFull = 240;
    private const int Longest = 2000;

    /// <summary>An equation, or null if there is none, it is too long, or it says no more than the statement.</summary>
    public static string? Of(Declarations model, Declaration declaration)
    {
        if (declaration.IsInput || declaration.Statement is BrokenSyntax or SetSyntax)
            return null;
        try
        {
            return Work.Try(Budget, () => model.HasSets ? OfAnyMember(model, declaration) : Derive(model, declaration), null);
        }
        catch (Exception refusal) when (refusal is DiagnosticException or CalculusException or NoPatternException)
        {
            return null;
        }
    }

    // A sum over a set is an input of the generic model, under a name that means nothing to the reader.
    private static string? OfAnyMember(Declarations model, Declaration declaration)
    {
        var errors = new DiagnosticBag();
        var members = new GenericMembers(model, errors);
        var name = members.UseOwn(declaration).Name;
        members.AddAssumptionsAndObjective();
        var generic = members.ToModel(new Aggregates(members).Statements());
        return !errors.HasErrors && generic.Find(name) is { } own ? Derive(generic, own, members.Instances.ContainsKey) : null;
    }

    private static string? Derive(Declarations model, Declaration declaration, Func<string, bool>? isShown = null)
    {
        var errors = new DiagnosticBag();
        var binder = new Setting(model, new UniqueOptimumAssertion(declaration.Location), ClausesSyntax.None, errors).Binder;
        List<Symbol> variables =
        [
            .. declaration.Variables.Select(own => Symbol.Of(model.Find(own.Name) is null ? own.Name : own.Name + "_")),
        ];
        var (value, faults) = errors.Trial(() => binder.ValueOf(declaration, variables));
        if (faults.Count > 0 || value.IsUndefined || value.Symbols.Except(variables).Any(own => isShown?.Invoke(own.Name) == false))
            return null;

        var reserved = model.All.Select(own => own.Name).ToList();
        var text = Print(_ => null, LongestInFull) ?? Print(OtherNames().GetValueOrDefault, Longest);
        var stated = declaration.Formula ?? (declaration.Statement as DefinitionSyntax)?.Value;
        return
            text is null
            || (
                stated is not null
                && Tokens.Of(text).Select(own => own.Text).SequenceEqual(Tokens.Of(stated.Location).Select(own => own.Text))
            )
            ? null
            : $"{declaration.Name}{(variables.Count == 0 ? "" : $"({string.Join(", ", variables.Select(own => own.Name))})")} = {text}";

        string? Print(Func<Expr, string?> nameOf, int longest) =>
            Work.Try(PrintingBudget, () => new TextPrinter(nameOf, reserved).Text(value), null) is { } printed && printed.Length <= longest
                ? printed
                : null;

        Dictionary<Expr, string> OtherNames() =>
            model
                .All.Where(own => own.Variables.Count == 0 && !own.IsInput && isShown?.Invoke(own.Name) != false)
                .Where(own => model.DependentsOf([own.Name]).Contains(declaration))
                .Select(own => (Value: binder.ValueOf(own), own.Name))
                .Where(own => own.Value != value && own.Value.Operands.Count > 0)
                .DistinctBy(own => own.Value)
                .ToDictionary();
    }
}
