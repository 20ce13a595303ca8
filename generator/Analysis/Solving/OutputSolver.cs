using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Works out the outputs at an optimum, with the baselines that they need. An instance serves one thread at a time.</summary>
internal sealed class OutputSolver
{
    private readonly Baseline[] _baselines;
    private readonly Interpreter<double> _held;
    private readonly Interpreter<double> _outputs;
    private readonly int _decisionCount;
    private readonly double[] _heldValues;

    // The decisions, and then the baselines.
    private readonly double[] _inputs;

    /// <param name="compiled">The model.</param>
    /// <param name="wanted">The outputs that are read, or null for all.</param>
    public OutputSolver(CompiledModel compiled, IReadOnlyCollection<string>? wanted)
    {
        var model = compiled.Model;
        _baselines =
        [
            .. from baseline in model.Baselines
            let users = Enumerable.Range(0, model.Outputs.Count).Where(i => model.Outputs[i].Value.DependsOn((Symbol)baseline.Value))
            select new Baseline(
                [.. model.Decisions.Select(decision => baseline.Held!.ContainsKey(decision.Symbol))],
                [.. users],
                wanted is null || users.Any(i => wanted.Contains(model.Outputs[i].Name))
            ),
        ];
        (_held, _outputs, _decisionCount) = (
            compiled.Interpret(compiled.Held),
            compiled.Interpret(compiled.Outputs),
            model.Decisions.Count
        );
        (_heldValues, _inputs) = (new double[_baselines.Length * _decisionCount], new double[_decisionCount + _baselines.Length]);
    }

    /// <param name="parameters">The parameters.</param>
    /// <param name="problem">The model at those parameters.</param>
    /// <param name="optimum">Its optimum.</param>
    /// <param name="options">Those of that solve.</param>
    /// <param name="search">What replaces the plain solver, if anything.</param>
    public Solution Complete(
        double[] parameters,
        IProblem problem,
        SolveReport optimum,
        SolveOptions options,
        Func<SolveOptions, SolveReport>? search
    )
    {
        optimum.Point.CopyTo(_inputs, 0);
        var values = _inputs.AsSpan(_decisionCount);
        var statuses = new SolveStatus[_baselines.Length];
        _held.SetParameters(parameters);
        _held.Run(optimum.Point, _heldValues);
        for (var b = 0; b < values.Length; b++)
        {
            (values[b], statuses[b]) = (double.NaN, SolveStatus.Failed);
            if (_baselines[b].IsWanted && Baselines.Solve(problem, [Holds(b)], options, search) is var solved)
                (values[b], statuses[b]) = (solved.Values[0], solved.Statuses[0]);
        }

        var outputs = new double[_outputs.Program.Outputs.Count];
        _outputs.SetParameters(parameters);
        _outputs.Run(_inputs, outputs);

        // A comparison would turn a missing baseline into "false".
        for (var b = 0; b < values.Length; b++)
        {
            foreach (var user in double.IsNaN(values[b]) ? _baselines[b].Users : [])
                outputs[user] = double.NaN;
        }

        return new(parameters, optimum, outputs) { BaselineStatuses = statuses };
    }

    /// <summary>The value at which a baseline holds each decision, or NaN.</summary>
    private double[] Holds(int baseline)
    {
        var holds = _heldValues.AsSpan(baseline * _decisionCount, _decisionCount).ToArray();
        for (var i = 0; i < holds.Length; i++)
            holds[i] = _baselines[baseline].IsHeld[i] ? Arguments.HeldByBaseline(holds[i]) : double.NaN;
        return holds;
    }

    /// <param name="IsHeld">For each decision, whether the baseline holds it.</param>
    /// <param name="Users">The outputs that depend on it.</param>
    /// <param name="IsWanted">Whether any of those is read.</param>
    private sealed record Baseline(bool[] IsHeld, int[] Users, bool IsWanted);
}
