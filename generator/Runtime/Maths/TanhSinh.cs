namespace ImperfectEpq.Runtime;

/// <summary>
/// The tanh-sinh rule, whose nodes crowd towards the ends. It settles a power such as t^1.5 in a fraction of what panels take.
/// </summary>
internal static class TanhSinh<T>
    where T : struct, IFunction
{
    private const double CoarsestStep = 0.5;
    private const double FinestStep = 1.0 / 16;

    // At these values of t the nodes are 2e-14 and 6e-276 of the range from an end.
    private const double LeastReach = 3;
    private const double MostReach = 6;
    private const double Negligible = 1e-15;

    /// <summary>Null when the rule does not settle. <paramref name="size"/> is roughly the integral of |body|.</summary>
    public static Estimate? Integrate(ref T body, double from, double to, double size)
    {
        var width = to - from;
        var sum = Term(ref body, from, width, 0);
        var leftReach = Reach(ref body, from, width, size, ref sum);
        var rightReach = Reach(ref body, to, -width, size, ref sum);
        for (var step = CoarsestStep / 2; step >= FinestStep && double.IsFinite(sum.Magnitude); step /= 2)
        {
            Estimate between = default;
            for (var t = step; t < leftReach; t += 2 * step)
                between += Term(ref body, from, width, t);
            for (var t = step; t < rightReach; t += 2 * step)
                between += Term(ref body, to, -width, t);

            var change = Math.Abs(between.Value - sum.Value);
            sum += between;
            var estimate = new Estimate(step * sum.Value, step * (change + sum.Error), step * sum.Magnitude);
            if (step < CoarsestStep / 2 && estimate.MeetsGoal(0) && estimate.Magnitude > 0)
                return estimate;
        }

        return null;
    }

    /// <summary>Adds the coarsest terms on one side until they vanish, and returns how far that took.</summary>
    private static double Reach(ref T body, double end, double width, double size, ref Estimate sum)
    {
        for (var t = CoarsestStep; t <= MostReach; t += CoarsestStep)
        {
            var term = Term(ref body, end, width, t);
            sum += term;
            if (t >= LeastReach && term.Magnitude <= Negligible * size)
                return t;
        }

        sum = Estimate.Failed;
        return 0;
    }

    private static Estimate Term(ref T body, double end, double width, double t)
    {
        var rising = Math.Exp(t);
        var share = 1 / (1 + Math.Exp(Math.PI / 2 * (rising - 1 / rising)));
        var point = end + width * share;

        // A node that rounds onto the end is moved inside, and what the gap may hold counts as error.
        var gap = point == end ? (width > 0 ? Math.BitIncrement(end) : Math.BitDecrement(end)) - end : 0;
        var value = body.Value(point + gap);
        var term = value * Math.Abs(width) * (Math.PI / 2 * (rising + 1 / rising) * share * (1 - share));
        return new(term, Math.Abs(value * gap) / FinestStep, Math.Abs(term));
    }
}
