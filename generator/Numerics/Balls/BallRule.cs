namespace ImperfectEpq.Numerics;

/// <summary>The 33-point Gauss-Legendre rule on [-1, 1], to a given precision.</summary>
internal sealed class BallRule
{
    public const int Count = 33;

    public BallRule(int precision)
    {
        // The recurrence magnifies radii by about two bits a step.
        var working = precision + 4 * Count;
        for (var i = 0; i <= Count / 2; i++)
        {
            var x = Ball.FromDouble(i == Count / 2 ? 0 : -Math.Cos(Math.PI * (i + 0.75) / (Count + 0.5)), working);
            var (value, slope) = Legendre(x);
            for (; (value / slope).SizeBits > -precision - 8; (value, slope) = Legendre(x))
                x = (x - value / slope).Middle;

            var mirror = Count - 1 - i;
            (Nodes[i], Nodes[mirror]) = (x.WithPrecision(precision), -x.WithPrecision(precision));
            Weights[i] = Weights[mirror] = (2 / ((1 - x * x) * slope * slope)).WithPrecision(precision);
            EndWeights[i] = (1 / (slope * (1 - x))).WithPrecision(precision);
            EndWeights[mirror] = (1 / (slope * (1 + x))).WithPrecision(precision);
        }
    }

    public Ball[] Nodes { get; } = new Ball[Count];
    public Ball[] Weights { get; } = new Ball[Count];

    /// <summary>Gives the value at 1 of the polynomial through the nodes; reversed, its value at -1.</summary>
    public Ball[] EndWeights { get; } = new Ball[Count];

    private static (Ball Value, Ball Slope) Legendre(Ball x)
    {
        var (previous, current) = (Ball.FromRational(1, x.Precision), x);
        for (var n = 2; n <= Count; n++)
            (previous, current) = (current, ((2 * n - 1) * x * current - (n - 1) * previous) / n);
        return (current, Count * (x * current - previous) / (x * x - 1));
    }
}
