using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// How an indexed optimum moves with each parameter, from solving again a little to either side with the whole decisions held. When
/// there are too many values to vary one by one, each family is scaled as a whole.
/// </summary>
internal sealed class IndexedSensitivity(IndexedRunner runner, IndexedSolution optimum, IndexedRestrictions restrictions)
{
    private const int MostValues = 300;

    /// <summary>The step as a share of the value. The solver's rounding and the curvature then each cost about 1e-8.</summary>
    private const double Step = 1e-4;

    /// <summary>
    /// Slopes to the two sides that differ by more than this share of the larger, and of the result's elasticity of 1, are a kink.
    /// </summary>
    private const double Kink = 1e-2;

    private readonly Valuation _data = optimum.Values;
    private readonly double[] _results = ResultsOf(optimum);

    public IReadOnlyList<ParameterEffect> Effects()
    {
        var parameters = runner.Shape.Declared(FamilyKind.Parameter).ToList();
        var isWholesale = parameters.Sum(own => (long)_data.Extent.CountOf(own)) > MostValues;
        var wholes = runner
            .Shape.Declared(FamilyKind.Decision)
            .Where(own => own.IsWhole || restrictions.Grids.Any(grid => grid.Family == own && own.Slots.Length == 0));
        var held = restrictions with
        {
            Fixed = [.. restrictions.Fixed, .. wholes.Select(own => new Given(own, [], optimum[own]))],
            Grids = [],
        };
        var effects =
            from family in parameters
            from index in isWholesale && family.Slots.Length > 0 ? [-1] : Enumerable.Range(0, _data.Extent.CountOf(family))
            select Effect(family, index, held);
        return
        [
            .. effects.OrderByDescending(own =>
                double.IsNaN(own.Objective.Elasticity) ? -1 : Math.Round(Math.Abs(own.Objective.Elasticity), 7)
            ),
        ];
    }

    private static double[] ResultsOf(IndexedSolution solution) =>
        [solution.Objective, .. solution.Values.Shape.Declared(FamilyKind.Decision).SelectMany(family => solution[family])];

    private ParameterEffect Effect(Family family, int index, IndexedRestrictions held)
    {
        var (name, value) = index < 0 ? (family.Name, 1) : (_data.Extent.NameOf(family, index), _data[family][index]);
        var step = Step * (value == 0 ? 1 : Math.Abs(value));
        var (below, above) = family.IsWhole ? (null, null) : (Solve(-step), Solve(step));
        var (farther, sign) =
            below is null == above is null ? (null, 0)
            : below is null ? (Solve(2 * step), 1)
            : (Solve(-2 * step), -1);
        var slopes = _results
            .Select(
                (here, i) =>
                    below is not null && above is not null ? Central(here, (here - below[i]) / step, (above[i] - here) / step)
                    : farther is not null ? sign * ((4 * (below ?? above)![i]) - (3 * here) - farther[i]) / (2 * step)
                    : double.NaN
            )
            .ToList();
        var note =
            below is null && above is null ? "it cannot change a little"
            : farther is not null ? $"it can only {(sign > 0 ? "rise" : "fall")}, so these are the slopes to that side"
            : slopes.Exists(double.IsNaN) ? "the optimum moves differently as it rises and as it falls"
            : index < 0 ? "every member's value is multiplied by one factor, now 1"
            : null;
        var responses = slopes.Zip(_results, (slope, here) => new Response(slope, here == 0 ? double.NaN : slope * value / here)).ToList();
        return new(name, value, responses[0], responses[1..], note);

        double Central(double here, double left, double right) =>
            Math.Abs(right - left) > Kink * Math.Max(Math.Max(Math.Abs(left), Math.Abs(right)), Math.Abs(here) * Step / step) ? double.NaN
            : Math.Abs(left + right) * step <= 1e-12 * Math.Abs(here) ? 0
            : (left + right) / 2;

        double[]? Solve(double change)
        {
            double[] values =
            [
                .. _data[family]
                    .Select(
                        (own, i) =>
                            index < 0 ? own * (1 + change)
                            : i == index ? own + change
                            : own
                    ),
            ];
            try
            {
                return runner.Solve(runner.Load(_data.Data.With(new Given(family, [], values))), held) is { IsOptimal: true } near
                    ? ResultsOf(near)
                    : null;
            }
            catch (IndexedDataException)
            {
                // The value is at the edge of an assumption, or sizes a set.
                return null;
            }
        }
    }
}
