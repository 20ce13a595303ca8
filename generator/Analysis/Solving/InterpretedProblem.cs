using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>A model that the solver reads through the interpreter. An instance serves one thread at a time.</summary>
internal class InterpretedProblem : IPiecewiseProblem
{
    private readonly Interpreter<double> _bounds;
    private readonly Interpreter<double> _rows;
    private readonly Interpreter<double> _derivatives;
    private readonly Interpreter<double>? _screen;
    private readonly Interpreter<double>? _terms;
    private readonly InterpretedProblem? _stepped;
    private readonly double[] _inputs;
    private readonly double[] _ends;
    private readonly InterpretedShapes _shapes;

    public InterpretedProblem(CompiledModel compiled)
    {
        var model = compiled.Model;
        (_bounds, _rows, _derivatives) = (
            compiled.Interpret(compiled.Bounds),
            compiled.Interpret(compiled.Rows),
            compiled.Interpret(compiled.RowDerivatives)
        );
        _stepped = compiled.Searched == compiled ? null : new(compiled.Searched);
        _screen = compiled.Screen is { } screen ? compiled.Interpret(screen) : null;
        var indexed = compiled.Regimes.Indexed;
        _terms = indexed.All.Count == 0 ? null : compiled.Interpret(compiled.Terms);
        _inputs = new double[model.Decisions.Count + compiled.Regimes.Sides.Count];
        _ends = new double[2 * model.Decisions.Count];
        _shapes = new(compiled);
        Shape = new(
            model.Objective.Maximize,
            [
                .. model.Decisions.Select(decision =>
                    (decision.Range.LowerOpen ? DecisionTraits.LowerOpen : 0)
                    | (decision.Range.UpperOpen ? DecisionTraits.UpperOpen : 0)
                    | (decision.IsInteger ? DecisionTraits.Whole : 0)
                    | (compiled.IsDiscrete(decision) ? DecisionTraits.Discrete : 0)
                ),
            ],
            [.. model.Constraints.Select(constraint => (Signs)constraint.Signs)],
            [.. compiled.Regimes.All.Select(regime => regime.Select(signs => (Signs)signs).ToArray())]
        )
        {
            IndexedSwitches = _terms is null ? [] : Describe(indexed),
            Replying = _shapes.Replying,
        };
    }

    public ProblemShape Shape { get; }

    public IProblem? Stepped => _stepped;

    public virtual InterpretedProblem With(ReadOnlySpan<double> parameters)
    {
        _bounds.SetParameters(parameters);
        _rows.SetParameters(parameters);
        _derivatives.SetParameters(parameters);
        _screen?.SetParameters(parameters);
        _terms?.SetParameters(parameters);
        _stepped?.With(parameters);
        _shapes.SetParameters(parameters);
        _bounds.Run(_inputs.AsSpan(0, _ends.Length / 2), _ends);
        return this;
    }

    public void Bounds(Span<double> lower, Span<double> upper)
    {
        _ends.AsSpan(0, _ends.Length / 2).CopyTo(lower);
        _ends.AsSpan(_ends.Length / 2).CopyTo(upper);
    }

    public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) => _rows.Run(Join(point, sides), rows);

    public bool Screen(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
    {
        _screen?.Run(Join(point, sides), rows);
        return _screen is not null;
    }

    public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows) =>
        _derivatives.Run(Join(point, sides), rows);

    public void Terms(ReadOnlySpan<double> point, double index, Span<double> terms) =>
        _terms!.Run(Join(point, [index]).AsSpan(0, point.Length + 1), terms);

    public bool HasOneValley(int regime) => _shapes.HasOneValley(regime);

    public double Reply(int decision, ReadOnlySpan<double> point, ReadOnlySpan<double> sides) =>
        _shapes.Reply(decision, Join(point, sides));

    private static Runtime.IndexedSwitch[] Describe(IndexedSwitches indexed) =>
        [
            .. indexed.All.Select(
                (_, i) => new Runtime.IndexedSwitch((Signs)indexed.SignsLike(i, Sign.Positive), (Signs)indexed.SignsLike(i, Sign.Negative))
            ),
        ];

    private double[] Join(ReadOnlySpan<double> point, ReadOnlySpan<double> sides)
    {
        point.CopyTo(_inputs);
        sides.CopyTo(_inputs.AsSpan(point.Length));
        return _inputs;
    }
}
