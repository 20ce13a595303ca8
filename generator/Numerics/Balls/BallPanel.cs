namespace ImperfectEpq.Numerics;

/// <summary>
/// A stretch of an integral under the Gauss rule. Its error is judged by how well the polynomial through the nodes predicts the
/// integrand at the two ends. For a smooth integrand the rule's true error is about the square of that.
/// </summary>
internal sealed record BallPanel(Ball From, Ball To, Ball AtFrom, Ball AtMiddle, Ball AtTo, int Depth)
{
    /// <summary>The integral, with the error in its radius.</summary>
    public required Ball Value { get; init; }
    public required Ball Magnitude { get; init; }

    /// <summary>The size of the part of the error that halving could cure, which the integrand's own radius is not.</summary>
    public required long ErrorBits { get; init; }

    /// <summary>How many nodes have no finite value. One may be a singularity that halving steps around.</summary>
    public required int Gaps { get; init; }

    public static BallPanel Measure(BallRule rule, Func<Ball, Ball> body, Ball from, Ball to, Ball atFrom, Ball atTo, int depth)
    {
        Ball middle = (from + to).Scale(-1),
            half = (to - from).Scale(-1);
        var values = Array.ConvertAll(rule.Nodes, node => body(middle + half * node));
        Ball sum = 0,
            magnitude = 0,
            missAtFrom = -atFrom,
            missAtTo = -atTo;
        for (var i = 0; i < values.Length; i++)
        {
            var term = rule.Weights[i] * values[i];
            sum += term;
            magnitude += term.IsFinite ? term.Abs() : 0;
            missAtTo += rule.EndWeights[i] * values[i];
            missAtFrom += rule.EndWeights[^(i + 1)] * values[i];
        }

        var error = half * ((atFrom.IsFinite ? missAtFrom.Abs() : 0) + (atTo.IsFinite ? missAtTo.Abs() : 0));
        var gaps = values.Count(value => !value.IsFinite);
        var measured = gaps == 0 && (atFrom.IsFinite || atTo.IsFinite);
        return new(from, to, atFrom, values[values.Length / 2], atTo, depth)
        {
            Value =
                measured ? (half * sum).Widen(error)
                : gaps > 1 && sum.IsUndefined ? sum
                : Ball.Unknown,
            Magnitude = half * magnitude,
            ErrorBits =
                !measured ? long.MaxValue
                : error.Sign > 0 ? error.SizeBits
                : long.MinValue,
            Gaps = gaps,
        };
    }
}
