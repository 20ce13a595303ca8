using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Checking;

/// <summary>A model's best decisions at its default parameters, solved for once.</summary>
internal sealed class DefaultOptimum(Declarations model)
{
    // A few seconds of integrals and sums. The optimum is only where searches start, so a check can do without it.
    private const long SolveBudget = 1_000_000;

    private readonly Lazy<Dictionary<string, double>?> _decisions = new(() => SolveApart(model, Interruption.Token));

    public bool Exists => _decisions.Value is not null;

    public double? ValueOf(string decision) => _decisions.Value?.TryGetValue(decision, out var value) == true ? value : null;

    // On a thread of its own, so that the first claim to ask does not pay for it from its budget.
    private static Dictionary<string, double>? SolveApart(Declarations declarations, CancellationToken cancellation) =>
        LargeStack.Run(() =>
        {
            using var scope = new CancellationScope(cancellation);
            return Solve(declarations);
        });

    private static Dictionary<string, double>? Solve(Declarations declarations)
    {
        if (ModelBinder.Bind(declarations, new()) is not { } model)
            return null;
        try
        {
            var solver = new ModelSolver(new CompiledModel(model));
            var parameters = solver.Defaults();
            var problem = solver.Refusal(parameters) is null ? solver.Problem(parameters) : null;
            var report = problem is null
                ? null
                : Work.Try(SolveBudget, () => Solver.Solve(problem, solver.Options(Restrictions.None)), null);
            return report?.Status == SolveStatus.Optimal
                ? model.Decisions.Select(decision => decision.Name).Zip(report.Point).ToDictionary()
                : null;
        }
        catch (DiagnosticException)
        {
            // A model that is too large to compile can still be checked, from the middle of its ranges.
            return null;
        }
    }
}
