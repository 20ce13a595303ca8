using System.CommandLine;
using System.Runtime.CompilerServices;
using ImperfectEpq.Analysis;

namespace ImperfectEpq.Cli;

/// <summary><c>--certify</c>.</summary>
internal sealed class CertifyOption
{
    private readonly Option<bool> _certify = new("--certify")
    {
        Description = "Proves that no feasible point is better, or finds one that is.",
    };

    public CertifyOption(Command command) => command.Add(_certify);

    public bool IsOn(Invocation invocation) => invocation.Get(_certify);

    /// <summary>The plain solve, or the one with a certificate.</summary>
    public SolveMethod Read(Invocation invocation)
    {
        if (!IsOn(invocation))
            return (solver, parameters, options) => new(solver.Solve(parameters, options));

        // Each thread has its own solver, and so its own certifier.
        var certifiers = new ConditionalWeakTable<ModelSolver, Certifier>();
        return (solver, parameters, options) =>
        {
            var (solution, certificate) = certifiers.GetValue(solver, own => new(own)).Solve(parameters, options);
            return new(solution, new CertificateView(solver.Compiled.Model, solution.IsOptimal, certificate));
        };
    }
}
