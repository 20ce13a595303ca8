using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>Solves many rows, in order. A row with no optimum gets a reason, and the others go on.</summary>
/// <remarks>Where only some outputs are shown, <paramref name="wanted"/> names them.</remarks>
internal sealed class Batch(Setup setup, RowSet input, SolveMethod method, IReadOnlyCollection<string>? wanted = null)
{
    public IEnumerable<SolvedRow> Solve(CancellationToken cancellation)
    {
        foreach (var row in ParallelMap.Run(input.Rows, input.Count, NewWorker, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return row;
        }
    }

    private Func<Func<InputRow>, SolvedRow> NewWorker()
    {
        var solver = setup.NewSolver(input.Count, wanted);
        var (last, options) = (Restrictions.None, solver.Options(Restrictions.None));
        return read =>
        {
            var row = read();
            if (row.Error is { } error)
                return Refuse(row, $"{error.Message} {error.Fix}".TrimEnd('.'));
            if (solver.Refusal(row.Parameters) is { } refusal)
                return Refuse(row, $"Row {row.Number}: {refusal}");
            if (RestrictionsOf(row, out var fault) is not { } restrictions)
                return Refuse(row, $"Row {row.Number}: {fault}");
            if (!ReferenceEquals(restrictions, last))
                (last, options) = (restrictions, solver.Options(restrictions));

            var answer = method.Solve(solver, row.Parameters, options);
            return new(row.Number, row.Cells, answer with { Solution = Numbered(answer.Solution, row.Number) });
        };
    }

    private static Solution Numbered(Solution solution, int row) =>
        solution.IsOptimal ? solution : solution with { Report = solution.Report with { Reason = $"Row {row}: {solution.Reason}" } };

    private Restrictions? RestrictionsOf(InputRow row, out string? fault)
    {
        try
        {
            var restrictions = setup.RestrictionsAt(row.Parameters);
            fault = null;
            return row.Held is null ? restrictions : restrictions.OverriddenBy(new() { Fixed = row.Held });
        }
        catch (DiagnosticException refusal)
        {
            fault = $"{refusal.Diagnostic.Location.File.Path}: {refusal.Diagnostic.Message.TrimEnd('.')}";
            return null;
        }
    }

    private SolvedRow Refuse(InputRow row, string reason) =>
        new(row.Number, row.Cells, new(Solution.Invalid(setup.Model, row.Parameters, reason)), row.Error);
}
