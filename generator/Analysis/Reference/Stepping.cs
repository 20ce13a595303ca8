namespace ImperfectEpq.Analysis;

/// <summary>The reference evaluator's nonlinear ODEs: steps of the midpoint rule, each extrapolated to zero width.</summary>
internal static class Stepping
{
    private const int Rules = 7;
    private const int GoalBits = 50;
    private const int TrustedBits = 38;
    private const int MostSteps = 300;

    /// <summary>The solution at the end. It is unknown where the steps do not settle, as they do not once it has ceased to exist.</summary>
    public static Real Solve(Func<Real, Real, Real> slope, Real start, Real initial, Real end)
    {
        // From a point of rest there may be a second solution, which no step would find.
        if (
            !(end - start + initial).IsFinite
            || (slope(start, initial).Sign is not (1 or -1) && slope((start + end) / 2, initial).Sign is not (1 or -1))
        )
            return (end - start + initial).IsUndefined ? end - start + initial : Real.Unknown;

        var (done, share, y, size) = (0.0, 0.25, initial, initial.Ball.SizeBits);
        for (var i = 0; i < MostSteps && done < 1; i++)
        {
            share = Math.Min(share, 1 - done);
            if (Step(slope, start + (end - start) * Real.Near(done), y, (end - start) * Real.Near(share)) is { } next)
                (done, share, y, size) = (done + share, 2 * share, next, Math.Max(size, next.Ball.SizeBits));
            else if ((share /= 4) < 1e-15)
                break;
        }

        return done == 1 ? y.Widen(((Real)1).Scale(size - TrustedBits)) : Real.Unknown;
    }

    private static Real? Step(Func<Real, Real, Real> slope, Real time, Real y, Real width)
    {
        List<Real> row = [];
        for (var n = 1; n <= Rules; n++)
        {
            // The error of the rule is a series in the square of its step, so Neville's scheme removes one term with each.
            List<Real> next = [Midpoint(slope, time, y, width, 2 * n)];
            for (var j = 1; j < n; j++)
                next.Add(next[j - 1] + (next[j - 1] - row[j - 1]) * ((n - j) * (n - j)) / (n * n - (n - j) * (n - j)));
            if (!next[^1].IsFinite)
                return null;
            var change = n > 2 ? next[^1] - row[^1] : (Real?)null;
            if (
                change is { } error
                && (error.Sign == 0 || error.Ball.SizeBits < Math.Max(y.Ball.SizeBits, next[^1].Ball.SizeBits) - GoalBits)
            )
                return next[^1].Ball.Middle;
            row = next;
        }

        return null;
    }

    private static Real Midpoint(Func<Real, Real, Real> slope, Real time, Real y, Real width, int steps)
    {
        var h = width / steps;
        var (before, here) = (y, y + h * slope(time, y));
        for (var i = 1; i < steps && here.IsFinite; i++)
            (before, here) = (here, before + 2 * h * slope(time + i * h, here));
        return here.IsFinite ? (before + here + h * slope(time + width, here)) / 2 : here;
    }
}
