using ImperfectEpq.Algebra;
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
    private readonly Symbol[] _baselines = [.. compiled.Model.Baselines.Select(baseline => (Symbol)baseline.Value)];
    private readonly IReadOnlyDictionary<Symbol, Expr>[] _heldByBaselines =
    [
        .. compiled.Model.Baselines.Select(baseline => baseline.Held!),
    ];
    private readonly double[] _defaults = compiled.Defaults.Evaluate();
    private readonly Interpreter<double> _assumptions = compiled.Interpret(compiled.Assumptions);
    private readonly Interpreter<double> _held = compiled.Interpret(compiled.Held);
    private Interpreter<double>? _outputs;
    private InterpretedProblem? _interpreted;
    private IntervalRows? _intervalRows;
    private bool? _mayBeNarrow;

    public CompiledModel Compiled => compiled;

    /// <summary>The work of the <see cref="IntervalSearch"/> that follows each solve that may have missed something, or 0.</summary>
    public long IntervalWork { get; init; }

    /// <summary>A fresh copy of the parameters' defaults.</summary>
    public double[] Defaults() => [.. _defaults];

    /// <summary>Why the parameters are refused, as a clause with no full stop; null when they are fine.</summary>
    public string? Refusal(double[] parameters)
    {
        if (Array.FindIndex(parameters, value => !double.IsFinite(value)) is >= 0 and var bad)
            return $"{Show(bad)} is not a finite number";
        var holds = Run(_assumptions, parameters, new double[_decisions.Length], _model.Assumptions.Count);
        if (Array.IndexOf(holds, 0) is not (>= 0 and var index))
            return null;
        var broken = _model.Assumptions[index];
        var values = Enumerable
            .Range(0, parameters.Length)
            .Where(i => broken.Condition.DependsOn(_model.Parameters[i].Symbol))
            .Select(Show);
        return $"the assumption {_model.Wording(broken)} does not hold for {string.Join(", ", values.DefaultIfEmpty("these values"))}";

        string Show(int i) => FormattableString.Invariant($"{_model.Parameters[i].Name} = {parameters[i]}");
    }

    /// <summary>The problem for parameters that are not refused. An interpreted one is good until the next call.</summary>
    public IProblem Problem(double[] parameters) => generated?.Invoke(parameters) ?? (_interpreted ??= new(compiled)).With(parameters);

    /// <summary>The solver's options for some restrictions, whose names the caller has checked.</summary>
    public SolveOptions Options(Restrictions restrictions) => restrictions.ToOptions(_decisions, _constraints);

    public Solution Solve(double[] parameters, Restrictions? restrictions = null) =>
        Solve(parameters, Options(restrictions ?? Restrictions.None));

    public Solution Solve(double[] parameters, SolveOptions options)
    {
        if (Refusal(parameters) is { } reason)
            return Solution.Invalid(_model, parameters, reason);
        var problem = Problem(parameters);
        return Complete(parameters, problem, Search(parameters, problem, options), options);
    }

    /// <summary>Adds the outputs and baselines to a report.</summary>
    public Solution Complete(double[] parameters, IProblem problem, SolveReport report, SolveOptions options)
    {
        if (report.Status != SolveStatus.Optimal)
            return new(parameters, report, Solution.Missing(_model.Outputs.Count));
        Func<SolveOptions, SolveReport>? search = IntervalWork == 0 ? null : restricted => Search(parameters, problem, restricted);
        var (values, statuses) = Baselines.Solve(problem, BaselineHolds(parameters), options, search);
        return new(parameters, report, OutputsAt(parameters, report.Point, values)) { BaselineStatuses = statuses };
    }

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
        if (IntervalWork > 0 && (report.Status != SolveStatus.Optimal || MayHaveMissedADip(options)))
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

    /// <summary>For each baseline, the value at which it holds each decision, or NaN.</summary>
    private double[][] BaselineHolds(double[] parameters)
    {
        var count = _decisions.Length;
        var values = Run(_held, parameters, new double[count], _baselines.Length * count);
        var holds = new double[_baselines.Length][];
        for (var b = 0; b < holds.Length; b++)
        {
            var own = holds[b] = values[(b * count)..((b + 1) * count)];
            for (var i = 0; i < count; i++)
                own[i] = _heldByBaselines[b].ContainsKey(_model.Decisions[i].Symbol) ? Arguments.HeldByBaseline(own[i]) : double.NaN;
        }

        return holds;
    }

    private double[] OutputsAt(double[] parameters, double[] decisions, double[] baselines)
    {
        var outputs = Run(
            _outputs ??= compiled.Interpret(compiled.Outputs),
            parameters,
            [.. decisions, .. baselines],
            _model.Outputs.Count
        );

        // A comparison would turn a missing baseline into "false".
        for (var b = 0; b < baselines.Length; b++)
        {
            for (var i = 0; double.IsNaN(baselines[b]) && i < outputs.Length; i++)
                outputs[i] = _model.Outputs[i].Value.DependsOn(_baselines[b]) ? double.NaN : outputs[i];
        }

        return outputs;
    }

    private static double[] Run(Interpreter<double> interpreter, double[] parameters, double[] inputs, int outputCount)
    {
        var outputs = new double[outputCount];
        interpreter.SetParameters(parameters);
        interpreter.Run(inputs, outputs);
        return outputs;
    }
}
