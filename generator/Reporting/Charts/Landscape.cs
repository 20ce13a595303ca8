using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>
/// What the model gives at one point: the objective, the value of each constraint and that of each switch between regimes.
/// </summary>
internal sealed record Spot(double Objective, double[] Constraints, double[] Switches, bool IsFeasible);

/// <summary>The objective around a solution, as its decisions move.</summary>
internal sealed class Landscape
{
    private readonly Subject _subject;
    private readonly Interpreter<double> _interpreter;
    private readonly int _outputCount;
    private readonly double[] _ends;

    public Landscape(Subject subject)
    {
        var (compiled, model) = (subject.Solver.Compiled, subject.Model);
        _subject = subject;
        Constraints = [.. model.Constraints.Where(constraint => !subject.Restrictions.Relaxed.Contains(constraint.Name))];
        var program = compiled.Program([
            model.Objective.Value,
            .. Constraints.Select(constraint => constraint.Value),
            .. compiled.Regimes.WrittenSwitches,
        ]);
        (_interpreter, _outputCount) = (compiled.Interpret(program), program.Outputs.Count);
        _interpreter.SetParameters(subject.Solution.Parameters);
        _ends = compiled.Bounds.Evaluate([.. subject.Solution.Parameters, .. new double[model.Decisions.Count]]);
        Centre = subject.Solution.IsOptimal ? subject.Solution.Decisions : [.. model.Decisions.Select(Typical)];
    }

    public IReadOnlyList<Constraint> Constraints { get; }

    /// <summary>The optimum, or with none a point inside the ranges.</summary>
    public double[] Centre { get; }

    public (double Lower, double Upper) RangeOf(int decision) => (_ends[decision], _ends[_ends.Length / 2 + decision]);

    public Window WindowOf(int decision) =>
        Window.Around(
            _subject.Solution.Decisions[decision],
            RangeOf(decision).Lower,
            RangeOf(decision).Upper,
            _subject.Model.Decisions[decision].Range.LowerOpen
        );

    /// <summary>With two decisions moved from the centre. Outside their ranges nothing has a value.</summary>
    public Spot At(int first, double x, int second, double y)
    {
        double[] point = [.. Centre],
            values = [.. Enumerable.Repeat(double.NaN, _outputCount)];
        (point[first], point[second]) = (x, y);
        if (IsInRange(first, x) && IsInRange(second, y))
            _interpreter.Run(point, values);
        var constraints = values[1..(1 + Constraints.Count)];

        // An equation holds only on a line, which is drawn but shades nothing.
        var isFeasible =
            double.IsFinite(values[0]) && constraints.Zip(Constraints).All(row => row.Second.Signs == Sign.Zero || row.First >= 0);
        return new(values[0], constraints, values[(1 + Constraints.Count)..], isFeasible);
    }

    private bool IsInRange(int decision, double value) => value >= RangeOf(decision).Lower && value <= RangeOf(decision).Upper;

    private double Typical(Decision decision, int index) =>
        _subject.Restrictions.Fixed.TryGetValue(decision.Name, out var held) ? held
        : decision.IsInteger ? Math.Ceiling(Math.Clamp(1, RangeOf(index).Lower, Math.Max(RangeOf(index).Lower, RangeOf(index).Upper)))
        : WindowOf(index).At(0.5);
}
