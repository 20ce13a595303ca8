using ImperfectEpq.Compiler;
using ImperfectEpq.Language;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Solves a model for any parameters, with its outputs and baselines. An instance serves one thread at a time.</summary>
/// <param name="compiled">The model.</param>
/// <param name="generated">Makes an instance of the model's generated class. Without it the model is interpreted.</param>
internal sealed class ModelSolver(CompiledModel compiled, Func<double[], IProblem>? generated = null)
{
    // With more free decisions, the few boxes of an interval search are too coarse to show a dip.
    private const int MostSearchedForDips = 3;

    private readonly Model _model = compiled.Model;
    private readonly string[] _decisions = [.. compiled.Model.Decisions.Select(decision => decision.Name)];
    private readonly string[] _constraints = [.. compiled.Model.Constraints.Select(constraint => constraint.Name)];
    private readonly double[] _defaults = compiled.Defaults.Evaluate();
    private readonly Interpreter<double> _assumptions = compiled.Interpret(compiled.Assumptions);
    private readonly double[] _anyPoint = new double[compiled.Model.Decisions.Count];
    private readonly double[] _holds = new double[compiled.Model.Assumptions.Count];
    private OutputSolver? _outputs;
    private InterpretedProblem? _interpreted;
    private IntervalRows? _intervalRows;
    private bool? _mayBeNarrow;

    public CompiledModel Compiled => compiled;

    /// <summary>The work of the <see cref="IntervalSearch"/> that follows each solve that may have missed something, or 0.</summary>
    public long IntervalWork { get; init; }

    /// <summary>The outputs that are wanted, or null for all. A baseline that none of them needs is not solved, and is NaN.</summary>
    public IReadOnlyCollection<string>? Wanted { get; init; }

    /// <summary>A fresh copy of the parameters' defaults.</summary>
    public double[] Defaults() => [.. _defaults];

    /// <summary>Why the parameters are refused, as a clause with no full stop; null when they are fine.</summary>
    public string? Refusal(double[] parameters)
    {
        if (Array.FindIndex(parameters, value => !double.IsFinite(value)) is >= 0 and var bad)
            return $"{Show(bad, parameters)} is not a finite number";
        _assumptions.SetParameters(parameters);
        _assumptions.Run(_anyPoint, _holds);
        return _holds.AsSpan().IndexOf(0) is >= 0 and var index ? Describe(_model.Assumptions[index], parameters) : null;
    }

    private string Describe(Assumption broken, double[] parameters)
    {
        var values = Enumerable
            .Range(0, parameters.Length)
            .Where(i => broken.Condition.DependsOn(_model.Parameters[i].Symbol))
            .Select(i => Show(i, parameters));
        return $"the assumption {_model.Wording(broken)} does not hold for {string.Join(", ", values.DefaultIfEmpty("these values"))}";
    }

    private string Show(int i, double[] parameters) => FormattableString.Invariant($"{_model.Parameters[i].Name} = {parameters[i]}");

    /// <summary>The problem for parameters that are not refused. An interpreted one is good until the next call.</summary>
    public IProblem Problem(double[] parameters) =>
        generated?.Invoke(parameters) ?? (_interpreted ??= InterpretedVectorProblem.IfPossible(compiled)).With(parameters);

    /// <summary>The solver's options for some restrictions, whose names the caller has checked.</summary>
    public SolveOptions Options(Restrictions restrictions) => restrictions.ToOptions(_decisions, _constraints);

    public Solution Solve(double[] parameters, Restrictions? restrictions = null) =>
        Solve(parameters, Options(restrictions ?? Restrictions.None));

    public Solution Solve(double[] parameters, SolveOptions options) =>
        Refusal(parameters) is { } reason ? Solution.Invalid(_model, parameters, reason) : SolveAccepted(parameters, options);

    /// <summary>Solves for parameters that are not refused.</summary>
    public Solution SolveAccepted(double[] parameters, SolveOptions options)
    {
        var problem = Problem(parameters);
        return Complete(parameters, problem, Search(parameters, problem, options), options);
    }

    /// <summary>Adds the outputs and baselines to a report.</summary>
    public Solution Complete(double[] parameters, IProblem problem, SolveReport report, SolveOptions options) =>
        report.Status != SolveStatus.Optimal
            ? new(parameters, report, Solution.Missing(_model.Outputs.Count))
            : (_outputs ??= new(compiled, Wanted)).Complete(
                parameters,
                problem,
                report,
                options,
                IntervalWork == 0 ? null : restricted => Search(parameters, problem, restricted)
            );

    /// <summary>The options for the problem that is searched, which for a model with steps has more decisions and constraints.</summary>
    public SolveOptions ForSearch(IProblem problem, SolveOptions options) =>
        problem.Stepped is not { } stepped
            ? options
            : Steps.Widen(options, stepped.Shape) with
            {
                DecisionNames = [.. compiled.Searched.Model.Decisions.Select(decision => decision.Name)],
                ConstraintNames = [.. compiled.Searched.Model.Constraints.Select(constraint => constraint.Name)],
            };

    private SolveReport Search(double[] parameters, IProblem problem, SolveOptions options)
    {
        var (searched, wide) = (problem.Stepped ?? problem, ForSearch(problem, options));
        var report = Solver.Solve(searched, wide);
        if (IntervalWork > 0 && !report.IsGlobal && (report.Status != SolveStatus.Optimal || MayHaveMissedADip(options)))
        {
            _intervalRows ??= new(compiled.Searched);
            _intervalRows.WorkLeft = IntervalWork;
            _intervalRows.SetParameters(parameters, widen: true);
            report = new IntervalSearch(compiled.Searched, _intervalRows).Review(searched, wide, report, IntervalWork);
        }

        return Steps.Narrow(report, problem.Shape);
    }

    private bool MayHaveMissedADip(SolveOptions options) =>
        (_mayBeNarrow ??= new NarrowFeatures(_model).ArePossible())
        && (options.Held?.Count(double.IsNaN) ?? _decisions.Length) is > 0 and <= MostSearchedForDips;
}
