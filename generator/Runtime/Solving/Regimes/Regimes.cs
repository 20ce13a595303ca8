namespace ImperfectEpq.Runtime;

/// <summary>Goes between regimes, the sides that select them, and the points that lie in them.</summary>
internal static class Regimes
{
    /// <summary>Writes the <c>sides</c> that make a problem evaluate one regime.</summary>
    public static void Sides(ProblemShape shape, int regime, Span<double> sides)
    {
        Interruption.Check();
        var signs = shape.Regimes[regime];
        sides[signs.Length..].Fill(IPiecewiseProblem.NoTerm);
        for (int i = 0; i < signs.Length; i++)
        {
            sides[i] =
                (signs[i] & Signs.Positive) != 0 ? 1
                : (signs[i] & Signs.Negative) != 0 ? -1
                : 0;
        }
    }

    /// <summary>The regime that a point lies in, or -1 where a switch is undefined. Leaves its sides and rows in the spans.</summary>
    public static int Find(IProblem problem, ReadOnlySpan<double> point, Span<double> sides, Span<double> rows)
    {
        var shape = problem.Shape;
        for (int regime = 0; regime < shape.Regimes.Length; regime++)
        {
            Sides(shape, regime, sides);
            problem.Evaluate(point, sides, rows);
            bool inside = true;
            for (int i = 0; i < shape.SwitchCount; i++)
            {
                inside &= Allows(shape.Regimes[regime][i], rows[1 + shape.Constraints.Length + i]);
            }

            if (inside)
            {
                return regime;
            }
        }

        return -1;
    }

    public static bool Allows(Signs signs, double value) =>
        signs == Signs.Any
        || (
            signs
            & (
                value > 0 ? Signs.Positive
                : value < 0 ? Signs.Negative
                : value == 0 ? Signs.Zero
                : 0
            )
        ) != 0;
}
