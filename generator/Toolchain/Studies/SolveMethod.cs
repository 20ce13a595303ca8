using System.Runtime.CompilerServices;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Reporting;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Toolchain;

/// <summary>How one set of parameters is solved. A setting that adds to the answer, or improves on it, does so here.</summary>
internal sealed class SolveMethod(bool certifies, bool explains)
{
    // Each thread has its own solver, and so its own certifier.
    private readonly ConditionalWeakTable<ModelSolver, Certifier> _certifiers = [];

    /// <summary>Solves for a study's own parameters, which are refused if they break an assumption.</summary>
    public Answer Solve(Setup setup, ModelSolver solver) =>
        Solve(solver, setup.Parameters, solver.Options(setup.RestrictionsAt(setup.ValidParameters(solver))));

    /// <summary>Solves for parameters that are not refused. It is called on several threads, each with its own solver.</summary>
    public Answer Solve(ModelSolver solver, double[] parameters, SolveOptions options)
    {
        if (!explains)
            return Search(solver, parameters, options);
        var candidates = new CandidateLog(solver.Compiled.Searched.Model);
        var answer = Search(solver, parameters, options with { Observer = candidates.Add });
        return answer with { Appendices = [new Explanation(solver.Compiled, answer.Solution, candidates), .. answer.Appendices] };
    }

    private Answer Search(ModelSolver solver, double[] parameters, SolveOptions options)
    {
        if (!certifies)
            return new(solver.SolveAccepted(parameters, options));
        var (solution, certificate) = _certifiers.GetValue(solver, own => new(own)).Solve(parameters, options);
        return new(solution, new CertificateView(solver.Compiled.Model, solution.IsOptimal, certificate));
    }
}
