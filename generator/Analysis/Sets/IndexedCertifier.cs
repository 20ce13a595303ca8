using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Solves an indexed model and proves the answer by its dual bound, or for a few decisions by branch and bound on all of them.
/// </summary>
internal static class IndexedCertifier
{
    /// <summary>Interval branch and bound seldom finishes with more decisions than this.</summary>
    private const int MostBranched = 6;

    public static (IndexedSolution Solution, Certificate Certificate) Solve(
        IndexedEngine engine,
        Valuation data,
        IndexedRestrictions restrictions,
        Action? progress = null
    )
    {
        var solution = engine.Solve(data, restrictions, progress);
        var dual =
            !solution.IsOptimal ? None("there is no optimum to prove")
            : solution.Search is var (solver, plan) && restrictions.Grids.Count == 0
                ? new DualCertifier(engine, solution, solver, plan).Run()
            : None("its structure gives no dual bound");
        if (dual.Proved || !UnrolledModel.IsSmall(data, MostBranched))
            return (solution, dual);
        try
        {
            var unrolled = UnrolledModel.Of(engine.Model.Source, data);
            var (found, certificate) = new Certifier(unrolled.Solver).Solve(unrolled.Solver.Defaults(), unrolled.Options(restrictions));
            return certificate.Proved || !(dual.Gap <= certificate.Gap || double.IsNaN(certificate.Gap))
                ? (unrolled.ToIndexed(found), certificate)
                : (solution, dual);
        }
        catch (DiagnosticException refusal) when (refusal.Diagnostic.Kind == ModelErrors.TooLarge)
        {
            return (solution, dual);
        }

        static Certificate None(string reason) => new(false, double.NaN, double.NaN, []) { Reason = reason };
    }
}
