using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Encloses the objective at an optimum. The solver chose its regime in doubles, where 0.1 + 0.7 &lt; x &lt;= 0.8 has a point. So that
/// regime alone counts only if it certainly has a point next to the optimum.
/// </summary>
internal sealed class AnswerEnclosure(CompiledModel compiled, IntervalRows rows, Axis[] axes, SolveReport optimum)
{
    /// <summary>A share of a decision that is far more than the rounding of an edge, and far less than a certificate's tolerance.</summary>
    private const double Step = 1e-13;

    private readonly Limit[] _edges = [.. Edges(compiled, optimum)];
    private readonly int[] _continuous = [.. Enumerable.Range(0, axes.Length).Where(i => axes[i].IsContinuous)];

    public Interval Objective()
    {
        var objective = rows.ValuesAt(optimum)[0];
        if (_edges.Length == 0 || RegimeHasPointNearby())
            return objective;

        // On a kink the regimes agree, so the doubt does no harm.
        foreach (var (regime, signs) in compiled.Regimes.All.Index())
        {
            var values = rows.Values(regime, [.. optimum.Point]);
            if (signs.Select((sign, i) => EdgeOf(compiled, i, sign)).All(edge => edge.Signs == Sign.Any || edge.MayHold(values[edge.Row])))
                objective = Interval.Hull(objective, values[0]);
        }

        return objective;
    }

    private static Limit EdgeOf(CompiledModel compiled, int number, Sign signs) =>
        new(1 + compiled.Model.Constraints.Count + number, signs);

    // Intervals cannot see that x >= M holds at the end of [0, M], so algebra settles such an edge.
    private static IEnumerable<Limit> Edges(CompiledModel compiled, SolveReport optimum) =>
        from number in compiled.Regimes.Imposed(optimum.Regime, optimum.Sides)
        let edge = compiled.Regimes.Edge(number, optimum.Regime, optimum.Sides)
        where !(edge.Signs.HasFlag(Sign.Zero) && IsEndOfRange(compiled, edge.Tested))
        select EdgeOf(compiled, number, edge.Signs);

    private static bool IsEndOfRange(CompiledModel compiled, Expr tested) =>
        compiled.Continuous.Any(decision =>
            (!decision.Range.LowerOpen && tested.Substitute(decision.Symbol, decision.Range.Lower) == Expr.Zero)
            || (!decision.Range.UpperOpen && tested.Substitute(decision.Symbol, decision.Range.Upper) == Expr.Zero)
        );

    private bool RegimeHasPointNearby()
    {
        var point = optimum.Point;
        foreach (var i in _continuous)
            point = new[] { point, Moved(point, i, 1), Moved(point, i, -1) }.MinBy(Misses)!;
        return Misses(point) == 0 || _edges.Any(edge => edge.Signs == Sign.Zero && _continuous.Any(i => Crosses(edge, point, i)));
    }

    // An equation has a root between two points at which it is the only thing that fails, with opposite signs.
    private bool Crosses(Limit equation, double[] point, int i)
    {
        double[] above = Moved(point, i, 1),
            below = Moved(point, i, -1);
        return Misses(above) == 1 && Misses(below) == 1 && (ValuesAt(above)[equation.Row] * ValuesAt(below)[equation.Row]).Upper < 0;
    }

    // How many edges and ranges may fail at a point.
    private int Misses(double[] point)
    {
        var values = ValuesAt(point);
        return _edges.Count(edge => !edge.Holds(values[edge.Row])) + _continuous.Count(i => !axes[i].Admits(point[i]));
    }

    private Interval[] ValuesAt(double[] point) => rows.ValuesAround(optimum, [.. point]);

    private static double[] Moved(double[] point, int i, double sign) =>
        [.. point[..i], point[i] + sign * Step * (point[i] == 0 ? 1 : Math.Abs(point[i])), .. point[(i + 1)..]];
}
