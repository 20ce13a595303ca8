using ImperfectEpq.Analysis;
using ImperfectEpq.Checking;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Cli;

/// <summary>Solves many rows and writes them in order. A row with no optimum gets a reason, and the others go on.</summary>
internal sealed class Batch(Study study, RowSet input, SolveMethod method)
{
    private const int MostFailuresTold = 10;

    private readonly List<SolvedRow> _firstFailures = [];
    private int _failures;
    private int _cutShort;

    public ExitCode Write(Destination output, SolutionTable table)
    {
        var terminal = output.Invocation.Terminal;
        using (var progress = new Progress(terminal, input.Count))
        {
            // Once rows reach the screen they show the progress themselves, and a count would be written across them.
            var isShort = input.Count <= ColumnRenderer.SampleRows;
            if (!isShort && !output.IsFile && terminal.OutIsScreen)
                progress.Dispose();

            IEnumerable<SolvedRow> Rows() =>
                isShort ? Solve(progress, terminal.Cancellation).ToList() : Solve(progress, terminal.Cancellation);
            if (output.Format == Format.Json)
                output.WriteJson(json => table.Write(json, Rows()));
            else
                output.Render(page => table.Render(page, Rows()));
        }

        terminal.Out.Flush();
        TellFailures(terminal);
        if (_cutShort > 0)
            terminal.Note($"The search of whole values reached its limit in {Words.Count(_cutShort, "row")}, so better ones may exist.");
        return _failures == 0 ? ExitCode.Done : ExitCode.Negative;
    }

    private IEnumerable<SolvedRow> Solve(Progress progress, CancellationToken cancellation)
    {
        var done = 0;
        progress.Show(done);
        foreach (var row in ParallelMap.Run(input.Rows, input.Count, NewWorker))
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Show(++done);
            if (!row.Answer.Solution.IsOptimal && ++_failures <= MostFailuresTold)
                _firstFailures.Add(row);
            if (row.Answer.Solution.Report.StoppedAtLimit)
                _cutShort++;
            yield return row;
        }

        progress.Dispose();
    }

    private Func<Func<InputRow>, SolvedRow> NewWorker()
    {
        var solver = study.NewSolver(input.Count);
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

            var answer = method(solver, row.Parameters, options);
            return new(row.Number, row.Cells, answer with { Solution = Numbered(answer.Solution, row.Number) });
        };
    }

    private static Solution Numbered(Solution solution, int row) =>
        solution.IsOptimal ? solution : solution with { Report = solution.Report with { Reason = $"Row {row}: {solution.Reason}" } };

    private Restrictions? RestrictionsOf(InputRow row, out string? fault)
    {
        try
        {
            var restrictions = study.RestrictionsAt(row.Parameters);
            fault = null;
            return row.Held is null ? restrictions : restrictions with { Fixed = restrictions.Fixed.Concat(row.Held).ToDictionary() };
        }
        catch (DiagnosticException refusal)
        {
            fault = $"{refusal.Diagnostic.Location.File.Path}: {refusal.Diagnostic.Message.TrimEnd('.')}";
            return null;
        }
    }

    private SolvedRow Refuse(InputRow row, string reason) =>
        new(row.Number, row.Cells, new(Solution.Invalid(study.Model, row.Parameters, reason)), row.Error);

    private void TellFailures(Terminal terminal)
    {
        foreach (var row in _firstFailures)
        {
            if (row.Error is not null)
                terminal.Report(row.Error);
            else
                terminal.Note($"{row.Answer.Solution.Reason}.");
        }

        var more = _failures > MostFailuresTold ? $"; the first {MostFailuresTold} are above" : "";
        if (_failures > 0)
            terminal.Note($"No optimum in {_failures} of {Words.Count(input.Count, "row")}{more}.");
    }
}
