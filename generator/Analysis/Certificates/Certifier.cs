using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Solves a model and proves the answer by interval branch and bound, or finds a better one. An instance serves one thread at a time,
/// which needs a large stack.
/// </summary>
/// <param name="solver">The model's solver.</param>
/// <param name="work">The interval operations that the search of one box may take.</param>
internal sealed class Certifier(ModelSolver solver, long work = Certifier.DefaultWork)
{
    /// <summary>A few seconds' worth.</summary>
    public const long DefaultWork = 200_000_000;

    // A better answer may lie near or beyond a cut, so the box is laid out around it again, up to this many times.
    private const int MostRounds = 4;

    private readonly CompiledModel _compiled = solver.Compiled.Searched;
    private readonly IntervalRows _rows = new(solver.Compiled.Searched);

    /// <summary>Whether the reference evaluator looks again at a proof, which it can do only for a model as a user stated it.</summary>
    public bool IsReviewed { get; init; } = true;

    /// <param name="parameters">The parameters.</param>
    /// <param name="options">What <see cref="ModelSolver.Options"/> gave. Its observer sees the fast solver's candidates.</param>
    public (Solution Solution, Certificate Certificate) Solve(double[] parameters, SolveOptions options)
    {
        if (solver.Refusal(parameters) is not null)
            return (solver.Solve(parameters, options), new(false, double.NaN, double.NaN, []) { Reason = "the parameters are not valid" });

        // Where rounded parameters are equal, as with x = M = 0.1, intervals around them cannot tell which side they are on, but
        // their doubles can. Other ties, as of 7*0.1 with 0.7, doubles may break the wrong way.
        var problem = solver.Problem(parameters);
        var (searched, wide) = (problem.Stepped ?? problem, solver.ForSearch(problem, options));
        _rows.WorkLeft = work;
        _rows.SetParameters(parameters, widen: true);
        var mayTie = parameters.Where(IntervalRows.IsRounded).CountBy(Math.Abs).Any(equal => equal.Value > 1);
        var proof = !mayTie || _rows.SettlesParameterTests() ? Prove(searched, parameters, wide) : null;
        if (proof is null || (mayTie && (proof.IsStuck || proof.IsAnswerUncertain)))
        {
            _rows.SetParameters(parameters, widen: false);
            proof = Prove(searched, parameters, proof is null ? wide : wide with { Observer = null }) with { IsForDoubles = true };
        }

        var (model, best) = (solver.Compiled.Model, proof.Incumbent);
        var report = Steps.Narrow(best.Report, problem.Shape);

        // The level of a step belongs in the box only where it was cut, and so narrows what is covered.
        var certificate = proof.ToCertificate(_compiled.Model);
        certificate = certificate with
        {
            Box = [.. certificate.Box.Where((range, i) => i < model.Decisions.Count || range.IsCutBelow || range.IsCutAbove)],
        };
        return (
            solver.Complete(parameters, problem, report, options with { Observer = null }),
            IsReviewed ? CertificateReview.Of(certificate, best, model, parameters, options) : certificate
        );
    }

    private Proof Prove(IProblem problem, double[] parameters, SolveOptions options)
    {
        var (axes, n) = (Axis.Of(_compiled, _rows.Ends(), options), _compiled.Model.Decisions.Count);
        var incumbent = new Incumbent(problem, options, _rows, axes, Solver.Solve(problem, options));
        if (incumbent.Report.Status is SolveStatus.Infeasible or SolveStatus.Unbounded)
        {
            var reviewed = new IntervalSearch(_compiled, _rows).Review(problem, options, incumbent.Report);
            if (reviewed.Status != incumbent.Report.Status)
                incumbent.Accept(reviewed);
        }

        var bounder = new CellBounder(Limit.OfRegimes(_compiled, options.Relaxed ?? []), _rows, axes, incumbent);
        var search = new BranchAndBound(bounder, _rows, axes, incumbent);
        for (var round = 1; ; round++)
        {
            var changes = incumbent.Changes;
            var coverage = new Coverage(search, axes, incumbent.Report.Point, work);
            var isWhole = coverage.Box.SequenceEqual(axes.Select(axis => axis.Range));
            if (changes == incumbent.Changes || isWhole || coverage.Result.Open is not null || round == MostRounds)
            {
                _rows.WorkLeft = work;
                var report = incumbent.Report;
                var atAnswer =
                    report.Status == SolveStatus.Optimal ? new AnswerEnclosure(_compiled, _rows, axes, report).Objective() : default;
                return new(
                    incumbent,
                    coverage,
                    axes,
                    _compiled.Bounds.Evaluate([.. parameters, .. new double[n]]),
                    atAnswer,
                    search.CellCount
                );
            }
        }
    }
}
