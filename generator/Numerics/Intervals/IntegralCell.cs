namespace ImperfectEpq.Numerics;

/// <summary>A part of an integral's range.</summary>
/// <param name="Range">Its ends.</param>
/// <param name="Integral">The integral over it.</param>
/// <param name="Slack">The part of that integral's width that halving the range could remove.</param>
/// <param name="Remainder">What the Gauss rule misses, where the body is smooth.</param>
internal sealed record IntegralCell(Interval Range, Interval Integral, double Slack, Interval? Remainder = null)
{
    public double Width { get; } = Integral.IsUndefined ? double.NaN : Integral.Width;
    public double Magnitude { get; } = Integral.Magnitude;
}
