using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Checking;

/// <summary>
/// Applies errata to the numbers of one example or table. An erratum marks the columns that it names, or else the wrong numbers of
/// its rows. Its clauses show a cause: with them added, those columns, or else the whole of its rows, must agree.
/// </summary>
internal sealed class NumberErrata(
    CheckSection section,
    CheckItemSyntax item,
    ClausesSyntax clauses,
    IReadOnlyList<SolvedRow> rows,
    DiagnosticBag diagnostics
)
{
    private readonly Dictionary<PrintedCell, ErratumResult> _marks = new(ReferenceEqualityComparer.Instance);
    private readonly List<Remark> _faults = [];

    public IReadOnlyList<Remark> Faults => _faults;

    public ErratumResult? Of(PrintedCell cell) => _marks.GetValueOrDefault(cell);

    public void Apply(ErratumSyntax erratum)
    {
        if (erratum is { Correction: { } claim, Cells: [] })
        {
            var what = item is TableSyntax ? "a table" : "an example";
            throw new DiagnosticException(
                AuditErrors.WrongCorrection.At(
                    claim.Location,
                    UserText.Excerpt(item.Label),
                    what,
                    "the wrong columns, each with its corrected number if you wish"
                )
            );
        }

        var picked = rows.Where(row => erratum.Rows is null || IsPicked(row.Printed, erratum.Rows)).ToList();
        if (picked.Count == 0)
            Fault(erratum, "its 'at' picks no row");
        else
            CheckThatItMarksSomething(erratum, picked);

        foreach (var (row, changed) in picked.Zip(Resolve(erratum, picked)))
        {
            foreach (var cell in row.Printed.Compared)
                Mark(erratum, row, changed, cell);
        }
    }

    private void CheckThatItMarksSomething(ErratumSyntax erratum, List<SolvedRow> picked)
    {
        foreach (var name in erratum.Cells.Select(named => named.Name.Name).Except(picked.SelectMany(row => row.Values.Keys)))
            Fault(erratum, $"it names {name}, which is not among the numbers compared");
        if (erratum.Cells.Count > 0)
            return;
        var right = picked.FindAll(row => row.Printed.Compared.All(cell => row.Compare(cell).Verdict.Holds()));
        if (erratum.Rows is not null)
            right.ForEach(row => Fault(erratum, $"every number{row.Printed.Place} agrees, but has an erratum"));
        else if (right.Count == picked.Count)
            Fault(erratum, "every number agrees, but has an erratum");
    }

    private void Mark(ErratumSyntax erratum, SolvedRow row, SolvedRow changed, PrintedCell cell)
    {
        var named = erratum.Cells.FirstOrDefault(named => named.Name.Name == cell.Name);
        if (erratum.Cells.Count > 0 && named is null)
            return;
        if (named is null && row.Compare(cell).Verdict.Holds())
        {
            if (changed.Compare(cell) is var spoilt && !spoilt.Verdict.Holds())
                Fault(erratum, $"under its clauses {cell}{row.Printed.Place} no longer agrees: the model gives {spoilt.ComputedText}");
            return;
        }

        if (Of(cell)?.Location.Line is { } earlier)
            throw new DiagnosticException(AuditErrors.SecondErratum.At(erratum.Location, earlier, $"{cell}{row.Printed.Place}"));
        var corrected =
            named?.Text is not null ? PrintedCell.Of(named)
            : erratum.Clauses.IsEmpty() ? null
            : cell;
        _marks[cell] = corrected is null
            ? new(erratum.Location, erratum.Reason, null)
            : new(erratum.Location, erratum.Reason, erratum.Clauses.After(corrected.ToString())) { Number = changed.Compare(corrected) };
    }

    /// <summary>The rows solved again under the erratum's clauses, which override a row's own inputs.</summary>
    private List<SolvedRow> Resolve(ErratumSyntax erratum, List<SolvedRow> picked)
    {
        if (erratum.Clauses.IsEmpty() || Scenario.Bind(section, clauses.Then(erratum.Clauses), diagnostics) is not { } scenario)
            return picked;
        foreach (var name in picked.SelectMany(row => row.Values.Keys).Distinct())
        {
            if (scenario.Obstacle(name) is { } obstacle)
                throw new DiagnosticException(AuditErrors.NotComparable.At(erratum.Location, name, obstacle, "Change these clauses."));
        }

        return scenario.Solve(picked.ConvertAll(row => row.Printed), erratum.Clauses.NamesSet());
    }

    private bool IsPicked(PrintedRow row, ExpressionSyntax condition)
    {
        var columns = rows.SelectMany(other => other.Printed.Cells).Select(cell => cell.Name).Distinct().ToList();
        if (Declaration.Mentions(condition).Any(name => columns.Contains(name) && !row.Cells.Any(cell => cell.Name == name)))
            return false;
        var printed = row.Cells.Aggregate((Locals?)null, (outer, cell) =>
            new(cell.Name, cell.Number.IsTruth ? Truth.Of(cell.Number.Value.IsOne) : cell.Number.Value, outer)
        );
        var binder = new Binder(section.Declarations, new(), diagnostics);
        return Budget.Run(condition.Location, () => binder.Condition(condition, printed)) switch
        {
            Truth truth => truth.Value,
            _ when diagnostics.HasErrors => false,
            _ => throw new DiagnosticException(
                AuditErrors.RowCondition.At(condition.Location, UserText.Excerpt(condition.Location.Text), string.Join(", ", columns))
            ),
        };
    }

    private void Fault(ErratumSyntax erratum, string text) => _faults.Add(new(erratum.Location, erratum.Label, text));
}
