namespace ImperfectEpq.Runtime;

/// <summary>
/// The tanh-sinh rule, whose nodes crowd towards the ends. It settles a power such as t^1.5 in a fraction of what panels take.
/// </summary>
internal static class TanhSinh<T>
    where T : struct, IFunction
{
    private const double CoarsestStep = 0.5;
    private const double FinestStep = TanhSinhNodes.FinestStep;

    // At this value of t a node is 2e-14 of the range from an end.
    private const double LeastReach = 3;
    private const double MostReach = TanhSinhNodes.MostReach;
    private const double Negligible = 1e-15;

    private const int MostTerms = (int)(MostReach / FinestStep / 2);

    /// <summary>Null when the rule does not settle. <paramref name="size"/> is roughly the integral of |body|.</summary>
    public static Estimate? Integrate(ref T body, double from, double to, double size)
    {
        var width = to - from;
        var sum = Terms(ref body, from, width, 0, CoarsestStep, 1);
        var leftReach = Reach(ref body, from, width, size, ref sum);
        var rightReach = Reach(ref body, to, -width, size, ref sum);
        for (var step = CoarsestStep / 2; step >= FinestStep && double.IsFinite(sum.Magnitude); step /= 2)
        {
            var between =
                Terms(ref body, from, width, step, 2 * step, (int)(leftReach / step / 2))
                + Terms(ref body, to, -width, step, 2 * step, (int)(rightReach / step / 2));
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
        sum += Terms(ref body, end, width, CoarsestStep, CoarsestStep, (int)(LeastReach / CoarsestStep) - 1);
        for (var t = LeastReach; t <= MostReach; t += CoarsestStep)
        {
            var term = Terms(ref body, end, width, t, CoarsestStep, 1);
            sum += term;
            if (term.Magnitude <= Negligible * size)
                return t;
        }

        sum = Estimate.Failed;
        return 0;
    }

    /// <summary>The terms at some evenly spaced values of t, on the side of one end.</summary>
    private static Estimate Terms(ref T body, double end, double width, double first, double step, int count)
    {
        // A node that rounds onto the end is moved inside, and what the gap may hold counts as error.
        var inside = width > 0 ? Math.BitIncrement(end) : Math.BitDecrement(end);
        Span<double> values = stackalloc double[MostTerms];
        for (var i = 0; i < count; i++)
            values[i] = end + width * Node(i).Share is var point && point != end ? point : inside;
        Sampling.Values(ref body, values, count);

        Estimate sum = default;
        for (var i = 0; i < count; i++)
        {
            var (term, gap) = (values[i] * Math.Abs(width) * Node(i).Weight, end + width * Node(i).Share == end ? inside - end : 0);
            sum += new Estimate(term, Math.Abs(values[i] * gap) / FinestStep, Math.Abs(term));
        }

        return sum;

        (double Share, double Weight) Node(int i) => TanhSinhNodes.All[(int)((first + i * step) / FinestStep)];
    }
}

internal static class TanhSinhNodes
{
    public const double FinestStep = 1.0 / 16;

    // At this value of t a node is 6e-276 of the range from an end.
    public const double MostReach = 6;

    /// <summary>For each multiple of the finest step, the share of the range between the node and its end, and the node's weight.</summary>
    public static (double Share, double Weight)[] All { get; } =
    [.. Enumerable.Range(0, (int)(MostReach / FinestStep) + 1).Select(i => At(i * FinestStep))];

    private static (double Share, double Weight) At(double t)
    {
        var share = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(t)));
        return (share, Math.PI * Math.Cosh(t) * share * (1 - share));
    }
}
