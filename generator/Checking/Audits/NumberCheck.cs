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
        if (clauses.Given.FirstOrDefault(given => !rows.Any(row => row.Inputs.Any(cell => cell.Name == given.Name))) is { } absent)
            throw new DiagnosticException(AuditErrors.GivenWithoutColumn.At(absent.Location, absent.Name));

        var solve = scenario.Solver(rows.SelectMany(row => row.Compared).Select(cell => cell.Name));
        List<SolvedRow> solved = [.. rows.Select(row => new SolvedRow(row, solve(row.ValuesOf(scenario.IsInput))))];
        var errata = new NumberErrata(section, item, clauses, solved, diagnostics);
        foreach (var erratum in section.ErrataOf(item))
            errata.Apply(erratum);

        var kind = item is TableSyntax ? CheckKind.Table : CheckKind.Example;
        return new([.. solved.SelectMany(row => row.Printed.Compared.Select(cell => new CheckResult(cell.Location, item.Label, kind, cell.ToString())
        {
            Number = row.Compare(cell),
            Erratum = errata.Of(cell),
        }))])
        {
            Unmatched = reader.Unmatched,
            FaultyErrata = errata.Faults,
        };
    }
}

/// <summary>A printed row, and the value of each name at the optimum for its inputs.</summary>
internal sealed record SolvedRow(PrintedRow Printed, Func<string, Computed> ValueOf)
{
    public NumberResult Compare(PrintedCell cell) => PrintedPrecision.Compare(Printed, cell, ValueOf(cell.Name));
}
