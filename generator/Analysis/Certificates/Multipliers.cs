using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Chooses weights for a Lagrangian: the cost plus each limit's row times a weight whose sign makes the term at most zero at feasible
/// points. Any such weights give a true bound, so plain doubles will do. Good ones cancel the cost's slope across the limits.
/// </summary>
internal static class Multipliers
{
    private const int Sweeps = 3;

    /// <summary>Improves the weights one at a time, for the rows' tangent planes at a point of a box.</summary>
    /// <param name="terms">The cost, then a term for each limit.</param>
    /// <param name="limits">The limits.</param>
    /// <param name="centre">The rows with their gradients at the point.</param>
    /// <param name="steps">The box less the point.</param>
    public static void Improve(Span<(int Row, double Weight)> terms, List<Limit> limits, Interval[] centre, Interval[] steps)
    {
        var length = 1 + steps.Length;
        Span<double> rest = stackalloc double[length],
            row = stackalloc double[length];
        for (var turn = 0; turn < (limits.Count == 1 ? 1 : Sweeps * limits.Count); turn++)
        {
            var k = 1 + turn % limits.Count;
            rest.Clear();
            for (var i = 0; i < length; i++)
            {
                row[i] = centre[terms[k].Row * length + i].Middle;
                for (var t = 0; t < terms.Length; t++)
                    rest[i] += t == k || terms[t].Weight == 0 ? 0 : terms[t].Weight * centre[terms[t].Row * length + i].Middle;
            }

            // The bound is concave and piecewise linear in the weight, with corners where a slope cancels.
            var best = Least(rest, row, terms[k].Weight, steps);
            for (var i = 0; i < length; i++)
            {
                var weight = i == 0 ? 0 : limits[k - 1].Clip(-rest[i] / row[i]);
                if (double.IsFinite(weight) && Least(rest, row, weight, steps) is var bound && bound > best)
                    (best, terms[k].Weight) = (bound, weight);
            }
        }
    }

    private static double Least(ReadOnlySpan<double> rest, ReadOnlySpan<double> row, double weight, Interval[] steps)
    {
        var least = rest[0] + weight * row[0];
        for (var i = 0; i < steps.Length; i++)
        {
            var slope = rest[1 + i] + weight * row[1 + i];
            least += steps[i].IsPoint || slope == 0 ? 0 : slope * (slope > 0 ? steps[i].Lower : steps[i].Upper);
        }

        return least;
    }
}
