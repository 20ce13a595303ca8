namespace ImperfectEpq.Runtime;

/// <summary>The values of a decision on its way to one end, by their distance from that end or, if it is infinite, from zero.</summary>
internal readonly struct PathToEnd
{
    /// <summary>How far a decision is followed, and the reciprocal of how near to zero: almost to the end of the doubles.</summary>
    private const double Farthest = 1e300;

    /// <summary>A distance above this, or below its reciprocal, is past those that <see cref="SampleGrid"/> covers.</summary>
    private const double Remote = 1e12;

    /// <summary>
    /// The path to a finite end starts at this share of its size, so that the end dominates the cost from the first sample.
    /// </summary>
    private const double FirstShare = 1.0 / 16;

    private readonly double outwards;

    public PathToEnd(in Box box, int decision, bool upwards, double reached)
    {
        (Decision, outwards, End) = (decision, upwards ? 1 : -1, upwards ? box.UpperEnd[decision] : box.LowerEnd[decision]);
        double otherEnd = upwards ? box.Lower[decision] : box.Upper[decision];
        First = double.IsInfinity(End)
            ? Math.Max(outwards * reached > 0 ? Math.Min(1, outwards * reached / AsymptoticStatus.Stride) : 1, 2 * outwards * otherEnd)
            : Math.Min(End == 0 ? 1 : FirstShare * Math.Abs(End), Math.Abs(End - otherEnd) / 2);
    }

    public int Decision { get; }

    public double End { get; }

    /// <summary>A distance of an everyday size that lies in the range, and short of where the descent stopped.</summary>
    public double First { get; }

    public double Origin => double.IsInfinity(End) ? 0 : End;

    /// <summary>Whether doubles come as near to the end as one likes.</summary>
    public bool IsExact => Origin == 0;

    public bool Has(double distance) => distance <= Farthest && distance >= (IsExact ? 1 / Farthest : Singularity.Nearest * Math.Abs(End));

    /// <summary>Whether a distance is past those that the scan covers.</summary>
    public bool IsRemote(double distance) => !IsExact || distance is > Remote or < 1 / Remote;

    public double At(double distance) => double.IsInfinity(End) ? outwards * distance : End - (outwards * distance);

    public double Next(double distance, double ratio) => double.IsInfinity(End) ? distance * ratio : distance / ratio;

    public bool IsPast(double value, double other) => outwards * value >= outwards * other;

    /// <summary>The cost's slope at a point, towards the end.</summary>
    public double Slope(in Region region, scoped ReadOnlySpan<double> point)
    {
        region.Differentiate(point, 0);
        return outwards * region.Orientation[0] * region.Row(0)[1 + Decision];
    }
}
