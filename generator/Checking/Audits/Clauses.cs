using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Combines the clauses of an item with those of its erratum, and writes clauses out.</summary>
internal static class Clauses
{
    public static bool IsEmpty(this ClausesSyntax clauses) => clauses.After("").Length == 0;

    /// <summary>The names to which the clauses give values.</summary>
    public static HashSet<string> NamesSet(this ClausesSyntax clauses) =>
        [
            .. clauses.With.Select(item => item.Name.Name),
            .. clauses.Fix.Select(item => item.Name.Name),
            .. clauses.Grids.Select(item => item.Name.Name),
        ];

    /// <summary>Both sets of clauses. Where both give a name a value, the later wins.</summary>
    public static ClausesSyntax Then(this ClausesSyntax first, ClausesSyntax later)
    {
        var overridden = later.NamesSet();
        return new()
        {
            For = [.. first.For, .. later.For],
            When = [.. first.When, .. later.When],
            WithDefaults = first.WithDefaults || later.WithDefaults,
            With = [.. first.With.Where(item => !overridden.Contains(item.Name.Name)), .. later.With],
            Fix = [.. first.Fix.Where(item => !overridden.Contains(item.Name.Name)), .. later.Fix],
            Relax = [.. first.Relax, .. later.Relax],
            Grids = [.. first.Grids.Where(item => !overridden.Contains(item.Name.Name)), .. later.Grids],
            Given = [.. first.Given.Where(name => !overridden.Contains(name.Name)), .. later.Given],
        };
    }

    /// <summary>Some text with the clauses after it, on one line.</summary>
    public static string After(this ClausesSyntax clauses, string text) =>
        text
        + Clause(
            "for",
            clauses.For.Select(variable => $"{variable.Name.Name} in {OneLine(variable.Set?.Location ?? variable.Range!.Location)}")
        )
        + Clause("with", clauses.With.Select(item => OneLine(item.Location)).Prepend("defaults").Skip(clauses.WithDefaults ? 0 : 1))
        + Clause("when", clauses.When.Select(condition => OneLine(condition.Location)))
        + Clause("fix", clauses.Fix.Select(item => $"{item.Name.Name} = {OneLine(item.Value.Location)}"))
        + Clause("relax", clauses.Relax.Select(name => name.Name))
        + Clause(
            "grid",
            clauses.Grids.Select(grid => $"{grid.Name.Name} = [{string.Join(", ", grid.Parts.Select(part => OneLine(part.Location)))}]")
        )
        + Clause("given", clauses.Given.Select(name => name.Name));

    /// <summary>A formula without its line breaks and comments.</summary>
    public static string OneLine(Location formula) => OneLine(formula.Text);

    public static string OneLine(string formula) =>
        string.Join(
            ' ',
            formula.ReplaceLineEndings("\n").Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0)
        );

    private static string Clause(string word, IEnumerable<string> items) =>
        string.Join(", ", items) is { Length: > 0 } list ? $" {word} {list}" : "";
}
