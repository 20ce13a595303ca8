using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>Checks the printed numbers of an example or a table, which is solved row by row.</summary>
internal static class NumberCheck
{
    /// <summary>The outcome, or null when the item has errors.</summary>
    public static ItemOutcome? Run(CheckSection section, CheckItemSyntax item, ClausesSyntax clauses, DiagnosticBag diagnostics)
    {
        if (Scenario.Bind(section, clauses, diagnostics) is not { } scenario)
            return null;
        var reader = new PrintedRows(scenario, diagnostics);
        var rows = item is TableSyntax table ? reader.Read(table) : reader.Read((ExampleSyntax)item);
        if (diagnostics.HasErrors)
            return null;

        if (rows.All(row => row.Compared.Count == 0))
            throw new DiagnosticException(AuditErrors.NoPrintedNumbers.At(item.Location, UserText.Excerpt(item.Label)));

        var solved = scenario.Solve(rows, overridden: []);
        var errata = new NumberErrata(section, item, clauses, solved, diagnostics);
        foreach (var erratum in section.ErrataOf(item))
            errata.Apply(erratum);

        var kind = item is TableSyntax ? CheckKind.Table : CheckKind.Example;
        var results = solved.SelectMany(row =>
            row.Printed.Compared.Select(cell => new CheckResult(cell.Location, item.Label, kind, $"{cell}")
            {
                Number = row.Compare(cell),
                Erratum = errata.Of(cell),
            })
        );
        return new([.. results]) { Unmatched = reader.Unmatched, FaultyErrata = errata.Faults };
    }
}
