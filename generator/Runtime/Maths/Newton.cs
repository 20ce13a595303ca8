namespace ImperfectEpq.Runtime;

/// <summary>Newton's iteration, kept inside a bracket as soon as there is one.</summary>
internal static class Newton<T>
    where T : struct, IEquation
{
    private const int MaxStepsWithoutBracket = 24;
    private const int MaxSteps = 400;

    // Across a closed bracket, a root's value has shrunk by this factor, or is explained by the slope within this relative distance.
    private const double Shrunk = 1e-9;
    private const double RoundingOfOne = 1e-15;

    /// <summary>The root of a monotone body, or NaN when the iteration goes astray.</summary>
    public static double FromAnywhere(T body, double from, double to)
    {
        var start = double.IsFinite(from)
            ? double.IsFinite(to)
                ? from / 2 + to / 2
                : from + Math.Max(1, Math.Abs(from))
            : double.IsFinite(to)
                ? to - Math.Max(1, Math.Abs(to))
                : 0;
        var current = RootSample.Of(ref body, start);
        for (var i = 0; i < MaxStepsWithoutBracket && current.Value != 0; i++)
        {
            var target = Math.Clamp(current.At + current.NewtonStep, from, to);
            if (!double.IsFinite(target) || target == current.At)
                return double.NaN;

            var next = RootSample.Of(ref body, target);
            for (; i < MaxStepsWithoutBracket && !double.IsFinite(next.Value); i++)
                next = RootSample.Of(ref body, current.At / 2 + next.At / 2);
            if (next.Opposes(current))
                return next.At < current.At ? InBracket(ref body, next, current) : InBracket(ref body, current, next);
            if (!(Math.Abs(next.Value) < Math.Abs(current.Value)))
                return double.NaN;
            if (next.Value != 0 && next.IsOneStepAway(current) && next.At > from && next.At < to)
                return Math.Clamp(next.At + next.NewtonStep, from, to);
            current = next;
        }

        return current.IsTrueZero(ref body) ? current.At : double.NaN;
    }

    /// <summary>The root between samples of opposite sign, or NaN when the sign changes at a pole, a jump or a gap.</summary>
    public static double InBracket(ref T body, RootSample low, RootSample high)
    {
        var initialSize = Math.Min(Math.Abs(low.Value), Math.Abs(high.Value));
        var rising = low.Value < 0;
        double lastStep = double.PositiveInfinity,
            stepBefore = lastStep;
        for (var i = 0; i < MaxSteps; i++)
        {
            var best = Math.Abs(low.Value) < Math.Abs(high.Value) ? low : high;
            var target = best.At + best.NewtonStep;

            // Beside a pole the slope runs against the change of sign.
            var agrees = best.Slope > 0 == rising;
            if (agrees && best.IsSettled)
                return Math.Clamp(target, low.At, high.At);
            if (!(target > low.At && target < high.At && Math.Abs(best.NewtonStep) < stepBefore / 4))
                target = RootSample.Between(low.At, high.At);
            if (target <= low.At || target >= high.At)
            {
                var explained =
                    agrees && double.IsFinite(best.Slope) && Math.Abs(best.NewtonStep) <= Shrunk * Math.Abs(best.At) + RoundingOfOne;
                return explained || (double.IsFinite(initialSize) && Math.Abs(best.Value) <= Shrunk * initialSize) ? best.At : double.NaN;
            }

            (stepBefore, lastStep) = (lastStep, Math.Abs(target - best.At));
            var sample = RootSample.Of(ref body, target);
            if (sample.Value == 0)
                return target;
            if (!sample.IsDefined)
                return double.NaN;
            if (sample.Slope > 0 == rising && sample.IsOneStepAway(best))
                return Math.Clamp(sample.At + sample.NewtonStep, low.At, high.At);
            (low, high) = sample.Opposes(low) ? (low, sample) : (sample, high);
        }

        return double.NaN;
    }
}
