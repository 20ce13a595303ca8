using ImperfectEpq.Compiler;
using ImperfectEpq.Runtime;
using static System.FormattableString;

namespace ImperfectEpq.Analysis;

/// <summary>
/// The derivatives of an optimum in the parameters. The numbers come from the optimality conditions. Those cannot see a tie with
/// another optimum, a switch or a limit about to bind, so optima just beside each parameter decide whether a derivative exists.
/// </summary>
internal sealed class Sensitivity
{
    // The share of a parameter by which its neighbours differ. A switch that is nearer counts as being at it.
    private const double Step = 1e-6;

    // Slopes are the same within this share of their size, or if their elasticities are within the floor.
    private const double SameSlope = 1e-5;
    private const double ElasticityFloor = 1e-10;

    // An elasticity below this is the rounding left by terms that cancel.
    private const double Noise = 1e-14;

    // Halving the step brings a smooth slope half the way to its limit, and one beyond a kink no nearer.
    private const double Converging = 0.8;

    // A result moves as its slope says, within this share of the move and the solver's own error.
    private const double MoveError = 0.05;
    private const double ObjectiveError = 1e-11;
    private const double DecisionError = 1e-9;

    private readonly ModelSolver _solver;
    private readonly Solution _solution;
    private readonly SolveOptions _options;
    private readonly int _index;
    private readonly OptimumDerivatives _derivatives;
    private readonly Sample _centre;

    private Sensitivity(ModelSolver solver, Solution solution, SolveOptions options, int[] free, int index)
    {
        (_solver, _solution, _options, _index) = (solver, solution, options, index);
        _derivatives = new(solver.Compiled.Searched, free, solver.Compiled.Model.Parameters[index].Symbol);
        _centre = SampleOf(solution.Parameters, solution.Report);
    }

    private string Name => _solver.Compiled.Model.Parameters[_index].Name;
    private double Value => _solution.Parameters[_index];
    private double Size => Value == 0 ? 1 : Math.Abs(Value);

    /// <summary>
    /// The effect of each parameter on an optimal solution that was found with these restrictions. The largest elasticities of the
    /// objective come first, and the parameters with none last. It needs a large stack.
    /// </summary>
    public static IReadOnlyList<ParameterEffect> Of(ModelSolver solver, Solution solution, Restrictions? restrictions = null)
    {
        if (!solution.IsOptimal)
            throw new ArgumentException("Only an optimum has a sensitivity.", nameof(solution));
        var options = solver.Options(restrictions ?? Restrictions.None) with { Start = solution.Decisions };
        int[] free =
        [
            .. Enumerable
                .Range(0, solution.Decisions.Length)
                .Where(i =>
                    !solver.Compiled.Model.Decisions[i].IsInteger && double.IsNaN(options.Held![i]) && options.Grids?.ContainsKey(i) != true
                ),
        ];
        return
        [
            .. Enumerable
                .Range(0, solution.Parameters.Length)
                .Select(index => new Sensitivity(solver, solution, options, free, index).Effect())
                .OrderByDescending(effect =>
                    Math.Abs(solution.Objective == 0 ? effect.Objective.Derivative * effect.Value : effect.Objective.Elasticity)
                ),
        ];
    }

    private ParameterEffect Effect()
    {
        if (_solver.Compiled.Model.Parameters.Any(parameter => parameter.IsInteger && parameter.Name == Name))
        {
            var none = new Response(double.NaN, double.NaN);
            return new(
                Name,
                Value,
                none,
                [.. _centre.Results.Skip(1).Select(_ => none)],
                "a whole parameter has no slope; sweep it instead"
            );
        }

        double[]? below = SlopesBeside(-Step * Size),
            above = SlopesBeside(Step * Size);
        var responses = new Response[_centre.Results.Length];
        for (var k = 0; k < responses.Length; k++)
        {
            var (left, right) = ((below ?? above ?? _centre.Slopes)[k], (above ?? below ?? _centre.Slopes)[k]);
            var slope = AreSame(left, right, k) ? (left + right) / 2 : double.NaN;
            slope = Math.Abs(slope) * Math.Max(Size, 1) < Noise * Math.Abs(_centre.Results[k]) ? 0 : slope;
            responses[k] = new(slope, _centre.Results[k] == 0 ? double.NaN : slope * Value / _centre.Results[k] + 0.0);
        }

        return new(Name, Value, responses[0], responses[1..], Note(responses, below, above));
    }

    private string? Note(Response[] responses, double[]? below, double[]? above)
    {
        var model = _solver.Compiled.Model;
        var missing = Array.FindIndex(responses, response => double.IsNaN(response.Derivative));
        if (missing < 0)
        {
            return below is null && above is null ? $"the assumptions allow no other {Name} nearby"
                : below is null || above is null ? $"one-sided, as the assumptions allow no {(below is null ? "lower" : "higher")} {Name}"
                : null;
        }

        var result = missing == 0 ? model.Objective.Name : model.Decisions[missing - 1].Name;
        return (below?[missing] ?? double.NaN, above?[missing] ?? double.NaN) switch
        {
            (double.NaN, double.NaN) => $"{result} has no slope: the optimum is not unique, or jumps, turns too sharply or ends here",
            (double.NaN, var right) => Invariant($"{result} has the slope {right:G6} as {Name} rises, and none as it falls"),
            (var left, double.NaN) => Invariant($"{result} has the slope {left:G6} as {Name} falls, and none as it rises"),
            var (left, right) => Invariant($"{result} has a kink, with slopes {left:G6} below this {Name} and {right:G6} above"),
        };
    }

    /// <summary>The one-sided derivatives, or null if the assumptions rule out that side.</summary>
    private double[]? SlopesBeside(double step)
    {
        if (SampleBeside(step) is not { } near)
            return null;
        var far = new Lazy<Sample?>(() => SampleBeside(2 * step));
        return [.. Enumerable.Range(0, near.Slopes.Length).Select(Limit)];

        double Limit(int k)
        {
            var (centre, slope) = (_centre.Slopes[k], near.Slopes[k]);
            var bend = double.IsNaN(centre) ? 0 : Math.Abs(slope - centre);
            var allowed = Math.Abs(step) * (MoveError * Math.Abs(slope) + bend) + (k == 0 ? ObjectiveError : DecisionError) * SizeOf(k);
            if (!(Math.Abs(near.Results[k] - _centre.Results[k] - step * slope) <= allowed))
                return double.NaN;
            if (AreSame(slope, centre, k))
                return centre;

            var further = far.Value?.Slopes[k] ?? double.NaN;
            return Math.Abs(slope - centre) <= Converging * Math.Abs(further - centre) ? centre
                : Math.Abs(further - slope) <= MoveError * Math.Abs(slope) || AreSame(slope, further, k) ? 2 * slope - further
                : double.NaN;
        }
    }

    private double SizeOf(int result) => _centre.Results[result] == 0 ? 1 : Math.Abs(_centre.Results[result]);

    private bool AreSame(double a, double b, int result) =>
        Math.Abs(a - b) <= SameSlope * Math.Max(Math.Abs(a), Math.Abs(b)) + ElasticityFloor * SizeOf(result) / Size;

    private Sample? SampleBeside(double step)
    {
        double[] parameters = [.. _solution.Parameters];
        parameters[_index] += step;
        return _solver.Refusal(parameters) is null ? SampleOf(parameters, Solver.Solve(_solver.Problem(parameters), _options)) : null;
    }

    private Sample SampleOf(double[] parameters, SolveReport report)
    {
        double[] results = [report.Objective, .. report.Point];
        return new(
            results,
            report.Status == SolveStatus.Optimal ? _derivatives.At(parameters, report.Stepped ?? report)[..results.Length] : results
        );
    }

    /// <summary>The objective and the decisions of an optimum, and their derivatives. All are NaN if there is none.</summary>
    private sealed record Sample(double[] Results, double[] Slopes);
}
