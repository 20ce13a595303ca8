namespace ImperfectEpq.Runtime;

/// <summary>A stretch of an integral under the Kronrod rule, with the integrand at its ends (NaN if unknown) and at its middle.</summary>
internal readonly record struct Panel(double From, double To, double AtFrom, double AtMiddle, double AtTo, Estimate Estimate)
{
    /// <summary>A place along a panel that no symmetry of an integrand singles out.</summary>
    public const double OffCentre = 0.382;

    private const int NoiseSamples = 8;

    // Well above the share of a panel outside its nodes, to stand in when the two rules agree by chance at a kink.
    private const double MismatchWeight = 0.1;

    public double Width => To - From;
    public double Middle => From / 2 + To / 2;

    public static Panel Measure<T>(ref T body, double from, double to, double atFrom, double atTo)
        where T : struct, IFunction
    {
        var nodes = KronrodRule.Nodes;
        double middle = from / 2 + to / 2,
            half = to / 2 - from / 2,
            first = Math.BitIncrement(from),
            last = Math.BitDecrement(to);
        double sum = 0,
            magnitude = 0,
            difference = 0,
            towardsFrom = 0,
            towardsTo = 0;
        Span<double> values = stackalloc double[3 * Sampling.Lanes];
        for (var i = 0; i < nodes.Length; i++)
            values[i] = double.MinNative(double.MaxNative(middle + half * nodes[i], first), last);
        Sampling.Values(ref body, values, nodes.Length);

        var gaps = 0;
        for (var i = 0; i < nodes.Length; i++)
        {
            var value = values[i];
            if (!double.IsFinite(value))
            {
                gaps++;
                continue;
            }

            sum += KronrodRule.Weights[i] * value;
            magnitude += KronrodRule.Weights[i] * Math.Abs(value);
            difference += KronrodRule.ErrorWeights[i] * value;
            towardsTo += KronrodRule.EndWeights[i] * value;
            towardsFrom += KronrodRule.EndWeights[nodes.Length - 1 - i] * value;
        }

        // A kink or a peak between the outermost node and an end shows only in the value at that end.
        var unseen = MismatchWeight * (Mismatch(towardsFrom, atFrom) + Mismatch(towardsTo, atTo));

        // One point without a value may be a removable or integrable singularity, which splitting steps around.
        var error = gaps == 0 ? half * (Math.Abs(difference) + unseen) : double.PositiveInfinity;
        var estimate = gaps > 1 ? Estimate.Failed : new(half * sum, error, half * magnitude);
        return new(from, to, atFrom, values[nodes.Length / 2], atTo, estimate);
    }

    /// <summary>
    /// This panel with no error to its name, if the integrand's own rounding explains the error: splitting cannot cure that.
    /// </summary>
    public Panel ExcuseNoise<T>(ref T body)
        where T : struct, IFunction
    {
        // Over so short a step the second differences of anything smooth vanish. The spacing is uneven so as not to beat with the rounding.
        var start = From + OffCentre * Width;
        var step = 1.37e-8 * Width;
        double noise = 0,
            older = 0,
            old = 0;
        for (var i = 0; i < NoiseSamples; i++)
        {
            var value = body.Value(start + step * i * i);
            if (i >= 2)
                noise = Math.Max(noise, Math.Abs(value - old - (old - older) * (2 * i - 1) / (2 * i - 3)));
            (older, old) = (old, value);
        }

        var excused = double.IsFinite(noise) && Estimate.Error <= noise * Width;
        return excused ? this with { Estimate = Estimate with { Error = 0, Noise = Estimate.Error } } : this;
    }

    private static double Mismatch(double predicted, double actual) => double.IsFinite(actual) ? Math.Abs(predicted - actual) : 0;
}
